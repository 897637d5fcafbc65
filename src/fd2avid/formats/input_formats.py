"""The formats that `pack` reads. To add one, subclass `InputFormat` of `data_file.py`, and list it here."""

from pathlib import Path

from fd2avid.findings import rules
from fd2avid.findings.errors import Unreadable
from fd2avid.formats.data_file import DataRequest, InputFormat
from fd2avid.formats.r.input_format import RInput
from fd2avid.formats.sas.input_format import Sas7bdatInput, XptInput
from fd2avid.formats.sheets.csv_file import CsvInput
from fd2avid.formats.sheets.sheet import XlsxInput
from fd2avid.formats.spss.input_format import PorInput, SavInput
from fd2avid.formats.stata.input_format import DtaInput

INPUT_FORMATS: tuple[InputFormat, ...] = (
    SavInput(),
    PorInput(),
    DtaInput(),
    Sas7bdatInput(),
    XptInput(),
    RInput(),
    XlsxInput(),
    CsvInput(),
)
"""Every format, in the order in which messages list them."""

FORMATS_BY_SUFFIX = {suffix: each for each in INPUT_FORMATS for suffix in each.suffixes}
SELECTORS = tuple(dict.fromkeys(each.selector for each in INPUT_FORMATS if each.selector))
SELECTOR_KEYS = tuple(selector.key for selector in SELECTORS)
"""The keys that say which of a file's data sets is meant, such as `sheet`."""
FORMAT_KEYS = ("catalog", *SELECTOR_KEYS, "encoding", "rows")
"""The keys of a `[[data_set]]` that only some formats take."""

_KNOWN_AS_DATA = (".xlsm", ".xlsb", ".ods", ".dat", ".parquet", ".json", ".dbf")
"""Suffixes that a draft takes for data, and not for a document, even while no format reads them."""


def format_of(path: Path) -> InputFormat | None:
    """The format that reads this file, if any does."""
    suffix = path.suffix or path.name  # R saves a workspace as just ".RData".
    return FORMATS_BY_SUFFIX.get(suffix.lower())


def require_format(request: DataRequest) -> InputFormat:
    """The format that reads this data set. Raises `Unreadable` if none does."""
    input_format = format_of(request.file.path)
    if input_format is None:
        raise Unreadable(rules.UNKNOWN_DATA_FORMAT, request.name, formats=" ".join(FORMATS_BY_SUFFIX))
    return input_format


def is_data(path: Path) -> bool:
    """Whether the file's suffix is that of a data file, be it one that can be read or not."""
    return format_of(path) is not None or path.suffix.lower() in _KNOWN_AS_DATA


def is_catalog(path: Path) -> bool:
    """Whether the file's suffix is that of any format's catalog."""
    return any(path.suffix.lower() == each.catalog_suffix for each in INPUT_FORMATS)
