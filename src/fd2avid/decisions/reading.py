"""Finding a package's decisions file, and reading it. What cannot be understood raises `CannotRun`, with its line."""

import hashlib
import re
from pathlib import Path
from typing import Any

from fd2avid.decisions.action import Decision, Scope, WrittenEntry
from fd2avid.decisions.actions import ACTIONS
from fd2avid.decisions.decisions import Decisions, Subject, subject_of
from fd2avid.findings.errors import CannotRun
from fd2avid.findings.printable import visible
from fd2avid.findings.wording import Wording
from fd2avid.forms import mistakes, toml, values
from fd2avid.forms.places import Place
from fd2avid.forms.questions import ENCODING, YES_OR_NO, Question, Text
from fd2avid.model import limits
from fd2avid.order.characters import trim
from fd2avid.order.settings import codec_name, parse_size
from fd2avid.storage.system import open_to_read

ENDING = ".decisions.toml"
_NAMED_FOR_A_PACKAGE = re.compile(rf"FD[._ -]?[0-9].*{re.escape(ENDING)}(?:\.txt)?", re.IGNORECASE)
"""The name of one package's file. That includes FD.18999_v2.decisions.toml, which is for FD.18999_v2.zip."""
_OPTIONS = "options"
_DECISION = "decision"
_DATA_SET = "data_set"
_VARIABLE = "variable"
_REASON = "reason"
_DECISION_KEYS = (_DATA_SET, _VARIABLE, _REASON, *ACTIONS)
OPTIONS = (
    ENCODING,
    Question(
        "serial_keys",
        Wording(
            "Number the rows where a declared key repeats or is missing?",
            "Skal rækkerne nummereres, hvor en angivet nøgle gentages eller mangler?",
        ),
        YES_OR_NO,
    ),
    Question(
        "keep_dangling_keys",
        Wording(
            "Declare foreign keys that the data does not bear out?",
            "Skal fremmednøgler medtages, selv om data ikke opfylder dem?",
        ),
        YES_OR_NO,
        Wording("The archive's test rejects them.", "Arkivets test afviser dem."),
    ),
    Question(
        "medium_size",
        Wording("Size of a medium, such as 25GB", "Størrelse på et medie, fx 25GB"),
        Text(example="25GB"),
    ),
)
"""The registry of the keys under `[options]`."""
_OPTION_EXAMPLES = {key: f'"{shape.example}"' if isinstance(shape, Text) else "true" for key, _, shape, _ in OPTIONS}


class DecisionFiles:
    """What `--decisions` names: one file, or a folder of them. Raises `CannotRun` if it is neither."""

    def __init__(self, path: Path) -> None:
        if not (path.is_dir() or path.is_file()):
            raise CannotRun(
                f"The decisions {path} are not there, as a file or a folder.",
                f"Beslutningerne {path} findes ikke som fil eller mappe.",
            )
        self.path = path
        self.is_folder = path.is_dir()
        files = sorted(path.iterdir()) if self.is_folder else [path]
        self._by_name = {file.name.lower(): file for file in files}

    def in_a_batch(self, package: Path, inner_name: str | None) -> Path | None:
        """A package's file in a batch, where one file that is named after no package is for them all."""
        if self.is_folder or _NAMED_FOR_A_PACKAGE.fullmatch(self.path.name):
            return self.named_for(package, inner_name)
        return self.path

    def named_for(self, package: Path, inner_name: str | None) -> Path | None:
        """The file with the package's name. A zip file also goes by `inner_name`, that of the folder in it."""
        for name in filter(None, (_outer_name(package), inner_name)):
            for ending in (ENDING, f"{ENDING}.txt"):  # Notepad adds that, and Windows then hides it.
                if file := self._by_name.get(f"{name}{ending}".lower()):
                    return file
        return None


def file_name_for(package: Path) -> str:
    """The name of the decisions file that is looked for first, such as FD.18999.decisions.toml."""
    return _outer_name(package) + ENDING


def _outer_name(package: Path) -> str:
    return package.stem if package.suffix.lower() == ".zip" else package.name


def _refuse_a_twin(file: Path) -> None:
    """Refuse a file that is also there with `.txt`, as Notepad's "Save as" leaves it, and as Windows hides it."""
    twin = Path(f"{file}.txt")
    if twin.is_file():
        raise CannotRun(
            f"Both {file} and {twin.name} are there, and either may hold the decisions. Keep one.",
            f"Både {file} og {twin.name} findes, og begge kan indeholde beslutningerne. Behold den ene.",
        )


def read_decisions(path: Path) -> Decisions:
    _refuse_a_twin(path)
    with open_to_read(path) as opened:
        return parse_decisions(opened.read(limits.DECISIONS_BYTES + 1), path)


def parse_decisions(data: bytes, path: Path) -> Decisions:
    """The decisions of a file at `path` that has these bytes."""
    file = visible(str(path))
    if len(data) > limits.DECISIONS_BYTES:
        raise Place.whole(file, "").mistake(mistakes.TOO_LARGE)
    content = toml.decode(data, file)
    whole = Place.whole(file, content)
    document = toml.parse(content, whole)
    _check_keys(document, (_OPTIONS, _DECISION), whole)
    return Decisions(
        file=visible(path.name),
        sha256=hashlib.sha256(data).hexdigest(),
        options=_read_options(document.get(_OPTIONS, {}), whole.at(_OPTIONS)),
        in_order=_read_entries(document.get(_DECISION, []), whole, path.parent),
    )


