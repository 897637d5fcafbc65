"""The variables that hold CPR numbers, and the warning on those that `archiveIndex.xml` denies."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.order.index_files import IndexFile
from fd2avid.order.xmlfiles import is_false, text
from fd2avid.privacy.recognition import are_cpr_numbers
from fd2avid.privacy.samples import CprSamples

FLAG = "cprNum"


class CprVariable(NamedTuple):
    """A variable or a column whose values look like CPR numbers."""

    file: str
    name: str


def cpr_variables_in(samples: CprSamples, file: str, names: Sequence[str]) -> list[CprVariable]:
    """`names` are those of all the file's variables."""
    by_column = samples.by_column()
    return [CprVariable(file, names[number]) for number, sample in by_column.items() if are_cpr_numbers(sample)]


def report_if_denied(variables: Iterable[CprVariable], archive_index: IndexFile | None, findings: Findings) -> None:
    """A flag that is missing or unreadable denies nothing, and has an error of its own."""
    if archive_index and is_false(text(archive_index.root, FLAG)):
        for variable in variables:
            findings.add(rules.UNDECLARED_CPR_NUMBERS, variable.file, variable=variable.name)
