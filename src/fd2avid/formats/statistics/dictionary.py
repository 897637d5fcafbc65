"""The variables of a statistics file, from pyreadstat's metadata and any SAS catalog."""

from collections.abc import Mapping
from typing import Any

from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.formats.data_file import SourceVariable, Stored
from fd2avid.formats.statistics import formats
from fd2avid.formats.statistics.stored_variable import StoredVariable

LabelSets = Mapping[str, Mapping[Any, str]]
"""The labels of each code, by the name of their set."""


def read_variable(
    name: str, about: dict[str, Any], system: str, catalog: LabelSets, annotations: str, file: str, findings: Findings
) -> StoredVariable:
    """`catalog` goes by the names that `format_name` gives. `annotations` are remarks for the description."""
    display_format = about["original_variable_types"][name] or ""
    stored_as = about["readstat_variable_types"][name]
    labels = about["variable_value_labels"].get(name, {})
    label_set = about["variable_to_label"].get(name) if system == formats.STATA else None  # SPSS's have no names.
    if label_set and not labels:
        findings.add(rules.LABELS_NOT_IN_FILE, file, variable=name, name=label_set)
    if system == formats.SAS:
        labels = catalog.get(formats.format_name(display_format), {})
        label_set = formats.format_name(display_format).removeprefix("$")
        if not labels and not formats.is_built_into_sas(display_format):
            findings.add(rules.FORMAT_NOT_IN_CATALOG, file, variable=name, format=display_format)

    is_text = stored_as == "string"
    has_own_format = system == formats.SAS and bool(labels)
    calendar = None if is_text or has_own_format else formats.calendar_of(display_format, system)
    remark = formats.remark_on_period(display_format)
    if remark:
        findings.add(rules.PERIOD_KEPT_AS_NUMBER, file, variable=name, format=display_format)
    elif not is_text and (remark := formats.remark_on_zeros(display_format, system)):
        findings.add(rules.LEADING_ZEROS_NOT_KEPT, file, variable=name, format=display_format)

    stored = calendar.stored if calendar else Stored.NUMBER
    declared = SourceVariable(
        name=name,
        stored=Stored.TEXT if is_text else stored,
        label=about["column_names_to_labels"][name] or "",
        heading=_name_before_renaming(name, about),
        label_set=label_set,
        remark=" ".join(filter(None, [remark, annotations])),
    )
    missing = [(ends["lo"], ends["hi"]) for ends in about["missing_ranges"].get(name, [])]
    return StoredVariable(declared, file, calendar, is_single=stored_as == "float", labels=labels, missing=missing)


def _name_before_renaming(name: str, about: dict[str, Any]) -> str | None:
    """pyreadstat gives the second of two variables named `x` the name `x_duplicated1`."""
    original, mark, _ = name.rpartition("_duplicated")
    return original if mark and original in about["readstat_variable_types"] else None
