"""What a module in `formats/` must and may define.

Saved as `formats/counts.py`, this is all that `--to counts` needs:

    from fd2avid.findings.collector import Findings
    from fd2avid.verbs.export.export_format import ExportFormat
    from fd2avid.verbs.export.folder import ExportFolder
    from fd2avid.verbs.export.reading.contents import AvidContents


    def write(contents: AvidContents, folder: ExportFolder, findings: Findings) -> None:
        for table in contents.tables:
            row_count = sum(block.row_count for block in contents.blocks(table))
            folder.claim_path(table, "txt").write_text(str(row_count))


    FORMAT = ExportFormat(write)

`export` does the rest: it opens the AVID, holds what was read against its MD5s, and moves the folder into place.
"""

from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module

from fd2avid.avid.contents import AvidContents
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import CannotRun
from fd2avid.formats.export_folder import ExportFolder
from fd2avid.formats.export_names import FORMATS


@dataclass(frozen=True)
class ExportFormat:
    """The `FORMAT` of a module in `formats/`."""

    write: Callable[[AvidContents, ExportFolder, Findings], None]
    """Fills the folder, and adds a finding for whatever the format cannot hold. An error stops the delivery."""
    research_only: bool = False
    """Whether an AVID without research data is refused."""
    folder_name: Callable[[str], str] | None = None
    """The export's name, given the AVID's ID. Without it, the name is such as `AVID.SA.18999.parquet`."""
    hides_values: bool = False
    """Whether the findings are always as with `--hide-values`, because the export itself holds values back."""
    is_fd_package: bool = False
    """Whether the export is an FD package, which `export` then runs `check` on."""


def load_format(name: str) -> ExportFormat:
    """The format of this name. Only its own module is imported, since another may need an extra."""
    if name not in FORMATS:
        raise CannotRun(
            f"'{name}' is not a format. Choose from {', '.join(FORMATS)}.",
            f"'{name}' er ikke et format. Vælg mellem {', '.join(FORMATS)}.",
        )
    export_format: ExportFormat = import_module(FORMATS[name].module).FORMAT
    return export_format
