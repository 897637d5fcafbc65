"""The checks of keys that go block by block (4.A.1): foreign keys that are looked up, and keys in two spellings."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

import polars as pl

from fd2avid.avid.sql_types import read_type
from fd2avid.columnar.block import Block, ColumnGroup
from fd2avid.columnar.keys import ColumnNumbers, FoundRows, KeyRows, KeyStore, Spill, bucket_ranges, key_of
from fd2avid.columnar.lookup import Lookup
from fd2avid.columnar.tally import Tally
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.finding import Occurrences
from fd2avid.model.table import ForeignKey, Table
from fd2avid.validation.table_index import Relation


class AllowedValues(NamedTuple):
    """What one column may hold, besides NULL and the empty text."""

    column: int
    values: Sequence[str]
    relation: Relation


class ForeignKeyLookups:
    """A `BlockCheck` of the foreign keys of one column to a small table, whose cells are looked up among its keys."""

    def __init__(self, width: int, allowed_values: Sequence[AllowedValues]) -> None:
        self._allowed_values = allowed_values
        self._rounds = _in_rounds(width, allowed_values)
        self._not_allowed: Tally[int] = Tally()

    def columns(self) -> set[int]:
        return {allowed.column for allowed in self._allowed_values}

    def observe(self, block: Block) -> Tally[int]:
        """The cells that hold what they may not, under the number of the round that found them."""
        not_allowed: Tally[int] = Tally()
        for number, lookups in enumerate(self._rounds):
            cells = lookups.columns.cells(block)
            not_allowed.add(number, lookups.lookup.unknown(cells))
        return not_allowed

    def add(self, not_allowed: Tally[int]) -> None:
        self._not_allowed.merge(not_allowed)

    def orphans(self) -> Iterator[tuple[Relation, Occurrences]]:
        """Each foreign key that has rows which point at nothing, and those rows."""
        for number, lookups in enumerate(self._rounds):
            for column, occurrences in self._not_allowed.occurrences(number):
                yield lookups.allowed_by_column[column].relation, occurrences

    def report(self, null_counts: Mapping[int, int], file: str, findings: Findings) -> None:
        """Report orphans and empty keys. `null_counts` has the number of NULLs in each column that has any."""
        for relation, occurrences in self.orphans():
            report_orphans(relation.key, occurrences, file, findings)
        for allowed in self._allowed_values:
            report_empty_foreign_key(allowed.relation.key, null_counts.get(allowed.column, 0), file, findings)


class _LookupRound:
    """Some columns that are looked up together. A column that must be in two lists takes part in two rounds."""

    def __init__(self, width: int, allowed_by_column: Mapping[int, AllowedValues]) -> None:
        self.allowed_by_column = allowed_by_column
        self.columns = ColumnGroup(width, sorted(allowed_by_column))
        self.lookup = Lookup(width, {column: allowed.values for column, allowed in allowed_by_column.items()})


def _in_rounds(width: int, allowed_values: Sequence[AllowedValues]) -> list[_LookupRound]:
    """The lookups in rounds. Each goes in the first round that has none on its column."""
    rounds: list[dict[int, AllowedValues]] = []
    for allowed in allowed_values:
        for allowed_by_column in rounds:
            if allowed.column not in allowed_by_column:
                allowed_by_column[allowed.column] = allowed
                break
        else:
            rounds.append({allowed.column: allowed})
    return [_LookupRound(width, allowed_by_column) for allowed_by_column in rounds]


def report_orphans(key: ForeignKey, orphans: Occurrences, file: str, findings: Findings) -> None:
    """Report the rows, if any, that point at no row of the other table."""
    columns = " ".join(key.columns)
    findings.add_occurrences(rules.ORPHAN, file, orphans, variable=columns, table=key.target, key=key.name)


def report_empty_foreign_key(key: ForeignKey, row_count: int, file: str, findings: Findings) -> None:
    """Note how many rows, if any, have no value in `key`."""
    findings.add_occurrences(rules.EMPTY_FOREIGN_KEY, file, Occurrences(row_count, ()), variable=" ".join(key.columns))


class KeySpellings:
    """A `BlockCheck` for primary keys that are one value in two spellings, such as `1.5` and `1.50`.

    The acceptance test compares keys as text, and passes them. A database would refuse the second row.
    """

    def __init__(self, table: Table, key: ColumnNumbers, spill: Spill) -> None:
        self._types = {number: read_type(table.columns[number].type).xsd for number in key}
        self._key = key
        self._respelt = KeyStore(spill)
        """The rows whose key is not in the one spelling. `key` is that, and `written` is what the row has."""

    def observe(self, block: Block) -> KeyRows | None:
        if _RESPELLING_BY_XSD_TYPE.keys().isdisjoint(self._types.values()):
            return None
        written = [block.column(number) for number in self._key]
        respelt = [in_one_spelling(texts, self._types[n]) for n, texts in zip(self._key, written, strict=True)]
        if all(new is old for new, old in zip(respelt, written, strict=True)):
            return None
        rows = pl.DataFrame({"key": key_of(respelt), "line": block.lines, "written": key_of(written)})
        return rows.filter(pl.col("key") != pl.col("written"))

    def add(self, rows: KeyRows | None) -> None:
        if rows is not None and len(rows):
            self._respelt.add(rows)

    def has_in_any_spelling(self, value: str, keys_as_written: KeyStore) -> bool:
        """Whether some row's key has this value. It is not looked for if the key has several columns, or is text."""
        xsd_type, *more_types = self._types.values()
        if more_types or xsd_type not in _RESPELLING_BY_XSD_TYPE:
            return False
        wanted = in_one_spelling(pl.Series([value]), xsd_type).item()
        for store in (self._respelt, keys_as_written):
            for buckets in bucket_ranges(store):
                if any(wanted in rows["key"] for rows in store.batches(buckets)):
                    return True
        return False

    def spelt_otherwise_elsewhere(self, keys_as_written: KeyStore) -> Occurrences:
        """The rows whose key another row has in another spelling. Of each two such rows, one is given."""
        found = FoundRows()
        for buckets in bucket_ranges(self._respelt, keys_as_written) if self._respelt.size else ():
            respelt = self._respelt.rows(buckets).filter(pl.col("written").is_first_distinct())
            plainly_spelt = keys_as_written.rows(buckets)["key"]
            has_twin = pl.col("key").is_in(plainly_spelt.implode()) | ~pl.col("key").is_first_distinct()
            found.add(respelt.lazy().filter(has_twin).select("line", key="written"))
        return found.occurrences()


