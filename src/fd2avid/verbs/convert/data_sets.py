"""One data set: its records read, normalised and written in a single pass.

The pass is made again only where the data overturns what it started from: the file is not UTF-8, its key does not
hold, a scale spells one value in two ways, or a range of user codes takes in values that no list has.
"""

from collections.abc import Iterator, Sequence
from contextlib import nullcontext
from functools import partial
from typing import NamedTuple

import polars as pl

from fd2avid.avid import table_writer
from fd2avid.columnar.key_values import KeyValues
from fd2avid.columnar.keys import Spill
from fd2avid.columnar.parallel import ordered_map
from fd2avid.fd.header import Dialect
from fd2avid.fd.records import Block, Records
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.model.data_set import DataSet
from fd2avid.model.kinds import Kind, is_number
from fd2avid.order import decoding
from fd2avid.storage.sink import Sink
from fd2avid.storage.source import Source
from fd2avid.transform.facts import Coding, ColumnFacts
from fd2avid.transform.relations.code_tables import plan_code_tables, settled_codings
from fd2avid.transform.relations.columns import type_variables
from fd2avid.transform.relations.links import Variables
from fd2avid.transform.relations.references import MainTable
from fd2avid.transform.values.blocks import Normaliser
from fd2avid.transform.values.codes import read_codings
from fd2avid.transform.values.observations import Observations
from fd2avid.verbs.options import Options


class Job(NamedTuple):
    source: Source
    data_set: DataSet
    number: int
    pointed_at: Sequence[Variables]
    """The variables that references point at."""
    pointing: Sequence[Variables]
    sink: Sink | None
    spill: Spill
    options: Options


class Converted(NamedTuple):
    table: MainTable
    keys: KeyValues
    encoding: str
    dialect: Dialect


class _Plan(NamedTuple):
    encoding: str
    candidates: Sequence[Variables]
    """What may become the key. With none, the table gets a Løbenummer."""
    codings: list[Coding | None]


class _Pass(NamedTuple):
    rows: int
    facts: list[ColumnFacts]
    keys: KeyValues
    dialect: Dialect
    keys_readable: bool


def convert_data_set(job: Job, findings: Findings) -> Converted | None:
    """None where a finding says why the records could not be read."""
    data_set, file = job.data_set, job.data_set.data_file
    codings = read_codings(data_set, findings)
    if not (file and data_set.variables):
        return None
    try:
        encoding = decoding.marked_encoding(job.source.head(file, decoding.HEAD), file)
        plan = _Plan(encoding, [data_set.key] if data_set.key else job.pointed_at, codings)
        while True:
            found = findings.fresh()
            outcome = _attempt(job, file, plan, found, findings)
            if isinstance(outcome, Converted):
                decoding.report_encoding(plan.encoding, file, findings)
                findings.extend(found.all())
                return outcome
            plan = outcome
    except Unreadable as fault:
        fault.report(findings)
        return None


def _attempt(job: Job, file: str, plan: _Plan, found: Findings, lasting: Findings) -> Converted | _Plan:
    """The result, or a better plan. Only what is added to `lasting` outlives a plan that is given up."""
    data_set = job.data_set
    try:
        done = _read_and_write(job, file, plan, found)
    except decoding.NotUtf8:
        return plan._replace(encoding=decoding.code_page(partial(job.source.chunks, file), file, job.options.encoding))
    key: Variables | None = ()
    if plan.candidates and None not in done.dialect.places:
        key = _declared_key(job, file, done, found, lasting) if data_set.key else _inferred_key(job, done, found)
    if key is None:
        return plan._replace(candidates=())
    columns = type_variables(data_set, plan.codings, done.facts, found)
    code_tables = plan_code_tables(data_set, columns, job.options.keep_dangling_keys, found)
    if (codings := settled_codings(plan.codings, columns, code_tables)) != plan.codings:
        return plan._replace(codings=codings)
    if not done.rows and not found.faults:
        found.add(rules.NO_RECORDS, file, done.dialect.lines)
    table = MainTable(data_set, job.number, columns, code_tables, key, done.rows, data_set.sound and done.keys_readable)
    return Converted(table, done.keys, plan.encoding, done.dialect)


def _read_and_write(job: Job, file: str, plan: _Plan, findings: Findings) -> _Pass:
    variables, folder = job.data_set.variables, f"table{job.number}"
    chunks = decoding.as_utf8(partial(job.source.chunks, file), file, plan.encoding)
    records = Records(chunks, job.data_set, bool(job.data_set.key and plan.candidates), findings)
    normalise = Normaliser(variables, plan.codings, keys={number for key in plan.candidates for number in key})
    observed = Observations(job.data_set, plan.codings)
    fractional = {n for n, variable in enumerate(variables) if variable.kind in (Kind.DECIMAL, Kind.TIMESTAMP)}
    keys = KeyValues(len(variables), fractional, plan.candidates, [*job.pointed_at, *job.pointing], job.spill)
    render = table_writer.RowWriter(len(variables), _free_text(job.data_set, plan.codings), not plan.candidates)

    def work(block: Block) -> tuple[list[memoryview], Observations, list[pl.DataFrame]]:
        seen = observed.of_block(block.lines)
        cells = normalise(block.cells, seen, block.may_hold)
        return (
            render(cells, block.first_row, block.may_hold) if job.sink else [],
            seen,
            keys.extract(cells, block.lines),
        )

    with job.sink.stream(table_writer.table_path(folder)) if job.sink else nullcontext(lambda *parts: None) as write:
        write(table_writer.opening(folder))
        for xml, seen, key_values in ordered_map(work, records):
            write(*xml)
            observed.merge(seen)
            keys.add(key_values)
        write(table_writer.CLOSING)
    keys_readable = not findings.faults and keys.columns().isdisjoint(observed.faulty_variables())
    observed.report(file, findings)
    return _Pass(records.rows, observed.facts(), keys, records.dialect, keys_readable)


def _free_text(data_set: DataSet, codings: list[Coding | None]) -> Iterator[int]:
    """The variables that can hold characters which XML escapes: text, and numbers with text codes."""
    plain: dict[int, bool] = {}
    for number, (variable, coding) in enumerate(zip(data_set.variables, codings, strict=True)):
        if coding and id(coding.codes) not in plain:
            plain[id(coding.codes)] = all(is_number(code.value, Kind.DECIMAL) for code in coding.codes)
        if variable.kind is Kind.TEXT or (coding and (coding.unlisted or not plain[id(coding.codes)])):
            yield number


def _declared_key(job: Job, file: str, done: _Pass, found: Findings, lasting: Findings) -> Variables | None:
    key = job.data_set.key
    name = _names(job.data_set, key)
    missing, (repeats, first) = done.keys.missing(key), done.keys.repeats(key)
    if job.options.serial_keys and (missing.total or repeats.total):
        for hits in (missing, repeats):
            lasting.add_occurrences(rules.KEY_REPLACED, file, hits, variable=name)
        return None
    found.add_occurrences(rules.MISSING_KEY, file, missing, variable=name)
    found.add_occurrences(rules.REPEATED_KEY, file, repeats, variable=name, first=first)
    return key


def _inferred_key(job: Job, done: _Pass, found: Findings) -> Variables | None:
    for key in job.pointed_at:
        if not done.keys.missing(key).total and not done.keys.repeats(key)[0].total:
            found.add(rules.KEY_FROM_REFERENCE, job.data_set.metadata_file, variable=_names(job.data_set, key))
            return key
    return None


def _names(data_set: DataSet, key: Variables) -> str:
    return " ".join(data_set.variables[number].name for number in key)
