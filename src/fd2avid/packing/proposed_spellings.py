"""The `dates` and `decimal_mark` that the first rows of a data set suggest. A draft offers them as comments."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import polars as pl

from fd2avid.findings.collector import Findings
from fd2avid.formats.data_file import TYPED_TEXT, Chunk, SourceVariable
from fd2avid.model.decision import DateOrder, LocalSpelling
from fd2avid.model.kinds import Kind
from fd2avid.model.patterns import LIKE_A_DAY, XSD_DECIMAL
from fd2avid.packing.answers import Answers
from fd2avid.packing.spellings import SpellingReader
from fd2avid.packing.variable_types import TypeInference

_ROWS = 5_000
"""How many rows are looked at."""
_READINGS = {
    "dates": {order.value: LocalSpelling(dates=order) for order in DateOrder},
    "decimal_mark": {mark: LocalSpelling(decimal_mark=mark) for mark in (",", ".")},
}
"""Each key's choices. The Danish one comes first, and is proposed where nothing speaks against it."""
_ONCE_READ = {"dates": f"^{LIKE_A_DAY}", "decimal_mark": f"^{XSD_DECIMAL}$"}
_MAY_NEED_A_READING = "^[-+]?[0-9]*[-/.,]"


class ProposedSpelling(NamedTuple):
    """One key, for the variables that would stay text without it."""

    key: str
    value: str | Mapping[str, str]
    """The choice for the whole data set, or for each variable if they need different ones."""
    names: Sequence[str]
    is_a_guess: bool
    """Whether the other choice would read as many of any variable's values."""


class _Readings(NamedTuple):
    """What the choices of one key make of a column."""

    counts: Counter[str]
    """How many of the values each choice reads."""
    settle_a_doubt: bool
    """Whether any value can be read only with the key."""


class _Column(NamedTuple):
    """The first rows of one variable."""

    variable: SourceVariable
    texts: pl.Series
    lines: pl.Series
    typed: pl.Series | None

    def readings(self, key: str) -> _Readings | None:
        """What the key's choices make of the values. None unless one of them reads most."""
        counts: Counter[str] = Counter()
        settle_a_doubt = False
        for choice, spelling in _READINGS[key].items():
            reader = SpellingReader(spelling, is_declared_a_number=False)
            read = reader.read(self.texts, self.lines, self.typed)
            counts[choice] = int(read.str.contains(_ONCE_READ[key]).sum())
            settle_a_doubt |= reader.has_settled_a_doubt
        with_digits = self.texts.str.contains("[0-9]").sum()  # A word may stand for a missing value.
        return _Readings(counts, settle_a_doubt) if 2 * max(counts.values()) > with_digits else None

    def stays_text(self) -> bool:
        """Whether the variable is text if the study file says nothing of it."""
        inference = TypeInference(self.variable.stored, Answers())
        inference.take(self.texts, self.lines, self.typed)
        return inference.settle(self.variable, (), "", Findings()).kind is Kind.TEXT


def proposed_spellings(variables: Sequence[SourceVariable], chunk: Chunk) -> list[ProposedSpelling]:
    """The keys that the first chunk of these variables suggests."""
    columns = list(_columns_with_marks(variables, chunk))
    return [proposal for key in _READINGS if (proposal := _proposal(key, columns))]


def has_texts(variables: Sequence[SourceVariable]) -> bool:
    """Whether any variable could need a spelling, so that the first rows are worth reading."""
    return any(variable.stored in TYPED_TEXT for variable in variables)


def _columns_with_marks(variables: Sequence[SourceVariable], chunk: Chunk) -> Iterator[_Column]:
    for number, variable in enumerate(variables):
        texts = chunk.columns[number].head(_ROWS).str.strip_chars()
        if variable.stored in TYPED_TEXT and texts.str.contains(_MAY_NEED_A_READING).any():
            typed = chunk.typed[number].head(_ROWS) if chunk.typed else None
            yield _Column(variable, texts.set(texts == "", None), chunk.lines.head(_ROWS), typed)


def _proposal(key: str, columns: Sequence[_Column]) -> ProposedSpelling | None:
    """The key for these columns. One that both choices read equally well follows the others."""
    readable = []
    in_need = {}
    for column in columns:
        if readings := column.readings(key):
            readable.append(readings.counts)
            if readings.settle_a_doubt and column.stays_text():
                in_need[column.variable.name] = readings.counts
    if not in_need:
        return None
    totals = {choice: sum(counts[choice] for counts in readable) for choice in _READINGS[key]}
    likeliest_first = sorted(totals, key=lambda choice: -totals[choice])
    suits_all = all(counts[likeliest_first[0]] == max(counts.values()) for counts in readable)
    by_variable = {name: max(likeliest_first, key=counts.__getitem__) for name, counts in in_need.items()}
    is_a_guess = any(len(set(counts.values())) == 1 for counts in in_need.values())
    return ProposedSpelling(key, likeliest_first[0] if suits_all else by_variable, list(in_need), is_a_guess)
