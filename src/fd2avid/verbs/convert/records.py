"""One pass over a data file.

    bytes ─► blocks ─► normalised blocks ─► XML ─► tableN.xml
                        │         └─ key values
                        └─ observations

One thread cuts the file into blocks, a few work on them, and one hashes and writes, with short queues between them.
"""

from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, nullcontext
from typing import NamedTuple

from fd2avid.avid import table_writer
from fd2avid.avid.table_writer import RowWriter
from fd2avid.columnar.block import Block
from fd2avid.columnar.keys import BlockKeys, KeyValues, Spill
from fd2avid.columnar.parallel import ordered_map
from fd2avid.fd.records.header import Dialect
from fd2avid.fd.records.records import Records
from fd2avid.findings.collector import Findings
from fd2avid.model.data_set import DataSet, Variable
from fd2avid.model.kinds import CODABLE, Kind, is_number
from fd2avid.order import decoding
from fd2avid.privacy.recognition import CprVariable, cpr_variables_in
from fd2avid.privacy.samples import CprCandidates, CprSamples
from fd2avid.storage.sink import Sink, Write
from fd2avid.storage.source import Source
from fd2avid.transform.facts import Coding, ColumnFacts
from fd2avid.transform.relations.main_table import VariableNumbers
from fd2avid.transform.values.normaliser import Normaliser
from fd2avid.transform.values.observations import Observations

_WIDEST_ANSWER = 2


class RecordRoute(NamedTuple):
    """A data set's records: where they are read from, and where they go."""

    source: Source
    data_set: DataSet
    table_number: int
    pointed_at: Sequence[VariableNumbers]
    """For each reference to this data set, the variables that it points at."""
    pointing: Sequence[VariableNumbers]
    """For each reference from this data set, the variables that point."""
    sink: Sink | None
    """Where the XML is written. None if no XML is wanted."""
    spill: Spill
    for_a_draft: bool

    @property
    def path(self) -> str:
        """The data file's path in the package."""
        assert self.data_set.data_file
        return self.data_set.data_file

    def chunks(self) -> Iterator[bytes]:
        """The file's bytes, from its start."""
        return self.source.chunks(self.path)


class Plan(NamedTuple):
    """What a pass takes for granted."""

    encoding: str
    key_candidates: Sequence[VariableNumbers]
    """The sets of variables that may become the key. With none, the table gets a Løbenummer."""
    codings: list[Coding | None]


class WrittenRecords(NamedTuple):
    """What a pass found out."""

    row_count: int
    facts: list[ColumnFacts]
    """What the pass showed of each variable."""
    key_values: KeyValues
    are_keys_readable: bool
    """Whether no row was left out and no key value refused. Otherwise a missing parent row would prove nothing."""
    dialect: Dialect
    cpr_variables: list[CprVariable]
    decided_quote_count: int


class _FinishedBlock(NamedTuple):
    xml: list[memoryview]
    observations: Observations
    key_values: BlockKeys
    cpr_candidates: CprCandidates


def write_records(route: RecordRoute, plan: Plan, findings: Findings) -> WrittenRecords:
    """Read, normalise and write all the records. Raises `NotUtf8` if the plan's encoding is wrong."""
    data_set = route.data_set
    variables = data_set.variables
    folder = f"table{route.table_number}"
    chunks = decoding.as_utf8(route.chunks, route.path, plan.encoding)
    has_declared_key = bool(data_set.key and plan.key_candidates)
    records = Records(chunks, data_set, has_declared_key, findings)
    key_variables = {number for candidate in plan.key_candidates for number in candidate}
    normaliser = Normaliser(variables, plan.codings, key_variables)
    observations = Observations(data_set, plan.codings, for_a_draft=route.for_a_draft)
    key_values = _key_values_of(route, plan)
    cpr_samples = CprSamples(list(map(_could_hold_cpr_numbers, variables)))
    row_writer = RowWriter(len(variables), _free_text(data_set, plan.codings), has_serial=not plan.key_candidates)

    def finish(block: Block) -> _FinishedBlock:
        of_block = observations.for_a_block()
        block = normaliser.normalise(block, of_block)
        xml = row_writer.xml_of(block) if route.sink else []
        return _FinishedBlock(xml, of_block, key_values.extract(block), cpr_samples.observe(block))

    with _table_file(route.sink, folder) as write:
        write(table_writer.opening(folder))
        for finished in ordered_map(finish, records):
            write(*finished.xml)
            observations.merge(finished.observations)
            key_values.add(finished.key_values)
            cpr_samples.add(finished.cpr_candidates)
        write(table_writer.CLOSING)
    are_keys_readable = not findings.faults and key_values.columns().isdisjoint(observations.faulty_variables())
    observations.report(route.path, findings)
    return WrittenRecords(
        row_count=records.row_count,
        facts=observations.facts(),
        key_values=key_values,
        are_keys_readable=are_keys_readable,
        dialect=records.dialect,
        cpr_variables=cpr_variables_in(cpr_samples, route.path, [variable.name for variable in variables]),
        decided_quote_count=records.decided_quote_count,
    )


def _could_hold_cpr_numbers(variable: Variable) -> bool:
    """Whether to sample a variable. Coded answers are left out, but not by width alone, which is often a default."""
    is_an_answer = variable.code_list and variable.width and variable.width <= _WIDEST_ANSWER
    return variable.kind in CODABLE and not is_an_answer


def _table_file(sink: Sink | None, folder: str) -> AbstractContextManager[Write]:
    if sink is None:
        return nullcontext(lambda *parts: None)
    return sink.stream(table_writer.table_path(folder))


def _key_values_of(route: RecordRoute, plan: Plan) -> KeyValues:
    variables = route.data_set.variables
    with_fractions = {
        number for number, variable in enumerate(variables) if variable.kind in (Kind.DECIMAL, Kind.TIMESTAMP)
    }
    ends = [*route.pointed_at, *route.pointing]
    return KeyValues(route.spill, keys=plan.key_candidates, reference_ends=ends, fractional=with_fractions)


def _free_text(data_set: DataSet, codings: list[Coding | None]) -> Iterator[int]:
    """The variables that can hold characters which XML escapes: text, and numbers with text codes."""
    has_text_codes: dict[int, bool] = {}  # By `id`, since thousands of variables may share one long list.
    for number, (variable, coding) in enumerate(zip(data_set.variables, codings, strict=True)):
        if variable.kind is Kind.TEXT:
            yield number
        elif coding:
            if id(coding.codes) not in has_text_codes:
                has_text_codes[id(coding.codes)] = not all(is_number(code.value, Kind.DECIMAL) for code in coding.codes)
            if coding.unlisted or has_text_codes[id(coding.codes)]:
                yield number
