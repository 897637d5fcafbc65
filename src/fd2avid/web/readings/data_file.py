"""A researcher's data file as `pack` reads it: its variables, its first rows, and the codes that each variable has."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import polars as pl

from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.findings.finding import Finding
from fd2avid.findings.printable import shown
from fd2avid.formats.data_file import Chunk, DataFile, DataRequest, ReaderCache, RowNumbers, SourceVariable
from fd2avid.formats.input_formats import require_format
from fd2avid.model.arguments import Progress
from fd2avid.packing.dictionaries.dictionary import Explanation, read_dictionary
from fd2avid.packing.proposed_spellings import ProposedSpelling, proposed_spellings
from fd2avid.privacy.hiding import column_without_cpr_numbers, findings_without_cpr_numbers

FIRST_ROWS = 8
MOST_CODES = 30
"""The most different values of a variable that are counted. With more, they are hardly codes."""
_LONGEST_CODE = 80
_STEPS = 1000


class Preview(NamedTuple):
    """What a data file holds."""

    findings: tuple[Finding, ...] = ()
    """The errors and warnings of reading the file and its dictionary."""
    variables: Sequence[SourceVariable] = ()
    row_count: int = 0
    lines: Sequence[int] = ()
    """The number of each of the first rows in the file."""
    first_cells: Sequence[Sequence[str]] = ()
    """Each variable's cells in the first rows, with their CPR numbers hidden."""
    counts: Mapping[int, Mapping[str, int]] = {}
    """How often each value occurs, by the number of each variable that has few. Nothing is hidden here."""
    explanations: Mapping[int, Explanation] = {}
    proposed_rows: RowNumbers | None = None
    spellings: Sequence[ProposedSpelling] = ()


def preview_of(data: DataRequest, dictionary: DataRequest | None, *, progress: Progress) -> Preview:
    findings = Findings()
    preview = Preview()
    try:
        with ReaderCache() as cache:
            with require_format(data).open(data, cache, findings) as source:
                preview = _read(source, progress)
            if dictionary:
                explanations = read_dictionary(dictionary, preview.variables, (), cache, findings)
                preview = preview._replace(explanations=explanations)
    except Unreadable as fault:
        fault.report(findings)
    faults = tuple(finding for finding in findings.all() if finding.severity != "note")
    return preview._replace(findings=findings_without_cpr_numbers(faults))


def _read(source: DataFile, progress: Progress) -> Preview:
    preview = Preview(first_cells=[()] * len(source.variables), proposed_rows=source.proposed_rows)
    counts: dict[int, Counter[str]] = {number: Counter() for number in range(len(source.variables))}
    row_count = 0
    for chunk in source.chunks():
        if not row_count and len(chunk.lines):
            preview = preview._replace(
                lines=chunk.lines.head(FIRST_ROWS).to_list(),
                first_cells=list(map(_first_cells, chunk.columns)),
                spellings=proposed_spellings(source.variables, chunk),
            )
        row_count += len(chunk.lines)
        _count_values(chunk, counts)
        progress(int(chunk.share_read * _STEPS), _STEPS)
    plain_counts = {number: dict(counter) for number, counter in counts.items()}
    return preview._replace(variables=source.variables, row_count=row_count, counts=plain_counts)


def _first_cells(column: pl.Series) -> list[str]:
    return list(map(shown, column_without_cpr_numbers(column.head(FIRST_ROWS).fill_null("").to_list())))


def _count_values(chunk: Chunk, counts: dict[int, Counter[str]]) -> None:
    """Add the chunk's values to `counts`, and drop each variable that has too many or too long ones."""
    if not counts or chunk.lines.is_empty():
        return
    numbers = list(counts)
    texts = pl.concat([chunk.columns[number] for number in numbers]).str.strip_chars()
    cells = pl.DataFrame({"text": texts}).with_columns(place=pl.int_range(pl.len()) // len(chunk.lines))
    values = cells.filter(pl.col("text") != "").group_by("place", "text").len()
    are_no_codes = (pl.len() > MOST_CODES) | (pl.col("text").str.len_chars().max() > _LONGEST_CODE)
    values = values.with_columns(are_no_codes=are_no_codes.over("place"))
    for place, text, count, _ in values.filter(~pl.col("are_no_codes")).iter_rows():
        counts[numbers[place]][text] += count
    dropped = {numbers[place] for place in values.filter("are_no_codes")["place"].unique()}
    for number in numbers:
        if number in dropped or len(counts[number]) > MOST_CODES:
            del counts[number]
