"""The functions that a column can be marked with, in its `functionalDescription` (Figures 6.4 to 6.6)."""

from collections.abc import Sequence

from fd2avid.model.table import Table

DOCUMENT_ID = "Dokumentidentifikation"
STORAGE_FORM = "Lagringsform"
SUBMITTED = "Afleveret"
CASE_ID = "Sagsidentifikation"
CASE_TITLE = "Sagstitel"
DOCUMENT_TITLE = "Dokumenttitel"
DOCUMENT_DATE = "Dokumentdato"

# The values of STORAGE_FORM
DIGITAL = ("1",)
WITHOUT_FILE = ("2", "3")
"""The codes for a document that is on paper, and for one that is not relevant."""

# The values of SUBMITTED
EARLIER = ("1",)
NOT_EARLIER = ("2",)


def columns_marked(table: Table, function: str) -> list[int]:
    """The numbers of the table's columns that have this function."""
    return [number for number, column in enumerate(table.columns) if function in column.functions]


def functions_in_use(tables: Sequence[Table]) -> list[str]:
    """The functions that any column is marked with, sorted."""
    functions: set[str] = set()
    for table in tables:
        for column in table.columns:
            functions.update(column.functions)
    return sorted(functions)
