"""The registry of exports: the values of `--to`. `formats/export_format.py` shows how to add one.

`fd2avid --help` imports this module, so it must not load the formats, or polars.
"""

from typing import NamedTuple

from fd2avid.findings.wording import Wording


class ExportEntry(NamedTuple):
    """What must be known of an export before polars is imported. Its `ExportFormat` holds the rest."""

    module: str
    """The module that defines the export's `FORMAT`."""
    title: Wording | None = None
    """What a page calls the export, if not by its key."""
    needs_polars_pool: bool = False
    """Whether the export leaves one long query to polars, for which the command widens polars' pool of threads."""


FORMATS = {
    "codebook": ExportEntry("fd2avid.formats.codebook.export", Wording("Codebook, as a page", "Kodebog som webside")),
    "ddi": ExportEntry("fd2avid.formats.ddi", Wording("Catalogue record in DDI", "Katalogpost i DDI")),
    "fd": ExportEntry("fd2avid.formats.fd_package", Wording("FD package, whole", "Afleveringspakke (FD), hel")),
    "fgs": ExportEntry("fd2avid.formats.fgs", Wording("FGS Databas, whole", "FGS Databas, hel")),
    "parquet": ExportEntry("fd2avid.formats.parquet.export", Wording("Parquet", "Parquet"), needs_polars_pool=True),
    "spss": ExportEntry("fd2avid.formats.spss.export", Wording("SPSS", "SPSS")),
    "stata": ExportEntry("fd2avid.formats.stata.export", Wording("Stata", "Stata")),
    "xlsx": ExportEntry("fd2avid.formats.xlsx.export", Wording("Excel", "Excel")),
}
