// What scripts add to the pages, which all work without them: progress, drafts, more rows, and pasting into a grid.
"use strict";

const CONTROLS = "input:not([type=hidden], [type=file]), select, textarea";
const all = (selector, within = document) => [...within.querySelectorAll(selector)];
const textOf = (id) => document.getElementById(id).content.textContent;
let isLeavingOnPurpose = false;

// A message, with a button if there is an `action`.
function noteOf(text, label, action) {
  const note = Object.assign(document.createElement("p"), { className: "callout", role: "status" });
  note.append(text, " ");
  if (action) note.append(Object.assign(document.createElement("button"), { type: "button", className: "small", textContent: label, onclick: action }));
  return note;
}

// Progress: move each job's bar, and show the page anew when a job has ended.

async function follow(panel) {
  try {
    const job = await (await fetch(panel.dataset.job)).json();
    if (!job.is_under_way) {
      isLeavingOnPurpose = true; // Any draft comes back by itself.
      return location.replace(panel.querySelector("a").href);
    }
    if (job.share) panel.querySelector("progress").value = job.share;
    setTimeout(follow, 300, panel);
  } catch {
    panel.textContent = textOf("server-gone");
  }
}

// More rows: copy the last row of a table of pairs, or the last group of fields, and empty the copy.

function addAnother(button) {
  const last = button.dataset.add === "row" ? all("tbody tr", button.parentNode).at(-1) : button.previousElementSibling;
  const copy = last.cloneNode(true);
  const nextNumber = (text) => text.replace(/\d+$/, (number) => +number + 1);
  const name = last.dataset.name;
  for (const element of [copy, ...all("*", copy)]) {
    for (const attribute of element.attributes) {
      if (name) attribute.value = attribute.value.replace(name, nextNumber(name));
      else if (attribute.name === "aria-label") attribute.value = nextNumber(attribute.value);
    }
  }
  for (const control of all(CONTROLS, copy)) {
    control.value = "";
    if ("defaultValue" in control) control.defaultValue = "";
  }
  last.after(copy);
  return copy;
}

// Drafts: what is typed and not yet saved stays in this tab, since the pages are not cached.
// Such a form needs autocomplete=off, or the back button would fill it with old answers, which would count as typed.

const keyOf = (form) => ["draft", form.getAttribute("action"), form.dataset.draft, form.elements._entry?.value].join(" ");
const isTicked = (control) => control.type === "checkbox" || control.type === "radio";

function stateOf(form) {
  const state = {};
  for (const control of all(CONTROLS, form)) {
    state[control.name] ??= [];
    if (!isTicked(control) || control.checked) state[control.name].push(control.value);
  }
  return state;
}

function changesOf(form) {
  const changed = ([name, values]) => JSON.stringify(values) !== JSON.stringify(form.stateAtFirst[name] ?? []);
  return Object.entries(stateOf(form)).filter((entry) => form.isRefused || changed(entry));
}

function keepDraft(form) {
  const changes = changesOf(form);
  if (changes.length) sessionStorage.setItem(keyOf(form), JSON.stringify({ changes, seen: form.elements._seen?.value }));
  else sessionStorage.removeItem(keyOf(form));
}

function controlsFor(form, name, count) {
  const named = () => all(CONTROLS, form).filter((control) => control.name === name);
  const adder = all("[data-add]", form).findLast((button) => name.startsWith(button.dataset.for + "."));
  for (let tries = 0; adder && named().length < count && tries < 1000; tries++) addAnother(adder);
  return named();
}

// The fields of a draft get their fingerprints of that time, so that the server notices what others have changed since.
function restoreFingerprints(form, draft) {
  const nameIn = (item) => item.slice(0, item.lastIndexOf(":"));
  const earlier = new Map((draft.seen ?? "").split(" ").map((item) => [nameIn(item), item]));
  const isInTheDraft = (field) => draft.changes.some(([name]) => name === field || name.startsWith(field + "."));
  const restored = (item) => (isInTheDraft(nameIn(item)) && earlier.get(nameIn(item))) || item;
  if (form.elements._seen) form.elements._seen.value = form.elements._seen.value.split(" ").map(restored).join(" ");
}

function restoreDraft(form) {
  const draft = JSON.parse(sessionStorage.getItem(keyOf(form)));
  if (!draft) return;
  const homeless = [];
  for (const [name, values] of draft.changes) {
    const controls = controlsFor(form, name, values.length);
    if (!controls.length) homeless.push(...values.filter(Boolean));
    controls.forEach((control, place) => {
      if (isTicked(control)) control.checked = values.includes(control.value);
      else control.value = values[place] ?? "";
      if (JSON.stringify(values) !== JSON.stringify(form.stateAtFirst[name])) control.closest("details")?.setAttribute("open", "");
    });
  }
  if (homeless.length) form.prepend(noteOf(`${textOf("not-restored")} ${homeless.join(" · ")}`));
  if (!changesOf(form).length) return sessionStorage.removeItem(keyOf(form));
  restoreFingerprints(form, draft);
  const discard = () => {
    sessionStorage.removeItem(keyOf(form));
    isLeavingOnPurpose = true;
    location.reload();
  };
  form.prepend(noteOf(textOf("restored"), textOf("discard"), discard));
}

function watchDrafts() {
  // A form that has been dealt with is answered by a redirect. One that was refused is not.
  const sent = sessionStorage.getItem("sent");
  if (sent && performance.getEntriesByType("navigation")[0].redirectCount) sessionStorage.removeItem(sent);
  sessionStorage.removeItem("sent");
  for (const form of all("form[data-draft]")) {
    form.stateAtFirst = stateOf(form);
    form.isRefused = Boolean(form.querySelector("[data-refused]"));
    if (form.isRefused) keepDraft(form);
    else restoreDraft(form);
    form.addEventListener("input", () => keepDraft(form));
    form.addEventListener("submit", () => sessionStorage.setItem("sent", keyOf(form)));
  }
}

