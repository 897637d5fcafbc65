"""Knowing a dictionary by its content, and gathering what it says of each variable.

a file or a sheet ─► its kind, by the header ─► that kind's statements ─► an `Explanation` of each variable
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from fd2avid.fd.metadata.descriptions import says_nothing
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings, listing
from fd2avid.findings.errors import Unreadable
from fd2avid.findings.finding import MAX_EXAMPLES, Example, Occurrences
from fd2avid.findings.rules import Rule
from fd2avid.formats.data_file import DataRequest, ReaderCache, SourceVariable
from fd2avid.formats.input_formats import FORMATS_BY_SUFFIX, format_of
from fd2avid.formats.sheets.csv_file import CsvInput
from fd2avid.formats.sheets.grid import GridFormat
from fd2avid.formats.sheets.header import Row
from fd2avid.model.arguments import NamedFile
from fd2avid.packing.dictionaries import plain_table, redcap, surveyxact
from fd2avid.packing.dictionaries.table import ALL_ROWS, DictionaryTable, GridSource, Headings, Statement
from fd2avid.packing.names import VariableFinder

_KINDS = (redcap.HEADINGS, surveyxact.HEADINGS, plain_table.HEADINGS)
_MOST_NAMED = 50
_ROWS_FOR_THE_HEADER = 30
_ROWS_FOR_A_GUESS = 1000
_LARGEST_GUESSED_CSV_FILE = 20 * 2**20
"""The bytes above which a draft takes a CSV file for data. To find its encoding, all of a file must be read."""


class Explanation(NamedTuple):
    """What a dictionary says of one variable."""

    description: str = ""
    labels: Mapping[str, str] = {}
    """Each code's label. Both are as written, but trimmed."""
    missing: tuple[str, ...] = ()
    """The user codes."""
    stored_numbers: frozenset[str] = frozenset()
    """The codes that are a sheet's own numbers and have decimals, so that no `decimal_mark` must be applied to them."""


class FoundDictionary(NamedTuple):
    """A dictionary among the files of a draft."""

    request: DataRequest
    """What the key `dictionary` must name."""
    names: frozenset[str]
    """The variables that it explains."""
    sheets: frozenset[str]
    """The sheets of its workbook that belong to it, and so are no data sets."""


def read_dictionary(
    request: DataRequest,
    variables: Sequence[SourceVariable],
    left_out: Collection[int],
    cache: ReaderCache,
    findings: Findings,
) -> dict[int, Explanation]:
    """What a dictionary says of each variable that is not left out, by its number. Raises `Unreadable`."""
    names = [variable.name for variable in variables]
    dictionary = _named_dictionary(request, cache)
    statements = dictionary.statements(dict.fromkeys(name.lower() for name in names), findings)
    by_number = _by_variable(statements, VariableFinder(names, request.name, findings), findings)
    packed = {number: by_number[number] for number in sorted(by_number) if number not in left_out}
    _report_notes({names[number]: said for number, said in packed.items()}, request.name, findings)
    return {number: _explanation(said, names[number], findings) for number, said in packed.items()}


def read_pasted_dictionary(
    lines: Sequence[list[str]], name: str, variables: Sequence[SourceVariable], findings: Findings
) -> dict[int, Explanation]:
    """What the cells of a plain table say of each variable. With no header, its columns are in their usual order."""
    rows = [Row(number, cells) for number, cells in enumerate(lines, 1) if any(cells)]
    headings = plain_table.HEADINGS
    header = headings.header_among(rows[:1]) or Row(0, list(headings.spellings))
    source = GridSource(CsvInput(), DataRequest(NamedFile(Path(), name)), ReaderCache())
    statements = plain_table.statements(DictionaryTable(rows or [header], header, headings, source), findings)
    names = [variable.name for variable in variables]
    by_number = _by_variable(statements, VariableFinder(names, name, findings), findings)
    return {number: _explanation(said, names[number], findings) for number, said in by_number.items()}


def dictionaries_in(file: NamedFile, cache: ReaderCache, encoding: str | None) -> list[FoundDictionary]:
    """The dictionaries that a file seems to hold. One that cannot be read holds none."""
    found = []
    with suppress(Unreadable, OSError):
        source = _source_of(DataRequest(file, encoding=encoding), cache)
        if not source.is_in_a_workbook and file.path.stat().st_size > _LARGEST_GUESSED_CSV_FILE:
            return []
        for dictionary in _dictionaries_among(_parts_of(source)):
            with suppress(Unreadable):
                if dictionary.is_evident():
                    found.append(dictionary.as_found())
    return found


class _Dictionary(NamedTuple):
    """A CSV file or a sheet that has the header of a dictionary."""

    source: GridSource
    headings: Headings
    """The headings of its kind."""

    def statements(self, columns: Collection[str], findings: Findings) -> Iterator[Statement]:
        """All that the dictionary says. `columns` are the data's names, in lower case."""
        table = self._table(ALL_ROWS, findings)
        if self.headings is redcap.HEADINGS:
            return redcap.statements(table, columns, findings)
        if self.headings is surveyxact.HEADINGS:
            return surveyxact.statements(table, self.source, findings)
        return plain_table.statements(table, findings)

    def is_evident(self) -> bool:
        """Whether this is a dictionary even if nobody says so. A plain table's headings may also be those of data."""
        if self.headings is plain_table.HEADINGS:
            return plain_table.explains_anything(self._table(_ROWS_FOR_A_GUESS, Findings()))
        return True

    def as_found(self) -> FoundDictionary:
        request = self.source.request._replace(expected_names=frozenset())
        names = frozenset(statement.variable for statement in self.statements((), Findings()))
        sheets = {request.selection} if request.selection else set()
        if self.headings is surveyxact.HEADINGS:
            sheets |= surveyxact.other_sheets(self.source)
            request = request._replace(selection=None)
        return FoundDictionary(request, names, frozenset(sheets))

    def _table(self, most: int, findings: Findings) -> DictionaryTable:
        rows = self.source.rows(most, findings)
        header = self.headings.header_among(rows[:_ROWS_FOR_THE_HEADER])
        assert header
        return DictionaryTable(rows, header, self.headings, self.source)


