"""One received package: its causes, the decisions that could settle them, and the forms for its decisions file."""

import tomllib
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, NamedTuple

from flask import Blueprint, abort, request
from flask.typing import ResponseReturnValue

from fd2avid.decisions.action import Decision, Scope
from fd2avid.decisions.actions import ACTIONS
from fd2avid.decisions.proposal import Proposal
from fd2avid.decisions.proposing import comment_on_a_page, what_is_decided
from fd2avid.decisions.reading import OPTIONS, parse_decisions
from fd2avid.findings.errors import CannotRun, reason_in, system_failures
from fd2avid.findings.finding import HIDDEN
from fd2avid.findings.wording import Wording
from fd2avid.forms import mistakes
from fd2avid.forms.places import MistakeInFile
from fd2avid.forms.questions import Group, Groups, Lines, OneOf, Question, SomeOf
from fd2avid.forms.values import path_from
from fd2avid.order import sql
from fd2avid.verbs.convert.review import Excerpt, Review
from fd2avid.web.form import FILL_IN, PageForm, Supplies, fields_for
from fd2avid.web.pages.receive import ARCHIVE, Received, holdings_by_number
from fd2avid.web.rendering import address, argument, go_to, page, site
from fd2avid.web.toml_file import Changes, TomlFile, changed_meanwhile

blueprint = Blueprint("decide", __name__, url_prefix="/receive")
_DECISION = "decision"
_MOST_FORMS_FOR_A_CAUSE = 10
_MOST_COLUMNS = 8
_REASON = Question(
    "reason",
    Wording("Reason", "Begrundelse"),
    help=Wording(
        "Such as who has confirmed it, and when. It is kept in the AVID or its receipt for good.",
        "Fx hvem der har bekræftet det, og hvornår. Den bevares for altid i arkiveringsversionen eller kvitteringen.",
    ),
)
_FOR_ALL = Wording(
    "Tick none if the decision is on the data set as a whole.",
    "Sæt ingen krydser, hvis beslutningen gælder datasættet som helhed.",
)
_NOW = Wording("It now has: {text}", "Nu står der: {text}")
_IS_HIDDEN = Wording(
    "… stands for a value that is not shown here. Type the value as the data file has it, or take another decision.",
    "… står for en værdi, der ikke vises her. Skriv værdien, som datafilen har den, eller træf en anden beslutning.",
)
_CHANGES_NOTHING = Wording(
    "Each value is replaced by itself. Correct it.", "Hver værdi erstattes af sig selv. Ret den."
)
_ENTRY_IS_GONE = Wording(
    "That decision has meanwhile been changed or undone elsewhere. Save again to add this as a new one.",
    "Den beslutning er i mellemtiden ændret eller fortrudt et andet sted. Gem igen for at tilføje denne som en ny.",
)
_DATA_SET = Question("data_set", Wording("Data set", "Datasæt"), OneOf("data sets"))
_VARIABLES = Question("variable", Wording("Variables", "Variable"), SomeOf("variables"))


class _Offer(NamedTuple):
    """A proposal, as a form."""

    proposal: Proposal
    form: PageForm
    address: str
    alternatives: Mapping[str, Wording]
    """The other decisions that are proposed, by the addresses of their forms."""
    others: Mapping[str, Wording]
    """Likewise all the others that can be taken on the same variables."""

    @property
    def name(self) -> str:
        return _name_of(self.proposal)

    @property
    def comment(self) -> Wording | None:
        return comment_on_a_page(self.proposal)


@blueprint.get("/package")
def package() -> str:
    received = Received(argument("package"))
    mistake = received.decisions if isinstance(received.decisions, CannotRun) else None
    job = None if mistake or received.is_to_be_shown else received.check()
    if job:
        job.wait_if_new()
    review = job.outcome if job else None
    return page(
        "package",
        received=received,
        mistake=mistake and reason_in(mistake),
        entries=[] if mistake else received.file.entries(_DECISION),
        options={} if mistake else received.file.content.get("options", {}),
        job=job,
        offers=_offers_by_rule(received, review) if review else {},
        most_offers=_MOST_FORMS_FOR_A_CAUSE,
        actions=ACTIONS,
        option_questions=OPTIONS,
        avid=received.held(holdings_by_number()),
        namesakes=received.namesakes(),
        conversion=site().jobs.latest("convert", received.name),
        default=ARCHIVE,
    )


