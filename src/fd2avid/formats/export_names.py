"""The values of `--to`. `fd2avid --help` imports this module, so it must not load the formats, or polars."""

FORMATS = {
    "codebook": "fd2avid.formats.codebook.export",
    "fd": "fd2avid.formats.fd_package",
    "fgs": "fd2avid.formats.fgs.export",
    "parquet": "fd2avid.formats.parquet.export",
    "spss": "fd2avid.formats.spss.export",
    "stata": "fd2avid.formats.stata.export",
}
"""The module that defines each export's `FORMAT`."""
