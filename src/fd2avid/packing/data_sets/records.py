"""Writing one data file, in two passes: the first settles each variable's type, and the second writes and measures."""

import io
from collections.abc import Mapping
from typing import NamedTuple

import polars as pl

from fd2avid.columnar.parallel import ordered_map
from fd2avid.fd.writer import LINE_END, null_field, quoted_where_needed
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.formats.data_file import DataFile, SourceVariable
from fd2avid.model.kinds import Kind
from fd2avid.packing.data_sets.coding import CodeCollector
from fd2avid.packing.data_sets.measure import Measure
from fd2avid.packing.data_sets.readings import CandidateType
from fd2avid.packing.data_sets.spool import Spool
from fd2avid.packing.data_sets.survey import Survey
from fd2avid.packing.meter import Meter
from fd2avid.storage.sink import Write


class SettledVariable(NamedTuple):
    """A variable whose type is known. Its measure and its coding are complete once the records are written."""

    source: SourceVariable
    given_notation: str | None
    reading: CandidateType
    measure: Measure
    coding: CodeCollector


def survey_records(
    source: DataFile, notations: Mapping[int, str], spool: Spool, file: str, meter: Meter, findings: Findings
) -> list[SettledVariable]:
    """Read the source into `spool`. `notations` has those that the study file gives, by the variables' numbers."""
    earlier_faults = findings.faults
    surveys = [Survey(variable.stored, notations.get(number)) for number, variable in enumerate(source.variables)]
    for chunk in source.chunks():
        columns = []
        for number, (survey, texts) in enumerate(zip(surveys, chunk.columns, strict=True)):
            columns.append(survey.take(texts, chunk.lines, chunk.typed[number] if chunk.typed else None))
        spool.add(columns, chunk.lines)
        meter.move(chunk.share_read)
    if not spool.row_count and findings.faults == earlier_faults:
        raise Unreadable(rules.SOURCE_WITHOUT_ROWS, file)

    settled = []
    for survey, variable in zip(surveys, source.variables, strict=True):
        reading = survey.settle(variable, file, findings)
        coding = CodeCollector(variable, reading, file, findings)
        measure = Measure(reading.kind)
        if coding.codes:
            measure.take(pl.Series(coding.values))
        settled.append(SettledVariable(variable, survey.given_notation(reading), reading, measure, coding))
    return settled


def write_records(variables: list[SettledVariable], spool: Spool, write: Write) -> None:
    chunks = (_final_texts(variables, columns, lines) for columns, lines in spool.drain())
    for records in ordered_map(_as_records, chunks):
        write(records)


def _final_texts(variables: list[SettledVariable], columns: list[pl.Series], lines: pl.Series) -> list[pl.Series]:
    """The fields of each variable, whose values are measured and held against its codes on the way."""
    fields = []
    for variable, column in zip(variables, columns, strict=True):
        texts = variable.reading.rewrite(column)
        variable.measure.take(texts)
        variable.coding.take(texts, lines)
        fields.append(quoted_where_needed(texts) if variable.reading.kind is Kind.TEXT else texts)
    return fields


def _as_records(fields: list[pl.Series]) -> bytes:
    records = io.BytesIO()
    pl.DataFrame({str(number): column for number, column in enumerate(fields)}).write_csv(
        records,
        include_header=False,
        separator=";",
        line_terminator=LINE_END,
        null_value=null_field(len(fields)),
        quote_style="never",
    )
    return records.getvalue()
