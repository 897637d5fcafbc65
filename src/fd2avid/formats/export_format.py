"""What an export is: an `ExportFormat`, which fills an `ExportFolder` from an `AvidContents`.

Saved as `formats/counts.py`, this is all the code that `--to counts` needs:

    from fd2avid.avid.contents import AvidContents
    from fd2avid.findings.collector import Findings
    from fd2avid.formats.export_format import ExportFolder, ExportFormat


    def write(contents: AvidContents, folder: ExportFolder, findings: Findings) -> None:
        for table in contents.tables:
            row_count = sum(block.row_count for block in contents.blocks(table))
            folder.claim_path(table, "txt").write_text(str(row_count))


    FORMAT = ExportFormat(write)

One line in `formats/export_registry.py` registers it: `"counts": ExportEntry("fd2avid.formats.counts")`. `export` does
the rest: it opens the AVID, leaves out what was not chosen, holds what was read against its MD5s, and moves the folder
into place. The tests then demand a section in docs/exports.md, and the format's name in the docstring of
`fd2avid.export`. Read tables and codes only through `contents`, since the files of `contents.avid` are always whole.
"""

import re
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from importlib import import_module
from itertools import product
from pathlib import Path
from typing import NamedTuple

from fd2avid.avid.contents import AvidContents
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import CannotRun
from fd2avid.findings.wording import Language
from fd2avid.formats.export_registry import FORMATS
from fd2avid.model.table import Table
from fd2avid.order.sql import UniqueNames, bare
from fd2avid.storage.sink import Sink

_PORTS = [f"{port}{number}" for port, number in product(("com", "lpt"), range(10))]
WINDOWS_DEVICES = ("con", "prn", "aux", "nul", *_PORTS)
"""The names that no file can have on Windows."""
_NAME_CHARACTERS = 100
_NAME_BYTES = 200


class Presentation(NamedTuple):
    """What the caller has asked of an export that is for people to read."""

    language: Language
    hide_values: bool


class Choice(NamedTuple):
    """The options of `export` that choose a part. The default chooses all."""

    only: Sequence[str] | None = None
    without: Sequence[str] = ()
    without_cpr_numbers: bool = False
    without_free_text: bool = False

    @property
    def is_by_values(self) -> bool:
        return self.without_cpr_numbers or self.without_free_text

    @property
    def is_made(self) -> bool:
        return self.only is not None or bool(self.without) or self.is_by_values


class ExportFolder:
    """An export's new folder, while it is being built."""

    def __init__(
        self, root: Path, scratch: Path, contents: AvidContents, findings: Findings, presentation: Presentation
    ) -> None:
        self.presentation = presentation
        # pyreadstat and polars read the start of a relative path in their own way, as with `~` and `s3:`.
        self.root = root.absolute()
        self.scratch = scratch.absolute()
        """A folder for working files, which are not delivered."""
        self.sink = Sink(self.root)
        """Writes files by their paths below `root`, and makes the folders on the way."""
        self.sink.make_folder("")
        self._contents = contents
        self._findings = findings
        self._file_names = UniqueNames(longest=_NAME_CHARACTERS)

    def claim_path(self, table: Table, extension: str) -> Path:
        """A path for the table's file, with a name that every file system takes, and that no other table has."""
        name = unicodedata.normalize("NFC", bare(table.name))
        safe_name = re.sub(r"[^\w-]", "_", name)
        safe_name = within_bytes(safe_name, _NAME_BYTES) or table.folder
        if safe_name.lower() in WINDOWS_DEVICES:
            safe_name += "_"
        file_name = self._file_names.claim(safe_name)
        if file_name != name:
            self._findings.add(rules.NAME_CHANGED, self._contents.file_of(table), name=name, new=file_name)
        return self.root / f"{file_name}.{extension}"

    def copy_from_avid(self, path: str) -> None:
        """Copy one of the AVID's files, to the same path."""
        with self.sink.stream(path) as out:
            for chunk in self._contents.avid.chunks(path):
                out(chunk)


@dataclass(frozen=True)
class ExportFormat:
    """All that is special to one export. Its module defines it as `FORMAT`."""

    write: Callable[[AvidContents, ExportFolder, Findings], None]
    """Fills the folder, and adds a finding for whatever the format cannot hold. An error stops the delivery."""
    research_only: bool = False
    """Whether an AVID without research data is refused."""
    folder_name: Callable[[str], str] | None = None
    """The export's name, given the AVID's ID. Without it, the name is such as `AVID.SA.18999.parquet`."""
    hides_values: bool = False
    """Whether the findings are always as with `--hide-values`, because the export itself holds values back."""
    has_the_rows: bool = True
    """Whether the export holds the tables, and does not only describe them."""
    is_whole_copy: bool = False
    """Whether the export stands for the whole AVID, and so refuses a choice of variables."""
    is_fd_package: bool = False
    """Whether the export is an FD package. That has the context documents, and `export` runs `check` on it."""
    require_extra: Callable[[], object] | None = None
    """A function, called before anything is read, that raises `CannotRun` if a library of the format is missing."""


def load_format(name: str) -> ExportFormat:
    """The format of this name. Only its own module is imported, since another may need an extra."""
    if name not in FORMATS:
        raise CannotRun(
            f"'{name}' is not a format. Choose from {', '.join(FORMATS)}.",
            f"'{name}' er ikke et format. Vælg mellem {', '.join(FORMATS)}.",
        )
    export_format: ExportFormat = import_module(FORMATS[name].module).FORMAT
    if export_format.require_extra:
        export_format.require_extra()
    return export_format


def warn_of_unused_code_tables(contents: AvidContents, table: Table, findings: Findings) -> None:
    """Warn of the data set's code tables that no variable uses, for a format in which codes belong to a variable."""
    for code_table in contents.code_tables.unused_by(table):
        findings.add(rules.CODE_LIST_NOT_EXPORTED, contents.file_of(code_table), table=code_table.name)


def within_bytes(text: str, size: int) -> str:
    """The whole characters of `text` that fit in `size` bytes of UTF-8."""
    return text.encode()[:size].decode(errors="ignore")
