"""Carrying out `labels` and `missing`: a data set as if its metadata file had the decided codes all along.

A code list that several variables share is never changed for those that no decision is about. The others get a copy:

    before   a ─┐                   labels = { "9" = "Uoplyst" }   after   a ─┬─ svar_a   1 Ja, 2 Nej, 9 Uoplyst
             b ─┼─ svar  1 Ja, 2 Nej        for a and b                    b ─┘
             c ─┘                                                          c ─── svar     1 Ja, 2 Nej
"""

from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import NamedTuple

from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.model.data_set import Code, DataSet, Variable
from fd2avid.model.decision import CodeChange, DecidedCodes
from fd2avid.model.kinds import NUMBERS, SPECIAL_CODE, identity, is_number
from fd2avid.order import sql
from fd2avid.order.conventions import NO_LABEL
from fd2avid.transform.facts import ColumnFacts
from fd2avid.transform.values.codes import spellings_of_number_codes
from fd2avid.transform.values.forms_by_kind import ReadAs

_NEW_LIST = "koder"


class _Recoded(NamedTuple):
    """A variable's codes as decided."""

    codes: tuple[Code, ...]
    user_codes: tuple[str, ...]
    changes: tuple[CodeChange, ...]
    labelled_twice: tuple[str, ...]
    """The decided codes that are the same number as an earlier one, but have another label."""


def with_decided_codes(data_set: DataSet, met: Mapping[int, Sequence[str]], findings: Findings) -> DataSet:
    """The data set with its decided codes in its code lists and among its user codes.

    `met` has the missing-value codes that a reading of the data has shown, by the number of their variable.
    """
    spellings = spellings_of_number_codes(data_set)
    outcomes: dict[Hashable, _Recoded] = {}  # For speed: thousands of variables may share one long list.
    recoded = {}
    for number, variable in enumerate(data_set.variables):
        if not variable.decided_codes:
            continue
        read_as = ReadAs.of(variable)
        codes_met = tuple(met.get(number, ()))
        alike = (variable.code_list, read_as, variable.user_codes, codes_met, repr(variable.decided_codes))
        if alike not in outcomes:
            editor = _CodeEditor(variable, _codes_of(variable, data_set), spellings.get(read_as, {}))
            outcomes[alike] = editor.carry_out(variable.decided_codes, codes_met)
        for code in outcomes[alike].labelled_twice:
            _report(rules.TWO_DECIDED_LABELS, code, variable, data_set, findings)
        if outcomes[alike].changes:
            recoded[number] = outcomes[alike]
    return _with_lists(data_set, recoded)


def report_needless_text(data_set: DataSet, facts: Sequence[ColumnFacts], findings: Findings) -> None:
    """Warn where decided codes make a number's column text, although no cell has any of them. That is a slip."""
    for variable, of_variable in zip(data_set.variables, facts, strict=True):
        if not variable.code_changes or variable.kind not in NUMBERS:
            continue
        texts = [change.value for change in variable.code_changes if not is_number(change.value, variable.kind)]
        words = [text for text in dict.fromkeys(texts) if not SPECIAL_CODE.fullmatch(text)]
        if not any(text in of_variable.changed_codes for text in texts):
            for word in words:
                _report(rules.DECIDED_CODE_IS_TEXT, word, variable, data_set, findings)


def _report(rule: rules.Rule, code: str, variable: Variable, data_set: DataSet, findings: Findings) -> None:
    findings.add(rule, data_set.metadata_file, variable.line, variable=variable.name, value=code)