def _check_keys(table: dict[str, Any], known: tuple[str, ...], place: Place) -> None:
    for key in table:
        if key in known:
            continue
        if key in _OPTION_EXAMPLES:
            raise place.at(key).mistake(mistakes.OUTSIDE_THE_OPTIONS, key=key)
        if key in _DECISION_KEYS:
            raise place.at(key).mistake(mistakes.OUTSIDE_A_DECISION, key=key)
        raise values.unknown_key(key, known, place)


def _read_options(table: object, place: Place) -> dict[str, Any]:
    if not isinstance(table, dict):
        raise place.mistake(mistakes.WRONG_BRACKETS, heading=f"[{_OPTIONS}]")
    _check_keys(table, tuple(_OPTION_EXAMPLES), place)
    for key, value in table.items():
        if not _is_valid_option(key, value):
            raise place.at(key).mistake(mistakes.WRONG_FORM, key=key, example=_OPTION_EXAMPLES[key])
    return table


def _is_valid_option(key: str, value: object) -> bool:
    try:
        if key == "encoding":
            return isinstance(value, str) and bool(codec_name(value))
        if key == "medium_size":
            return isinstance(value, str | int) and bool(parse_size(str(value)))
    except CannotRun:
        return False
    return isinstance(value, bool)


def _read_entries(tables: object, whole: Place, folder: Path) -> tuple[Decision, ...]:
    if not isinstance(tables, list) or not all(isinstance(table, dict) for table in tables):
        raise whole.at(_DECISION).mistake(mistakes.WRONG_BRACKETS, heading=f"[[{_DECISION}]]")
    decisions = []
    first_entries: dict[tuple[Subject, str, str], WrittenEntry] = {}
    for number, (table, place) in enumerate(zip(tables, whole.tables(_DECISION, len(tables)), strict=True), 1):
        _check_keys(table, _DECISION_KEYS, place)
        for decision in _read_entry(number, table, place, folder):
            subject = subject_of(decision.data_set, decision.variable)
            for part in decision.parts():
                first = first_entries.setdefault((subject, decision.key, part), decision.entry)
                if first.number != number:
                    details = {"first": first.number, "line": first.line, "key": decision.key}
                    raise place.at(decision.key).mistake(mistakes.DECIDED_TWICE, **details)
            decisions.append(decision)
    return tuple(decisions)


def _read_entry(number: int, table: dict[str, Any], place: Place, folder: Path) -> list[Decision]:
    """One `[[decision]]`, as a decision for each variable and each value in its lists."""
    action = _the_action(table, place)
    _check_scope(action, table, place)
    reason = table.get(_REASON, "")
    if isinstance(reason, str) and not trim(reason):
        raise place.at(_REASON).mistake(mistakes.NO_REASON)
    reason = values.read_line(_REASON, reason, place.at(_REASON))
    data_set = values.read_text(_DATA_SET, table[_DATA_SET], place.at(_DATA_SET)) if _DATA_SET in table else None
    entry = WrittenEntry(number, place.start, reason, data_set, folder)
    names = _read_variables(table[_VARIABLE], place.at(_VARIABLE)) if _VARIABLE in table else ()

    written = table[action.key]
    if action.takes_a_list and isinstance(written, list):
        listed = values.read_names(action.key, written, place.at(action.key), may_be_empty=False)
        decisions = [action(value, place.at(action.key), entry) for value in listed]
    else:
        decisions = [action(written, place.at(action.key), entry)]
    return [decision.on_variable(name) for decision in decisions for name in names] or decisions


def _read_variables(value: object, place: Place) -> tuple[str, ...]:
    if isinstance(value, list):
        return values.read_names(_VARIABLE, value, place, may_be_empty=False)
    return (values.read_text(_VARIABLE, value, place),)


def _the_action(table: dict[str, Any], place: Place) -> type[Decision]:
    keys = [key for key in table if key in ACTIONS]
    if not keys:
        raise place.mistake(mistakes.NO_ACTION, known=", ".join(ACTIONS))
    first, *others = keys
    if others:
        raise place.at(others[0]).mistake(mistakes.TWO_ACTIONS, first=first, key=others[0])
    return ACTIONS[first]


def _check_scope(action: type[Decision], table: dict[str, Any], place: Place) -> None:
    """Refuse an action that cannot be of the variable, the data set or the package that the entry names."""
    key, scopes = action.key, action.scopes
    if _VARIABLE in table and Scope.VARIABLE not in scopes:
        raise place.at(_VARIABLE).mistake(mistakes.TAKES_NO_KEY, key=_VARIABLE, other=key)
    if _DATA_SET in table and scopes == (Scope.PACKAGE,):
        raise place.at(_DATA_SET).mistake(mistakes.TAKES_NO_KEY, key=_DATA_SET, other=key)
    if _DATA_SET not in table and Scope.PACKAGE not in scopes:
        raise place.at(key).mistake(mistakes.NEEDS_KEY, key=key, other=_DATA_SET)
    if _DATA_SET not in table and _VARIABLE in table:
        raise place.at(_VARIABLE).mistake(mistakes.NEEDS_KEY, key=_VARIABLE, other=_DATA_SET)
    if _DATA_SET in table and _VARIABLE not in table and Scope.DATA_SET not in scopes:
        raise place.at(key).mistake(mistakes.NEEDS_KEY, key=key, other=_VARIABLE)