def _offers_by_rule(received: Received, review: Review) -> dict[str, list[_Offer]]:
    """The first proposals, under the rule of the first finding that each settles."""
    offers: dict[str, list[_Offer]] = {}
    for proposal in review.proposals:
        of_the_rule = offers.setdefault(proposal.findings[0].rule, [])
        if len(of_the_rule) <= _MOST_FORMS_FOR_A_CAUSE:
            of_the_rule.append(_offer(proposal, received, review))
    return offers


def _offer(proposal: Proposal, received: Received, review: Review) -> _Offer:
    if proposal.is_an_option:
        fields = [field for field in fields_for(OPTIONS, "options") if field.question.key == proposal.key]
        form = PageForm(fields, received.file.content, site().masks, {})
        return _Offer(proposal, form, address("decide.options", package=received.name), {}, {})
    form = _form_of(ACTIONS[proposal.key], {}, received, review, proposal.data_set)
    form.fill_in(_as_entry(proposal, {proposal.key: proposal.value}))
    name = _name_of(proposal)
    alternatives = {}
    for place, line in enumerate(proposal.alternatives, 1):
        [key] = tomllib.loads(line)
        other = address("decide.decision", package=received.name, action=key, proposal=name, alternative=place)
        alternatives[other] = ACTIONS[key].question.title
    own = address("decide.decision", package=received.name, action=proposal.key, data_set=proposal.data_set)
    others = {
        address("decide.decision", package=received.name, action=key, proposal=name): action.question.title
        for key, action in ACTIONS.items()
        if proposal.variables and Scope.VARIABLE in action.scopes and key != proposal.key
    }
    return _Offer(proposal, form, own, alternatives, others)


def _name_of(proposal: Proposal) -> str:
    """What a proposal goes by in an address or a draft. It stays the same when others have been settled."""
    return site().masks.fingerprint(what_is_decided(proposal))


def _as_entry(proposal: Proposal, decided: Mapping[str, Any]) -> dict[str, Any]:
    return {"data_set": proposal.data_set, "variable": list(proposal.variables), **decided}


@blueprint.route("/decision", methods=["GET", "POST"])
def decision() -> ResponseReturnValue:
    """The form for a new decision, or for the one that `entry` names."""
    action = ACTIONS.get(request.args.get("action", "")) or abort(404)
    with site().editing:
        received = Received(argument("package"))
        review = _latest_review(received)
        number = _number_of_entry(received.file)
        is_gone = number is None and "entry" in request.args
        is_of_the_package = action.scopes == (Scope.PACKAGE,)
        cannot_be_shown = received.is_to_be_shown or is_gone or not (review or is_of_the_package)
        if request.method != "POST" and cannot_be_shown:
            return _back_to(received)

        entry = {} if number is None else received.file.entries(_DECISION)[number]
        proposed = _proposed(review)
        data_set = _data_set_in_question(action, entry or proposed, review)
        form = _form_of(action, entry, received, review, data_set)
        if is_gone:
            form.refuse_as_new(request.form, _ENTRY_IS_GONE)
        elif request.method == "POST" and _save_decision(received, form, action, number):
            return _back_to(received)
        elif request.method != "POST" and not entry:
            form.fill_in({"data_set": data_set} | proposed)
    rows = review.first_rows.get(data_set or "") if review else None
    return page(
        "decision",
        received=received,
        form=form,
        question=action.question,
        is_new=not entry,
        rows=rows and _columns_in_question(rows, form),
        data_set=data_set,
        data_sets=list(review.first_rows) if review and not (entry or is_of_the_package) else [],
        may_be_of_the_package=Scope.PACKAGE in action.scopes,
    )


