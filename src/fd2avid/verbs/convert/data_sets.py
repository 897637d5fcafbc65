"""Writing each data set as a main table, with the key that its records bear out (4.A.1).

A data file is read once if it is as its metadata says. It is read again, by a better plan, only where the data
overturns the first: the file is not UTF-8, its key does not hold, a scale spells one value in two ways, a range of
user codes takes in values that no list has, or a decision labels special codes that no list has.
"""

from typing import NamedTuple

from fd2avid.columnar.keys import KeyValues, Spill
from fd2avid.fd.records.header import Dialect
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.model.data_set import DataSet
from fd2avid.order import decoding
from fd2avid.privacy.recognition import report_if_denied
from fd2avid.storage.sink import Sink
from fd2avid.transform.relations.code_tables import plan_code_tables, settled_codings
from fd2avid.transform.relations.columns import plan_columns
from fd2avid.transform.relations.main_table import MainTable, VariableNumbers
from fd2avid.transform.relations.references import Link, read_links
from fd2avid.transform.values.codes import read_codings
from fd2avid.transform.values.decided_codes import report_needless_text, with_decided_codes
from fd2avid.verbs.convert.conversion import Conversion
from fd2avid.verbs.convert.records import Plan, RecordRoute, WrittenRecords, write_records


class WrittenDataSet(NamedTuple):
    """A data set whose records have been read and written."""

    table: MainTable
    key_values: KeyValues
    """The values of the data set's key and references. They can be asked only while the spill is open."""
    encoding: str
    dialect: Dialect


class WrittenDataSets(NamedTuple):
    """All of a package's data sets, and the references between them, which are still to be judged."""

    in_order: list[WrittenDataSet | None]
    """The data sets in the package's order. None stands for one that could not be read."""
    links: list[Link]

    @property
    def readable(self) -> list[WrittenDataSet]:
        return [data_set for data_set in self.in_order if data_set]


def write_data_sets(conversion: Conversion, sink: Sink, spill: Spill) -> WrittenDataSets:
    """Write `tableN.xml` for each data set. Key values that outgrow the memory go to `spill`."""
    package, findings = conversion.package, conversion.findings
    links = read_links(package.data_sets, package.all_named, findings)
    links_of = _links_by_data_set(links)
    # The rows' XML is made only to be delivered, or to be measured against a medium.
    is_xml_wanted = bool(sink.root or conversion.options.capacity)
    written = []
    next_number = 1
    for place, data_set in enumerate(package.data_sets):
        touching = links_of.get(place, [])
        route = RecordRoute(
            source=package.source,
            data_set=data_set,
            table_number=next_number,
            pointed_at=[link.foreign for link in touching if link.target == place],
            pointing=[link.local for link in touching if link.source == place],
            sink=sink if is_xml_wanted and not findings.faults else None,
            spill=spill,
            for_a_draft=conversion.for_a_draft,
        )
        has_decided_codes = any(variable.decided_codes for variable in data_set.variables)
        table = (
            _write_with_decided_codes(conversion, route) if has_decided_codes else _write_data_set(conversion, route)
        )
        written.append(table)
        next_number += 1
        if table:  # Its code tables take the folders that follow its own.
            next_number += len(table.table.code_tables)
            for column in table.table.columns:
                conversion.columns[data_set.metadata_file, column.variable.name] = column
    return WrittenDataSets(written, links)


def _links_by_data_set(links: list[Link]) -> dict[int, list[Link]]:
    links_of: dict[int, list[Link]] = {}
    for link in links:
        for place in {link.source, link.target}:
            links_of.setdefault(place, []).append(link)
    return links_of


def _write_with_decided_codes(conversion: Conversion, route: RecordRoute) -> WrittenDataSet | None:
    """Write a data set whose codes a decision is about. A data set's labels must wait for the codes that cells have."""
    trial = conversion._replace(findings=conversion.findings.fresh(), cpr_variables=[])
    foreseen = with_decided_codes(route.data_set, {}, trial.findings)
    written = _write_data_set(trial, route._replace(data_set=foreseen))
    if written:
        met = {number: column.missing_codes for number, column in enumerate(written.table.columns)}
        findings_on_codes = conversion.findings.fresh()
        complete = with_decided_codes(route.data_set, met, findings_on_codes)
        if complete != foreseen:
            conversion.findings.extend(findings_on_codes.all())
            return _write_data_set(conversion, route._replace(data_set=complete))
    conversion.findings.extend(trial.findings.all())
    conversion.cpr_variables.extend(trial.cpr_variables)
    return written


