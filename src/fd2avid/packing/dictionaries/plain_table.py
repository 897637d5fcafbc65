"""A dictionary that a person has typed, in a CSV file or a sheet.

variabel  beskrivelse       kode  forklaring  manglende
køn       Hvad er dit køn?  1     Mand
                            9     Uoplyst     x
"""

from collections.abc import Iterator

from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.packing.dictionaries.table import DictionaryTable, Headings, Statement

HEADINGS = Headings(
    {
        "variable": ("variable", "variabel"),
        "description": ("description", "beskrivelse"),
        "code": ("code", "kode"),
        "label": ("label", "forklaring"),
        "missing": ("missing", "manglende"),
    },
    needed={"variable"},
)
_YES = ("x", "ja", "yes", "true", "1", "sand")  # A Danish Excel saves its TRUE as SAND.
_NO = ("", "nej", "no", "false", "0", "falsk", "-")


def statements(table: DictionaryTable, findings: Findings) -> Iterator[Statement]:
    """A statement for each row. A row with no variable goes on with the one above."""
    table.report_unused(table.other_places(), findings)
    labels_describe = _labels_describe_variables(table)
    if labels_describe:
        findings.add(rules.DICTIONARY_LABELS_DESCRIBE, table.file, table.header.line, column=table.heading("label"))
    variable = ""
    for line, texts in table.records():
        variable = texts["variable"] or variable
        mark = texts["missing"]
        is_missing = mark.casefold() in _YES
        if not is_missing and mark.casefold() not in _NO:
            findings.add(rules.DICTIONARY_UNKNOWN_MARK, table.file, line, value=mark, column=table.heading("missing"))
        if labels_describe:
            texts["description"], texts["label"] = texts["label"], ""
        if variable:
            yield Statement(table.file, line, variable, texts["description"], texts["code"], texts["label"], is_missing)
        elif any(texts.values()):
            text = " | ".join(filter(None, texts.values()))
            findings.add(rules.DICTIONARY_ROW_WITHOUT_VARIABLE, table.file, line, value=text)


def explains_anything(table: DictionaryTable) -> bool:
    """Whether a table that nobody has called a dictionary seems to be one.

    Data in long form, as R's `melt` makes it, has a column `variable` too, but names each variable again and again.
    """
    columns = table.places.keys()
    if not ({"description", "label"} & columns or {"code", "missing"} <= columns):
        return False
    subjects = [(texts["variable"], texts["code"]) for _, texts in table.records() if texts["variable"]]
    return 2 * len(set(subjects)) > len(subjects)


def _labels_describe_variables(table: DictionaryTable) -> bool:
    """Whether the table is a list of variables and their labels, in the sense that SPSS and Stata give the word."""
    if table.places.keys() != {"variable", "label"}:
        return False
    variables = [texts["variable"] for _, texts in table.records() if texts["label"]]
    return all(variables) and len(set(variables)) == len(variables)
