"""The folder that a format writes in."""

import re
import unicodedata
from itertools import product
from pathlib import Path
from typing import NamedTuple

from fd2avid.avid.contents import AvidContents
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.wording import Language
from fd2avid.model.table import Table
from fd2avid.order.sql import Names, bare
from fd2avid.storage.sink import Sink

_PORTS = [f"{port}{number}" for port, number in product(("com", "lpt"), range(10))]
WINDOWS_DEVICES = ("con", "prn", "aux", "nul", *_PORTS)
"""Windows has no files of these names."""
_NAME_CHARACTERS = 100
_NAME_BYTES = 200


class Presentation(NamedTuple):
    """What the caller has asked of an export that is for people to read."""

    language: Language
    hide_values: bool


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
        self._file_names = Names(longest=_NAME_CHARACTERS)

    def claim_path(self, table: Table, extension: str) -> Path:
        """A path for the table's file, with a name that every file system takes, and that no other table has."""
        name = unicodedata.normalize("NFC", bare(table.name))
        safe_name = re.sub(r"[^\w-]", "_", name)
        safe_name = safe_name.encode()[:_NAME_BYTES].decode(errors="ignore") or table.folder
        if safe_name.lower() in WINDOWS_DEVICES:
            safe_name += "_"
        file_name = self._file_names.claim(safe_name)
        if file_name != name:
            self._findings.add(rules.NAME_CHANGED, self._contents.file_of(table), name=name, new=file_name)
        return self.root / f"{file_name}.{extension}"
