"""The special codes (9.G.2.d) that the data has, and where they are more likely a mistake than a missing value."""

import re
from collections.abc import Sequence
from enum import Enum, auto

import polars as pl

from fd2avid.columnar.cells import Cells
from fd2avid.columnar.tally import Tally
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.model.data_set import DataSet
from fd2avid.model.kinds import SPECIAL_CODE
from fd2avid.transform.facts import Coding

_PROGRAM_THAT_HAS_THEM = re.compile(r"\b(?:sas|stata)", re.IGNORECASE)
_NO_CODES = pl.DataFrame(schema={"column": pl.UInt32, "code": pl.String})


class _Where(Enum):
    UNDESCRIBED = auto()
    IN_A_KEY = auto()


class SpecialCodes:
    """The cells that hold a special code which no list describes, or which stands in a key."""

    def __init__(self) -> None:
        self._cells = Tally[_Where]()
        self._distinct = _NO_CODES

    def note_undescribed(self, codes: Cells) -> None:
        self._cells.add(_Where.UNDESCRIBED, codes)
        self._add_distinct(pl.DataFrame({"column": codes.columns, "code": codes.texts}))

    def note_keys(self, cells: Cells) -> None:
        """Take in all the cells of the numbers that make up a key."""
        short = cells.where(cells.byte_lengths <= len(".a"))  # For speed: spares a search through most keys.
        self._cells.add(_Where.IN_A_KEY, short.matching(SPECIAL_CODE.pattern))

    def merge(self, later: "SpecialCodes") -> None:
        self._cells.merge(later._cells)
        self._add_distinct(later._distinct)

    def _add_distinct(self, codes: pl.DataFrame) -> None:
        if len(codes):
            self._distinct = pl.concat([self._distinct, codes]).unique()

    def undescribed(self) -> dict[int, tuple[str, ...]]:
        """By variable, the codes that occur and that no list describes, in order."""
        codes: dict[int, list[str]] = {}
        for number, code in self._distinct.iter_rows():
            codes.setdefault(number, []).append(code)
        return {number: tuple(sorted(of_variable)) for number, of_variable in codes.items()}

    def report(self, data_set: DataSet, codings: Sequence[Coding | None], file: str, findings: Findings) -> None:
        """Warn of those that look like a mistake."""
        for number, occurrences in self._cells.occurrences(_Where.IN_A_KEY):
            name = data_set.variables[number].name
            findings.add_occurrences(rules.SPECIAL_CODE_IN_A_KEY, file, occurrences, variable=name)
        for number, occurrences in self._cells.occurrences(_Where.UNDESCRIBED):
            variable = data_set.variables[number]
            if _lists_special_codes(codings[number]):
                rule = rules.SPECIAL_CODE_NOT_LISTED
                details = {"name": variable.code_list}
            elif not _PROGRAM_THAT_HAS_THEM.search(data_set.system):
                rule = rules.LETTERS_IN_A_NUMBER
                details = {"system": data_set.system}
            else:
                continue
            findings.add_occurrences(rule, file, occurrences, variable=variable.name, **details)


def _lists_special_codes(coding: Coding | None) -> bool:
    return coding is not None and any(SPECIAL_CODE.fullmatch(code.value) for code in coding.codes)