@blueprint.route("/options", methods=["GET", "POST"])
def options() -> ResponseReturnValue:
    with site().editing:
        received = Received(argument("package"))
        if received.is_to_be_shown and request.method == "GET":
            return _back_to(received)
        form = PageForm(fields_for(OPTIONS, "options"), received.file.content, site().masks, {})
        if request.method == "POST":
            changes = form.changes(request.form)
            if _save(received, form, lambda: received.file.with_changes(changes), None):
                return _back_to(received)
    return page("options", received=received, form=form)


@blueprint.post("/undo")
def undo() -> ResponseReturnValue:
    with site().editing:
        received = Received(argument("package"))
        number = _number_of_entry(received.file)
        if number is None:
            raise changed_meanwhile(received.file.path)
        _keep(received, received.file.without_entry(_DECISION, number))
    return _back_to(received)


def _back_to(received: Received) -> ResponseReturnValue:
    return go_to(address("decide.package", package=received.name))


def _latest_review(received: Received) -> Review | None:
    """The package's last check. It is good enough for names and rows, also if a decision has been added since."""
    job = site().jobs.latest("check", received.name)
    if job is None and not received.is_to_be_shown:
        job = received.check()
    if job:
        job.wait_if_new()
    return job.outcome if job else None


def _number_of_entry(file: TomlFile) -> int | None:
    """The place of the decision whose fingerprint the address has. None for a new one, or if it has been changed."""
    fingerprints = list(map(site().masks.fingerprint, file.entries(_DECISION)))
    wanted = request.args.get("entry")
    return fingerprints.index(wanted) if wanted in fingerprints else None


def _proposed(review: Review | None) -> dict[str, Any]:
    """What the proposal in the address is about, with the decision that it names as an alternative, if any."""
    for proposal in review.proposals if review and "proposal" in request.args else ():
        if _name_of(proposal) == request.args["proposal"]:
            lines = dict(enumerate(proposal.alternatives, 1))
            return _as_entry(proposal, tomllib.loads(lines.get(request.args.get("alternative", 0, type=int), "")))
    return {}


def _data_set_in_question(action: type[Decision], entry: Mapping[str, Any], review: Review | None) -> str | None:
    """The data set whose variables and rows the form shows, as the package spells it."""
    names = list(review.first_rows) if review else []
    asked = request.form.get("data_set") or request.args.get("data_set")
    name = site().masks.unmasked(asked) if asked else str(entry.get("data_set") or "")
    if not name and Scope.PACKAGE not in action.scopes:
        return next(iter(names), None)
    return next((known for known in names if sql.folded(known) == sql.folded(name)), name or None)


def _form_of(
    action: type[Decision], entry: Mapping[str, Any], received: Received, review: Review | None, data_set: str | None
) -> PageForm:
    """The form of an action: what it is about, its value, and the reason."""
    scopes, question = action.scopes, action.question
    about = []
    if scopes != (Scope.PACKAGE,):
        about.append(_DATA_SET)
    if Scope.VARIABLE in scopes and data_set:
        about.append(_VARIABLES._replace(help=_FOR_ALL) if Scope.DATA_SET in scopes else _VARIABLES)
    if isinstance(question.shape, Group):  # So that a change of one part leaves the others as they are written.
        now = review.archive_texts if review and question.key == "archive" else {}
        value = [
            field._replace(hint=_NOW.filled(text=now[key]) if (key := field.question.key) in now else "")
            for field in fields_for(question.shape.questions, question.key)
        ]
    else:
        value = fields_for([question])
    fields = [*fields_for(about), *value, *fields_for([_REASON])]
    form = PageForm(fields, entry, site().masks, _supplies(received, review, data_set))
    form.found_warnings = [finding.rule for finding in review.result.findings] if review else []
    return form


def _supplies(received: Received, review: Review | None, data_set: str | None) -> Supplies:
    first_rows = review.first_rows if review else {}
    names = first_rows[data_set].names if data_set in first_rows and data_set is not None else ()
    return {
        "data sets": lambda: {name: name for name in first_rows if name},
        "variables": lambda: {name: name for name in names},
        "files": lambda: {path_from(received.file.path.parent, site().folder / name): name for name in site().files()},
    }


