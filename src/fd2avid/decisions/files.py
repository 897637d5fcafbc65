"""Which decisions file is a package's."""

import re
from pathlib import Path

from fd2avid.findings.errors import CannotRun

ENDING = ".decisions.toml"
_NAMED_FOR_A_PACKAGE = re.compile(rf"FD[._ -]?[0-9].*{re.escape(ENDING)}(?:\.txt)?", re.IGNORECASE)
"""The name of one package's file. That includes FD.18999_v2.decisions.toml, which is for FD.18999_v2.zip."""


class DecisionFiles:
    """What `--decisions` names: one file, or a folder of them. Raises `CannotRun` if it is neither."""

    def __init__(self, path: Path) -> None:
        if not (path.is_dir() or path.is_file()):
            raise CannotRun(
                f"The decisions {path} are not there, as a file or a folder.",
                f"Beslutningerne {path} findes ikke som fil eller mappe.",
            )
        self.path = path
        self.is_folder = path.is_dir()
        files = sorted(path.iterdir()) if self.is_folder else [path]
        self._by_name = {file.name.lower(): file for file in files}

    def in_a_batch(self, package: Path, inner_name: str | None) -> Path | None:
        """A package's file in a batch, where one file that is named after no package is for them all."""
        if self.is_folder or _NAMED_FOR_A_PACKAGE.fullmatch(self.path.name):
            return self.named_for(package, inner_name)
        return self.path

    def named_for(self, package: Path, inner_name: str | None) -> Path | None:
        """The file with the package's name. A zip file also goes by `inner_name`, that of the folder in it."""
        outer_name = package.stem if package.suffix.lower() == ".zip" else package.name
        for name in filter(None, (outer_name, inner_name)):
            for ending in (ENDING, f"{ENDING}.txt"):  # Notepad adds that, and Windows then hides it.
                if file := self._by_name.get(f"{name}{ending}".lower()):
                    return file
        return None


def refuse_a_twin(file: Path) -> None:
    """Refuse a file that is also there with `.txt`, as Notepad's "Save as" leaves it, and as Windows hides it."""
    twin = Path(f"{file}.txt")
    if twin.is_file():
        raise CannotRun(
            f"Both {file} and {twin.name} are there, and either may hold the decisions. Keep one.",
            f"Både {file} og {twin.name} findes, og begge kan indeholde beslutningerne. Behold den ene.",
        )
