"""The registry of exports: the values of `--to`. `formats/export_format.py` shows how to add one.

`fd2avid --help` imports this module, so it must not load the formats, or polars.
"""

from typing import NamedTuple


class ExportEntry(NamedTuple):
    """What must be known of an export before polars is imported. Its `ExportFormat` holds the rest."""

    module: str
    """The module that defines the export's `FORMAT`."""
    needs_polars_pool: bool = False
    """Whether the export leaves one long query to polars, for which the command widens polars' pool of threads."""


FORMATS = {
    "codebook": ExportEntry("fd2avid.formats.codebook.export"),
    "ddi": ExportEntry("fd2avid.formats.ddi"),
    "fd": ExportEntry("fd2avid.formats.fd_package"),
    "fgs": ExportEntry("fd2avid.formats.fgs"),
    "parquet": ExportEntry("fd2avid.formats.parquet.export", needs_polars_pool=True),
    "spss": ExportEntry("fd2avid.formats.spss.export"),
    "stata": ExportEntry("fd2avid.formats.stata.export"),
    "xlsx": ExportEntry("fd2avid.formats.xlsx.export"),
}
