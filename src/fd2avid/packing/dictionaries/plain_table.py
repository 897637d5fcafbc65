"""A dictionary that a person has typed, in a CSV file or a sheet.

variabel  beskrivelse       kode  forklaring  manglende
køn       Hvad er dit køn?  1     Mand
                            9     Uoplyst     x
"""

from collections.abc import Iterator

from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.order.characters import trim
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
_YES = ("x", "ja", "yes", "true", "1", "sand", "1.0")  # The last two are as a Danish Excel and pandas save them.
_NO = ("", "-", "nej", "no", "false", "0", "falsk", "0.0", "na")
_EMPTY_IN_R = "NA"
_HEADINGS_OF_VALUES = {"value", "værdi"}


def statements(table: DictionaryTable, findings: Findings) -> Iterator[Statement]:
    """A statement for each row. A row with no variable goes on with the one above."""
    table.report_filled(rules.DICTIONARY_COLUMNS_UNKNOWN, table.other_places(), findings)
    labels_describe = _labels_describe_variables(table)
    if labels_describe:
        findings.add(rules.DICTIONARY_LABELS_DESCRIBE, table.file, table.header.line, column=table.heading("label"))
    typed_lines = table.typed_lines("code")
    variable = ""
    for line, texts in table.records():
        variable = texts["variable"] or variable
        mark = texts["missing"]
        is_missing = mark.casefold() in _YES
        if not is_missing and mark.casefold() not in _NO:
            findings.add(rules.DICTIONARY_UNKNOWN_MARK, table.file, line, value=mark, column=table.heading("missing"))
        description, code, label = texts["description"], texts["code"], texts["label"]
        if labels_describe:
            description, label = label, ""
        if description == _EMPTY_IN_R:
            description = ""
        if code == label == _EMPTY_IN_R and not is_missing:  # Either alone may be meant.
            code = label = ""
        if variable:
            statement = Statement(table.file, line, variable, description, code, label, is_missing)
            yield statement._replace(is_stored_number=line in typed_lines)
        elif any(texts.values()):
            text = " | ".join(filter(None, texts.values()))
            findings.add(rules.DICTIONARY_ROW_WITHOUT_VARIABLE, table.file, line, value=text)


def explains_anything(table: DictionaryTable) -> bool:
    """Whether a table that nobody has called a dictionary seems to be one.

    Data in long form, as R's `melt` makes it, has a column `variable` too. But it has one of values beside that, and
    names each variable again and again.
    """
    columns = table.places.keys()
    if not ({"description", "label"} & columns or {"code", "missing"} <= columns):
        return False
    if "code" not in columns and any(trim(cell).casefold() in _HEADINGS_OF_VALUES for cell in table.header.cells):
        return False
    subjects = [(texts["variable"], texts["code"]) for _, texts in table.records() if texts["variable"]]
    return 4 * len(set(subjects)) > 3 * len(subjects)


def _labels_describe_variables(table: DictionaryTable) -> bool:
    """Whether the table is a list of variables and their labels, in the sense that SPSS and Stata give the word."""
    if table.places.keys() != {"variable", "label"}:
        return False
    variables = [texts["variable"] for _, texts in table.records() if texts["label"]]
    return all(variables) and len(set(variables)) == len(variables)
