"""A block of a table against its columns: types, NULL, lengths and characters (5.A, 5.B, 5.D)."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property

import polars as pl

from fd2avid.avid.rows import Rows
from fd2avid.avid.types import LEXICAL, read_type
from fd2avid.columnar.grid import COLUMN, TEXT, Columns, grouped, keep
from fd2avid.columnar.old_lookup import Lookup
from fd2avid.columnar.old_tally import Tally
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.finding import Occurrences
from fd2avid.model.table import Table
from fd2avid.order import characters

_UNUSUAL = r"^\s|\s$|[^\t\n\r\x20-\uD7FF]"
Seen = tuple[Tally[object], list[pl.DataFrame]]
"""The hits in a block, and the first and last day in each of its date columns."""


class Membership:
    """Columns whose values must each be in a small set. A column in several sets takes several of these."""

    def __init__(self, width: int, sets: Mapping[int, tuple[Sequence[str], object]]) -> None:
        """`sets` has each column's values, and a tag by which to report those outside them."""
        self.columns = Columns(width, sorted(sets))
        self.lookup = Lookup(width, {column: values for column, (values, _) in sets.items()})
        self.tags = {column: tag for column, (_, tag) in sets.items()}


class CellChecks:
    def __init__(self, table: Table, types: Sequence[str], key_columns: set[int], sets: Sequence[Membership]) -> None:
        """`types` are XML Schema's. `key_columns` are in the primary key or a foreign key."""
        self._table, self._width, self._key_columns, self._sets = table, len(types), key_columns, sets
        self._groups = grouped(self._width, types.__getitem__)
        self._lengths = pl.Series([read_type(column.type).length for column in table.columns], dtype=pl.Int64)
        self._tally = Tally[object]()
        self._days: list[pl.DataFrame] = []

    def __call__(self, rows: Rows) -> Seen:
        tally, days = Tally[object](), []

        def hit(key: object, cells: pl.DataFrame) -> None:
            tally.add(key, cells, rows.lines, self._width)

        for kind, columns in self._groups.items():
            cells = columns.take(rows.cells)
            text = cells["text"]
            if text.has_nulls():
                nulls = keep(cells, text.is_null())
                hit(rules.NULL_NOT_ALLOWED, keep(nulls, ~self._nullable[nulls["column"]]))
                tally.count("null", nulls)
            # Most cells are plainly right, and only the rest are looked at closely.
            unusual = text.str.contains(_UNUSUAL) if kind == "string" else ~text.str.contains(f"^(?:{LEXICAL[kind]})$")
            for rule, faulty in self._faults(keep(cells, unusual), kind):
                hit(rule, faulty)
            if kind == "string":
                hit(rules.VALUE_TOO_LONG, keep(cells, self._too_long(cells, unusual)))
            elif kind in ("date", "dateTime"):
                days.append(keep(cells, ~unusual).group_by(COLUMN).agg(first=TEXT.min(), last=TEXT.max()))
        for number, membership in enumerate(self._sets):
            hit(number, membership.lookup.unknown(membership.columns.take(rows.cells)))
        return tally, days

    @cached_property
    def _nullable(self) -> pl.Series:
        # NULL in a primary key is reported as a missing key.
        return pl.Series([column.nullable or column.name in self._table.key for column in self._table.columns])

    def _faults(self, cells: pl.DataFrame, kind: str) -> Iterator[tuple[rules.Rule, pl.DataFrame]]:
        if len(cells):
            text = cells["text"]
            trimmed = text.str.strip_chars()
            yield rules.PADDED_VALUE, keep(cells, trimmed != text)
            if kind == "string":
                yield rules.FORBIDDEN_CHARACTER, keep(cells, text.str.contains(characters.FORBIDDEN))
            else:
                yield rules.WRONG_TYPE, keep(cells, ~trimmed.str.contains(f"^(?:{LEXICAL[kind]})$"))

    def _too_long(self, cells: pl.DataFrame, unusual: pl.Series) -> pl.Series:
        length = cells["text"].str.len_chars()
        if unusual.any():
            length += cells["text"].str.count_matches(characters.ASTRAL)
        return length > self._lengths[cells["column"]]

    def merge(self, seen: Seen) -> None:
        self._tally.merge(seen[0])
        if days := self._days + seen[1]:
            self._days = [pl.concat(days).group_by(COLUMN).agg(pl.col("first").min(), pl.col("last").max())]

    def nulls(self) -> dict[int, int]:
        return self._tally.totals("null")

    def outsiders(self) -> Iterator[tuple[object, Occurrences]]:
        """For each column with values outside one of its sets: the set's tag, and the values."""
        for number, membership in enumerate(self._sets):
            yield from ((membership.tags[column], hits) for column, hits in self._tally.occurrences(number))

    def report(self, file: str, findings: Findings) -> None:
        for key in (key for key in self._tally if isinstance(key, rules.Rule)):
            for number, hits in self._tally.occurrences(key):
                column = self._table.columns[number]
                rule = rules.PADDED_KEY if key is rules.PADDED_VALUE and number in self._key_columns else key
                details = {"type": column.type}
                if rule is rules.FORBIDDEN_CHARACTER:
                    details = {"character": characters.first_forbidden(hits.examples[0].value or "") or ""}
                findings.add_occurrences(rule, file, hits, variable=column.name, **details)
        for number, first, last in self._days[0].sort(COLUMN).iter_rows() if self._days else ():
            name = self._table.columns[number].name
            findings.add(rules.DATE_RANGE, file, variable=name, value_first=first, value_last=last)
