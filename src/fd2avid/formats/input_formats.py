"""Which reader a data file gets. The imports inside functions are those that need the extra."""

from collections.abc import Iterator
from contextlib import contextmanager

from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.formats.data_file import DataFile, DataRequest
from fd2avid.formats.sheets.csv_file import open_csv
from fd2avid.formats.sheets.sheet import open_sheet
from fd2avid.formats.sheets.workbook import Workbooks
from fd2avid.formats.statistics.formats import FORMATS
from fd2avid.formats.statistics.library import Pyreadstat
from fd2avid.storage.extra import require
from fd2avid.storage.memory import require_memory_for_numpy

WORKBOOK = ".xlsx"
CATALOG = ".sas7bcat"
_CSV = ".csv"
DATA_FORMATS = (*FORMATS, WORKBOOK, _CSV)
FORMATS_BY_KEY = {
    "catalog": (".sas7bdat", ".xpt"),
    "sheet": (WORKBOOK,),
    "encoding": (".sav", ".zsav", ".dta", ".sas7bdat", ".xpt", _CSV),
}
"""The keys of a data set that only some formats have a use for."""


@contextmanager
def open_data_file(
    request: DataRequest, library: Pyreadstat, workbooks: Workbooks, findings: Findings
) -> Iterator[DataFile]:
    """Raises `Unreadable` if the file's variables cannot be read."""
    suffix = request.file.path.suffix.lower()
    if suffix in FORMATS:
        yield _open_statistics_file(request, library, findings)
    elif suffix == WORKBOOK:
        yield open_sheet(workbooks.open(request.file), request, findings)
    elif suffix == _CSV:
        with open_csv(request, findings) as grid:
            yield grid
    else:
        raise Unreadable(rules.UNKNOWN_DATA_FORMAT, request.name, formats=" ".join(DATA_FORMATS))


def _open_statistics_file(request: DataRequest, library: Pyreadstat, findings: Findings) -> DataFile:
    library.start()  # For speed: it loads pyreadstat while this process does.
    require_memory_for_numpy()
    require("pyreadstat")
    from fd2avid.formats.statistics.statistics_file import StatisticsFile

    return StatisticsFile(request, library, findings)
