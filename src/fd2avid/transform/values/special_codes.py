"""Special codes (9.G.2.d) where they are more likely a mistake than a missing value."""

import re
from collections.abc import Sequence

import polars as pl

from fd2avid.columnar.grid import keep
from fd2avid.columnar.old_tally import Tally
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.model.data_set import DataSet
from fd2avid.model.kinds import SPECIAL_CODE
from fd2avid.transform.facts import Coding

_PROGRAM_THAT_HAS_THEM = re.compile(r"\b(?:sas|stata)", re.IGNORECASE)
_UNDESCRIBED, _IN_A_KEY = "undescribed", "in a key"


class SpecialCodes:
    """The cells that hold a special code which no list describes, or which stands in a key."""

    def __init__(self, lines: pl.Series, width: int) -> None:
        """`lines` are those of the block's rows."""
        self._lines, self._width = lines, width
        self._tally = Tally[str]()

    def note_undescribed(self, cells: pl.DataFrame) -> None:
        self._tally.add(_UNDESCRIBED, cells, self._lines, self._width)

    def note_keys(self, cells: pl.DataFrame) -> None:
        """Take in all the cells of the numbers that make up a key."""
        short = keep(cells, cells["text"].str.len_bytes() <= len(".a"))  # Spares a search through most keys.
        special = keep(short, short["text"].str.contains(f"^(?:{SPECIAL_CODE.pattern})$"))
        self._tally.add(_IN_A_KEY, special, self._lines, self._width)

    def merge(self, other: "SpecialCodes") -> None:
        self._tally.merge(other._tally)

    def report(self, data_set: DataSet, codings: Sequence[Coding | None], file: str, findings: Findings) -> None:
        for number, hits in self._tally.occurrences(_IN_A_KEY):
            findings.add_occurrences(rules.SPECIAL_CODE_IN_A_KEY, file, hits, variable=data_set.variables[number].name)
        for number, hits in self._tally.occurrences(_UNDESCRIBED):
            variable, coding = data_set.variables[number], codings[number]
            if coding and any(SPECIAL_CODE.fullmatch(code.value) for code in coding.codes):
                rule, details = rules.SPECIAL_CODE_NOT_LISTED, {"name": variable.code_list}
            elif not _PROGRAM_THAT_HAS_THEM.search(data_set.system):
                rule, details = rules.LETTERS_IN_A_NUMBER, {"system": data_set.system}
            else:
                continue
            findings.add_occurrences(rule, file, hits, variable=variable.name, **details)