def _write_data_set(conversion: Conversion, route: RecordRoute) -> WrittenDataSet | None:
    """Write one data set, in as many passes as it takes. None where a finding says why it could not be read."""
    data_set, findings = route.data_set, conversion.findings
    codings = read_codings(data_set, findings)
    if not (data_set.data_file and data_set.variables):
        return None
    try:
        head = route.source.head(route.path, decoding.HEAD)
        plan = Plan(
            encoding=decoding.marked_encoding(head, route.path),
            key_candidates=[data_set.key] if data_set.key else route.pointed_at,
            codings=codings,
        )
        while True:
            findings_of_attempt = findings.fresh()  # They are dropped with a plan that is given up.
            outcome = _attempt(conversion, route, plan, findings_of_attempt)
            if isinstance(outcome, WrittenDataSet):
                decoding.report_encoding(plan.encoding, route.path, findings)
                findings.extend(findings_of_attempt.all())
                return outcome
            plan = outcome
    except Unreadable as fault:
        fault.report(findings)
        return None


def _attempt(conversion: Conversion, route: RecordRoute, plan: Plan, findings: Findings) -> WrittenDataSet | Plan:
    """The data set written by `plan`, or a better plan."""
    data_set, options = route.data_set, conversion.options
    try:
        records = write_records(route, plan, findings)
    except decoding.NotUtf8:
        return plan._replace(encoding=decoding.code_page(route.chunks, route.path, options.encoding))
    key = _choose_key(conversion, route, plan, records, findings)
    if key is None:
        return plan._replace(key_candidates=())
    columns = plan_columns(data_set, plan.codings, records.facts, findings)
    code_tables = plan_code_tables(data_set, columns, options.keep_dangling_keys, findings)
    codings = settled_codings(plan.codings, columns, code_tables)
    if codings != plan.codings:
        return plan._replace(codings=codings)
    if not records.row_count and not findings.faults:
        findings.add(rules.NO_RECORDS, route.path, records.dialect.header_line)
    report_needless_text(data_set, records.facts, findings)
    report_if_denied(records.cpr_variables, conversion.package.archive_index, findings)
    conversion.cpr_variables.extend(records.cpr_variables)
    table = MainTable(
        data_set=data_set,
        number=route.table_number,
        columns=columns,
        code_tables=code_tables,
        key=key,
        rows=records.row_count,
        sound=data_set.sound and records.are_keys_readable,
        decided_quote_count=records.decided_quote_count,
    )
    return WrittenDataSet(table, records.key_values, plan.encoding, records.dialect)


def _choose_key(
    conversion: Conversion, route: RecordRoute, plan: Plan, records: WrittenRecords, findings: Findings
) -> VariableNumbers | None:
    """The variables of the key, which are none for a Løbenummer. None if the table must be written again with one."""
    header_lacks_a_variable = None in records.dialect.places
    if not plan.key_candidates or header_lacks_a_variable:
        return ()
    if route.data_set.key:
        return _declared_key(conversion, route, records, findings)
    return _key_from_references(route, records, findings)


def _declared_key(
    conversion: Conversion, route: RecordRoute, records: WrittenRecords, findings: Findings
) -> VariableNumbers | None:
    key = route.data_set.key
    names = _names(route.data_set, key)
    missing = records.key_values.missing(key)
    repeats, earlier_line = records.key_values.repeats(key)
    is_decided = route.data_set.has_decided_key
    if conversion.options.serial_keys and not is_decided and (missing.total or repeats.total):
        # The next pass no longer looks at this key, so these findings must outlive those of this one.
        conversion.findings.add_occurrences(rules.KEY_REPLACED, route.path, missing, variable=names)
        conversion.findings.add_occurrences(rules.KEY_REPLACED, route.path, repeats, variable=names)
        return None
    findings.add_occurrences(rules.MISSING_KEY, route.path, missing, variable=names)
    findings.add_occurrences(rules.REPEATED_KEY, route.path, repeats, variable=names, first=earlier_line)
    return key


def _key_from_references(route: RecordRoute, records: WrittenRecords, findings: Findings) -> VariableNumbers | None:
    """The first variables that a reference points at, and that are present and unique in every row."""
    data_set = route.data_set
    for key in route.pointed_at:
        is_present = not records.key_values.missing(key).total
        if is_present and not records.key_values.repeats(key).occurrences.total:
            findings.add(rules.KEY_FROM_REFERENCE, data_set.metadata_file, variable=_names(data_set, key))
            return key
    return None


def _names(data_set: DataSet, key: VariableNumbers) -> str:
    return " ".join(data_set.variables[number].name for number in key)