def _source_of(request: DataRequest, cache: ReaderCache) -> GridSource:
    grid_format = format_of(request.file.path)
    if not isinstance(grid_format, GridFormat):
        suffixes = [suffix for suffix, each in FORMATS_BY_SUFFIX.items() if isinstance(each, GridFormat)]
        raise Unreadable(rules.DICTIONARY_FORMAT, request.name, formats=" ".join(suffixes))
    headings = frozenset(each for kind in _KINDS for spellings in kind.spellings.values() for each in spellings)
    request = request._replace(expected_names=headings)  # They show a CSV file's separator.
    return GridSource(grid_format, request, cache)


def _parts_of(source: GridSource) -> list[GridSource]:
    """Each sheet of a workbook for which none is chosen. Anything else is one part."""
    if source.request.selection or not source.is_in_a_workbook:
        return [source]
    return [source.in_sheet(sheet) for sheet in source.sheets()]


def _dictionaries_among(parts: Iterable[GridSource]) -> Iterator[_Dictionary]:
    for part in parts:
        rows = part.rows(_ROWS_FOR_THE_HEADER, Findings())
        for headings in _KINDS:
            if headings is surveyxact.HEADINGS and surveyxact.only_repeats(part.request.selection or ""):
                continue
            if headings.header_among(rows):
                yield _Dictionary(part, headings)
                break


def _named_dictionary(request: DataRequest, cache: ReaderCache) -> _Dictionary:
    """The dictionary that a study file names. Of a workbook's several, it is SurveyXact's or the only evident one."""
    parts = _parts_of(_source_of(request, cache))
    found = list(_dictionaries_among(parts))
    if len(found) > 1:
        exported = [each for each in found if each.headings is surveyxact.HEADINGS]
        found = exported or [each for each in found if each.is_evident()] or found
    if len(found) == 1:
        return found[0]
    if found:
        sheets = [str(each.source.request.selection) for each in found]
        raise Unreadable(rules.DICTIONARY_SHEET_NOT_CHOSEN, request.name, sheet=sheets[0], sheets=", ".join(sheets))
    sheets = [part.request.selection for part in parts if part.request.selection]
    raise Unreadable(rules.NOT_A_DICTIONARY, request._replace(selection=", ".join(sheets)).name)


def _by_variable(
    statements: Iterable[Statement], finder: VariableFinder, findings: Findings
) -> dict[int, list[Statement]]:
    """The statements on each variable, by its number. Those on a variable that the data lacks are reported."""
    by_number = defaultdict(list)
    unknown: dict[str, Statement] = {}
    for statement in statements:
        number = finder.number_of(statement.variable)
        if number is None:
            unknown.setdefault(statement.variable, statement)
        else:
            by_number[number].append(statement)
    if unknown:
        _report_unknown(list(unknown.values()), finder, findings)
    return by_number


def _report_unknown(statements: list[Statement], finder: VariableFinder, findings: Findings) -> None:
    """Report in one finding the variables that the data lacks, by the first statement on each."""
    names = []
    for statement in statements[:_MOST_NAMED]:
        nearest = finder.nearest(statement.variable)
        names.append(f"{statement.variable} ({nearest}?)" if nearest else statement.variable)
    examples = tuple(Example(statement.line, statement.variable) for statement in statements[:MAX_EXAMPLES])
    occurrences = Occurrences(len(statements), examples)
    findings.add_occurrences(rules.DICTIONARY_UNKNOWN_VARIABLE, statements[0].file, occurrences, names=", ".join(names))


def _report_notes(by_name: Mapping[str, list[Statement]], file: str, findings: Findings) -> None:
    names_by_note: dict[Rule, list[str]] = defaultdict(list)
    for name, statements in by_name.items():
        for note in dict.fromkeys(statement.note for statement in statements if statement.note):
            names_by_note[note].append(name)
    findings.extend(listing(note, file, "names", names) for note, names in names_by_note.items())


def _explanation(statements: list[Statement], name: str, findings: Findings) -> Explanation:
    """All the statements on one variable as one. Whatever cannot be used as it stands is reported."""

    def report(rule: Rule, statement: Statement, value: str, **details: str) -> None:
        findings.add(rule, statement.file, statement.line, variable=name, value=value, **details)

    descriptions: list[str] = []
    labels: dict[str, str] = {}
    for statement in statements:
        if statement.description and statement.description not in descriptions:
            if descriptions:
                report(rules.DICTIONARY_DESCRIPTIONS_JOINED, statement, statement.description)
            descriptions.append(statement.description)
        code, label = statement.code, statement.label
        if code and label and labels.setdefault(code, label) != label:
            report(rules.DICTIONARY_CODE_TWICE, statement, code, first=labels[code], second=label)
        elif not code and (label or statement.is_missing):
            report(rules.DICTIONARY_ROW_WITHOUT_CODE, statement, label)
        elif code and not label and not statement.is_missing:
            report(rules.DICTIONARY_CODE_WITHOUT_LABEL, statement, code)
    missing = dict.fromkeys(statement.code for statement in statements if statement.code and statement.is_missing)
    description = " ".join(descriptions)
    stored_numbers = frozenset(each.code for each in statements if each.is_stored_number and "." in each.code)
    return Explanation("" if says_nothing(description) else description, labels, tuple(missing), stored_numbers)
