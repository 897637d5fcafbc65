// What scripts add to the pages, which all work without them: progress, drafts, more rows, and pasting into a grid.
"use strict";

const CONTROLS = "input:not([type=hidden], [type=file]), select, textarea";
const all = (selector, within = document) => [...within.querySelectorAll(selector)];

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
    panel.textContent = document.getElementById("server-gone").textContent;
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

const keyOf = (form) => `draft ${form.getAttribute("action")} ${form.dataset.draft}`;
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
  // With the fingerprints of that time, so that the server still notices what others have changed since.
  const hidden = ["_seen", "_entry"].map((name) => [name, form.elements[name]?.value]);
  if (changes.length) sessionStorage.setItem(keyOf(form), JSON.stringify({ changes, hidden }));
  else sessionStorage.removeItem(keyOf(form));
}

function controlsFor(form, name, count) {
  const named = () => all(CONTROLS, form).filter((control) => control.name === name);
  const adder = all("[data-add]", form).findLast((button) => name.startsWith(button.dataset.for + "."));
  for (let tries = 0; adder && named().length < count && tries < 1000; tries++) addAnother(adder);
  return named();
}

function restoreDraft(form) {
  const draft = JSON.parse(sessionStorage.getItem(keyOf(form)));
  if (!draft) return;
  for (const [name, values] of draft.changes) {
    controlsFor(form, name, values.length).forEach((control, place) => {
      if (isTicked(control)) control.checked = values.includes(control.value);
      else control.value = values[place] ?? "";
      if (JSON.stringify(values) !== JSON.stringify(form.stateAtFirst[name])) control.closest("details")?.setAttribute("open", "");
    });
  }
  if (!changesOf(form).length) return sessionStorage.removeItem(keyOf(form));
  for (const [name, value] of draft.hidden) if (value) form.elements[name].value = value;
  const note = document.createElement("p");
  note.className = "callout";
  note.setAttribute("role", "status");
  note.textContent = document.getElementById("restored").textContent;
  form.prepend(note);
}

let isLeavingOnPurpose = false;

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
    // A spreadsheet quotes only a cell with a line break or a tab. Any other quotation marks are the text's own.
    rows.at(-1).push(/[\t\n]/.test(quoted ?? "") ? quoted.replaceAll('""', '"') : whole);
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

function paste(event) {
  const grid = event.target.closest("[data-grid]");
  const text = event.clipboardData.getData("text/plain");
  const cells = cellsIn(text);
  const isListOfLabels = event.target.name?.endsWith(".labels") && cells.every((row) => row.length === 2 && /^\S{1,4}$/.test(row[0]));
  if (!grid || isListOfLabels || (cells.length === 1 && cells[0].length === 1)) return;
  event.preventDefault();
  const rows = () => all("tbody tr", grid).map((row) => all(CONTROLS, row));
  const top = rows().findIndex((row) => row.includes(event.target));
  const left = rows()[top].indexOf(event.target);
  const adder = grid.parentNode.querySelector(":scope > [data-add]");
  for (let lacking = top + cells.length - rows().length; adder && lacking > 0; lacking--) addAnother(adder);
  const controls = rows();
  const filled = cells.flatMap((row, down) => row.map((cell, right) => [controls[top + down]?.[left + right], cell]));
  const fits = filled.every(([control, cell]) => control && valueFor(control, cell) !== undefined);
  const warning = event.target.form.querySelector("[data-overflow]");
  if (warning) warning.hidden = fits;
  if (!fits) return warning?.scrollIntoView({ block: "nearest" });
  for (const [control, cell] of filled) control.value = valueFor(control, cell);
  event.target.dispatchEvent(new Event("input", { bubbles: true }));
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