def in_one_spelling(texts: pl.Series, xsd_type: str) -> pl.Series:
    """The same values, spelt so that equal ones are equal as text. It is `texts` itself if none can change."""
    respelling = _RESPELLING_BY_XSD_TYPE.get(xsd_type)
    if respelling and texts.str.contains(respelling.may_change).any():
        return respelling.respell(texts)
    return texts


def _shortest_number(texts: pl.Series) -> pl.Series:
    """One spelling for each number. Unlike the codebook's `number_identity`, it also respells `.5`, `1.` and `-0`."""
    with_whole_part = texts.str.strip_prefix("+").str.replace(r"^(-?)\.", "${1}0.")
    without_first_zeros = with_whole_part.str.replace(r"^(-?)0+([0-9])", "${1}${2}")
    return _shortest_fraction(without_first_zeros).replace("-0", "0")


def _shortest_fraction(texts: pl.Series) -> pl.Series:
    """The texts without zeros at the end of a fraction.

    Unlike `columnar.series.without_final_zeros`, this takes all that XML Schema allows in another program's AVID:
    `1.` becomes `1`, and `08:10:23.50Z` becomes `08:10:23.5Z`.
    """
    return texts.str.replace(r"\.0*($|[Z+-])|(\.[0-9]*[1-9])0+($|[Z+-])", "${1}${2}${3}")


def _as_double(texts: pl.Series) -> pl.Series:
    doubles = texts.cast(pl.Float64, strict=False).cast(pl.String).replace("-0.0", "0.0")
    return doubles.zip_with(doubles.is_not_null(), texts)


class _Respelling(NamedTuple):
    """How the values of one type get one spelling each."""

    may_change: str
    """A pattern in every value that needs respelling, and seldom in others. It saves 7% of validating a register."""
    respell: Callable[[pl.Series], pl.Series]


_NUMBER = _Respelling(r"^[-+.]|^0[0-9]|\.([0-9]*0)?$", _shortest_number)
_FLOATING = _Respelling("", _as_double)
_TIME = _Respelling(r"\.", _shortest_fraction)
_RESPELLING_BY_XSD_TYPE = {
    "integer": _NUMBER,
    "decimal": _NUMBER,
    "float": _FLOATING,
    "double": _FLOATING,
    "time": _TIME,
    "dateTime": _TIME,
    "boolean": _Respelling("[01]", lambda texts: texts.replace({"1": "true", "0": "false"})),
}