// A step of Deliver is saved when a link is followed, and the browser asks before its tab is closed.

function saveOnLeaving(form) {
  document.addEventListener("submit", () => (isLeavingOnPurpose = true));
  addEventListener("beforeunload", (event) => {
    if (!isLeavingOnPurpose && changesOf(form).length) event.preventDefault();
  });
  document.addEventListener("click", (event) => {
    const address = event.target.closest("a")?.getAttribute("href");
    const opensElsewhere = event.ctrlKey || event.metaKey || event.shiftKey;
    if (!address?.startsWith("/") || opensElsewhere || form.isRefused || !changesOf(form).length) return;
    event.preventDefault();
    const button = Object.assign(document.createElement("button"), { name: "_then", value: address, hidden: true });
    form.append(button);
    form.requestSubmit(button);
  });
}

// Pasting: cells from a spreadsheet fill a grid, rightwards and downwards from the field that they are pasted into.

function cellsIn(text) {
  const cell = /"((?:[^"]|"")*)"(?=[\t\n])|([^\t\n]*)/y;
  const rows = [[]];
  text = text.replaceAll("\r\n", "\n").replace(/\n?$/, "\n");
  for (let place = 0; place < text.length; place = cell.lastIndex + 1) {
    cell.lastIndex = place;
    const [whole, quoted] = cell.exec(text);
    // A spreadsheet quotes a cell for its line break, tab or quotation mark. Other marks around one are the text's own.
    rows.at(-1).push(/[\t\n"]/.test(quoted ?? "") ? quoted.replaceAll('""', '"') : whole);
    if (text[cell.lastIndex] === "\n") rows.push([]);
  }
  return rows.slice(0, -1);
}

function valueFor(control, text) {
  if (control.tagName === "INPUT") return text.replaceAll("\n", "; ");
  if (control.tagName === "TEXTAREA") return text;
  const fits = (option) => [option.value, option.text].some((own) => own.toLowerCase() === text.trim().toLowerCase());
  return [...control.options].find(fits)?.value;
}

// Whether the cells are the codes of one variable, as `1 = Mand` on each line or in two columns.
function areLabels(cells, field) {
  const isACode = (row) => (row.length === 2 ? /^\S{1,4}$/.test(row[0]) : row.length === 1 && /^[^=\n]+=[^=\n]*$/.test(row[0]));
  return field.name.endsWith(".labels") && cells.every(isACode);
}

function paste(event) {
  const field = event.target;
  const grid = field.closest("[data-grid]");
  const cells = cellsIn(event.clipboardData.getData("text/plain"));
  if (!grid || !field.name) return;
  if (cells.length === 1 && cells[0].length === 1) {
    event.preventDefault(); // It is typed in as it would be, but without a spreadsheet's quotation marks.
    return field.tagName === "SELECT" || document.execCommand("insertText", false, valueFor(field, cells[0][0]));
  }
  if (areLabels(cells, field)) return;
  event.preventDefault();
  const rows = () => all("tbody tr", grid).map((row) => all(CONTROLS, row));
  const top = rows().findIndex((row) => row.includes(field));
  const left = rows()[top].indexOf(field);
  const adder = grid.parentNode.querySelector(":scope > [data-add]");
  for (let lacking = top + cells.length - rows().length; adder && lacking > 0; lacking--) addAnother(adder);
  const controls = rows();
  const filled = cells.flatMap((row, down) => row.map((cell, right) => [controls[top + down]?.[left + right], cell]));
  const names = all("tbody th a", grid).map((name) => name.textContent);
  const startsWithNames = cells.every((row) => row.length > 1 && names.includes(row[0].trim()));
  const fits = !startsWithNames && filled.every(([control, cell]) => control && valueFor(control, cell) !== undefined);
  const overflow = field.form.querySelector("[data-overflow]")?.content.textContent ?? textOf("does-not-fit");
  all(".pasted").forEach((control) => control.classList.remove("pasted"));
  all("[data-paste-note]").forEach((note) => note.remove());
  const note = fits ? fill(filled, field) : noteOf(overflow);
  note.dataset.pasteNote = "";
  (adder ? grid : field.form.querySelector(".saving")).insertAdjacentElement(adder ? "afterend" : "afterbegin", note);
}

// Fill the controls, and give the note that says so and can undo it.
function fill(filled, field) {
  const changed = filled
    .map(([control, cell]) => ({ control, before: control.value, after: valueFor(control, cell) }))
    .filter(({ before, after }) => before !== after);
  function show(side, otherSide) {
    for (const change of changed) {
      if (change.control.value === change[otherSide]) change.control.value = change[side]; // Unless it has been retyped
      change.control.classList.toggle("pasted", side === "after");
    }
    field.dispatchEvent(new Event("input", { bubbles: true }));
  }
  show("after", "before");
  const note = noteOf(`${textOf("pasted")} ${changed.filter(({ before }) => before).length}.`, textOf("undo"), () => {
    show("before", "after");
    note.remove();
    field.focus();
  });
  return note;
}

for (const button of all("[data-add]")) {
  button.hidden = false;
  button.addEventListener("click", () => addAnother(button).querySelector(CONTROLS).focus());
}
watchDrafts();
all("form[data-save-on-leaving]").forEach(saveOnLeaving);
all("[data-job]").forEach(follow);
document.addEventListener("paste", paste);
document.querySelector("[data-refused]")?.focus();