class _CodeEditor:
    """Changes one variable's codes. It knows a code by its identity, so that 9 and 09 are the same in an integer."""

    def __init__(self, variable: Variable, codes: Sequence[Code], spellings: Mapping[str, str]) -> None:
        """`spellings` has each code of a number as the AVID spells it."""
        self._variable = variable
        self._user_codes = list(variable.user_codes)
        self._spellings = spellings
        self._lines: dict[str, list[Code]] = {}
        """The lines of the code list that have each code. More than one is the depositor's fault."""
        for code in codes:
            self._lines.setdefault(self._identity(code.value), []).append(code)
        self._changes: list[CodeChange] = []

    def carry_out(self, decided: DecidedCodes, met: Sequence[str]) -> _Recoded:
        """The codes as decided, given the missing-value codes that were `met` in the data."""
        missing = {self._identity(code) for code in self._user_codes}
        new_user_codes = []
        for code in decided.missing:
            if self._identity(code) not in missing:
                missing.add(self._identity(code))
                new_user_codes.append(code)
        missing.update(identity(code, self._variable.kind) for code in met)
        if self._variable.kind in NUMBERS:
            missing.update(filter(SPECIAL_CODE.fullmatch, self._lines))

        own = {self._identity(code) for code in decided.labels}
        twice = self._label(decided.labels, lambda same: True, is_of_data_set=False)
        twice += self._label(decided.labels_of_missing_codes, (missing - own).__contains__, is_of_data_set=True)
        for code in new_user_codes:
            self._add_user_code(code)
        codes = tuple(code for lines in self._lines.values() for code in lines)
        return _Recoded(codes, tuple(self._user_codes), tuple(self._changes), tuple(twice))

    def _label(self, labels: Mapping[str, str], is_meant: Callable[[str], bool], is_of_data_set: bool) -> list[str]:
        """Give the labels whose codes are meant, and return the codes that are labelled twice."""
        given: dict[str, str] = {}
        twice = []
        for code, label in labels.items():
            same = self._identity(code)
            if not is_meant(same):
                continue
            if given.setdefault(same, label) != label:
                twice.append(code)
                continue
            old_labels = dict.fromkeys(listed.label for listed in self._listed_as(code))
            if list(old_labels) != [label]:
                value = self._list(code, label)
                self._changes.append(CodeChange(code, value, label, " / ".join(old_labels), is_of_data_set))
        return twice

    def _add_user_code(self, code: str) -> None:
        listed = self._listed_as(code)
        value = self._spelt(listed[0].value) if listed else self._list(code, NO_LABEL)  # 9.I.6.b
        self._user_codes.append(code)
        self._changes.append(CodeChange(code, value))

    def _list(self, code: str, label: str) -> str:
        """Put the code in the list once, with this label, and return it as the AVID spells it."""
        first, *_ = self._listed_as(code) or [Code(code, label, self._variable.line)]
        self._lines[self._identity(code)] = [first._replace(label=label)]
        return self._spelt(first.value)

    def _listed_as(self, code: str) -> list[Code]:
        return self._lines.get(self._identity(code), [])

    def _spelt(self, code: str) -> str:
        return self._spellings.get(code, code)

    def _identity(self, code: str) -> str:
        return identity(self._spelt(code), self._variable.kind)


def _with_lists(data_set: DataSet, recoded: Mapping[int, _Recoded]) -> DataSet:
    """The data set with new codes for the variables of these numbers. Those that end up alike share a list."""
    lists = dict(data_set.code_lists)
    variables = list(data_set.variables)
    names = sql.UniqueNames(lists)
    with_new_list = {number for number in recoded if recoded[number].codes != _codes_of(variables[number], data_set)}
    in_use = {variable.code_list for number, variable in enumerate(variables) if number not in with_new_list}
    name_of_list: dict[Hashable, str] = {}
    for number, (codes, user_codes, changes, _) in recoded.items():
        variable = variables[number]
        name = variable.code_list
        if number in with_new_list:
            alike = (name, variable.spelling.decimal_mark, *((code.value, code.label) for code in codes))
            if alike not in name_of_list:
                if not name or name in in_use:  # Otherwise the new list takes the place of the old one.
                    name = names.claim(_new_name(variable))
                in_use.add(name)
                lists[name] = codes
                name_of_list[alike] = name
            name = name_of_list[alike]
        variables[number] = variable._replace(code_list=name, user_codes=user_codes, code_changes=changes)
    return data_set._replace(variables=tuple(variables), code_lists=lists)


def _codes_of(variable: Variable, data_set: DataSet) -> tuple[Code, ...]:
    return data_set.code_lists[variable.code_list] if variable.code_list else ()


def _new_name(variable: Variable) -> str:
    """The name for a variable's new list, such as svar_alder or alder_koder. A metadata file can have it."""
    name = f"{variable.code_list}_{variable.name}" if variable.code_list else f"{variable.name}_{_NEW_LIST}"
    return name if sql.quoted_if_needed(name) == name else _NEW_LIST
