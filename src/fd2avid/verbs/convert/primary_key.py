"""Whether a table's records bear out its key (4.A.1)."""

from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.model.data_set import DataSet
from fd2avid.transform.relations.main_table import VariableNumbers
from fd2avid.verbs.convert.conversion import Conversion
from fd2avid.verbs.convert.records import Plan, RecordRoute, WrittenRecords


def choose_key(
    conversion: Conversion, data_file: RecordRoute, plan: Plan, records: WrittenRecords, findings: Findings
) -> VariableNumbers | None:
    """The variables of the key, which are none for a Løbenummer. None if the table must be written again with one."""
    header_lacks_a_variable = None in records.dialect.places
    if not plan.key_candidates or header_lacks_a_variable:
        return ()
    if data_file.data_set.key:
        return _declared_key(conversion, data_file, records, findings)
    return _key_from_references(data_file, records, findings)


def _declared_key(
    conversion: Conversion, data_file: RecordRoute, records: WrittenRecords, findings: Findings
) -> VariableNumbers | None:
    key = data_file.data_set.key
    names = _names(data_file.data_set, key)
    missing = records.key_values.missing(key)
    repeats, earlier_line = records.key_values.repeats(key)
    is_decided = data_file.data_set.has_decided_key
    if conversion.options.serial_keys and not is_decided and (missing.total or repeats.total):
        # The next pass no longer looks at this key, so these findings must outlive those of this one.
        conversion.findings.add_occurrences(rules.KEY_REPLACED, data_file.path, missing, variable=names)
        conversion.findings.add_occurrences(rules.KEY_REPLACED, data_file.path, repeats, variable=names)
        return None
    findings.add_occurrences(rules.MISSING_KEY, data_file.path, missing, variable=names)
    findings.add_occurrences(rules.REPEATED_KEY, data_file.path, repeats, variable=names, first=earlier_line)
    return key


def _key_from_references(data_file: RecordRoute, records: WrittenRecords, findings: Findings) -> VariableNumbers | None:
    """The first variables that a reference points at, and that are present and unique in every row."""
    data_set = data_file.data_set
    for key in data_file.pointed_at:
        is_present = not records.key_values.missing(key).total
        if is_present and not records.key_values.repeats(key).occurrences.total:
            findings.add(rules.KEY_FROM_REFERENCE, data_set.metadata_file, variable=_names(data_set, key))
            return key
    return None


def _names(data_set: DataSet, key: VariableNumbers) -> str:
    return " ".join(data_set.variables[number].name for number in key)