def _columns_in_question(rows: Excerpt, form: PageForm) -> Excerpt:
    chosen = {sql.folded(name) for name in form.chosen("variable")}
    numbers = sorted(range(len(rows.names)), key=lambda number: sql.folded(rows.names[number]) not in chosen)
    marked = frozenset(name for name in rows.names if sql.folded(name) in chosen)
    return rows.columns(sorted(numbers[:_MOST_COLUMNS]))._replace(marked_names=marked)


def _refuse_what_decides_nothing(form: PageForm, key: str, value: object) -> None:
    """Refuse a proposal that has been sent as it stood, although it needed a person to fill it in."""
    if isinstance(value, dict | list) and HIDDEN in value:
        form.refuse(_IS_HIDDEN, key)
    elif key == "replace" and isinstance(value, dict) and all(old == new for old, new in value.items()):
        form.refuse(_CHANGES_NOTHING, key)


def _save_decision(received: Received, form: PageForm, action: type[Decision], number: int | None) -> bool:
    """Add the returned decision to the file, or change the one with that number. Say whether it was saved."""
    changes = form.changes(request.form)
    _refuse_what_decides_nothing(form, action.key, changes.get((action.key,)))
    has_a_value = any(keys[0] == action.key and value is not None for keys, value in changes.items())
    if not has_a_value and (number is None or (action.key,) in changes):
        is_a_list = isinstance(action.question.shape, SomeOf | Lines | Groups)
        changes[action.key,] = [] if is_a_list else ""  # The reader says what is lacking. For `key`, [] is an answer.
    if len(names := changes.get(("variable",)) or []) == 1:
        changes["variable",] = names[0]
    if number is None:
        return _save(received, form, partial(received.file.with_entry, _DECISION, _as_table(changes)), number)
    in_the_file = {(_DECISION, number, *keys): value for keys, value in changes.items()}
    return _save(received, form, partial(received.file.with_changes, in_the_file), number)


def _as_table(changes: Changes) -> dict[str, Any]:
    """A new decision's keys, with the reason last."""
    table: dict[str, Any] = {}
    for (key, *inner), value in sorted(changes.items(), key=lambda change: change[0] == ("reason",)):
        if inner:
            table.setdefault(str(key), {})[inner[0]] = value
        else:
            table[str(key)] = value
    return table


def _save(received: Received, form: PageForm, change: Callable[[], TomlFile], number: int | None) -> bool:
    """Save the changed file if it is sound. Otherwise the form says what is wrong."""
    if form.is_refused:
        return False
    try:
        with system_failures():
            changed = change()
            changed.path.parent.mkdir(exist_ok=True)  # A document's path starts there.
            parse_decisions(changed.text.encode(), changed.path)
            _keep(received, changed)
    except MistakeInFile as mistake:
        own_number = len(received.file.entries(_DECISION)) if number is None else number
        _note_mistake(form, mistake, own_number)
    except CannotRun as error:
        form.refuse(error)
    return not form.is_refused


def _note_mistake(form: PageForm, mistake: MistakeInFile, own_number: int) -> None:
    keys = mistake.keys[2:] if mistake.keys[:2] == (_DECISION, own_number) else mistake.keys
    lacking = [name for name in ("data_set", "variable") if name in form.fields and not form.chosen(name)]
    if mistake.kind == mistakes.NEEDS_KEY and lacking:
        form.refuse(FILL_IN, lacking[0])
    elif form.note_mistake(keys, mistake.kind, mistake.mistake):
        form.is_refused = True
    else:
        form.refuse(mistake)


def _keep(received: Received, changed: TomlFile) -> None:
    """Save a file. It is followed at once only if all the rest of it has been shown."""
    was_shown = not received.is_to_be_shown
    saved = changed.save()
    if was_shown:
        received.note_as_shown(saved)
