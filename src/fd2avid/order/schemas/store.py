"""Where the official schemas are found, and importing them once."""

import os
from pathlib import Path

from fd2avid.findings.errors import CannotRun, Unreadable
from fd2avid.model.arguments import AnyPath
from fd2avid.order.schemas.sets import NAMES, OFFICIAL, W3C, SchemaSet, stand_ins
from fd2avid.storage.delivery import staged
from fd2avid.storage.sink import Sink
from fd2avid.storage.source import Folder, Source

VARIABLE = "FD2AVID_SCHEMAS"
_STORED = "order-128"


def stored_folder() -> Path:
    from platformdirs import user_data_path

    return user_data_path("fd2avid", appauthor=False) / "schemas" / _STORED


def schemas_in_use(given: AnyPath | None = None) -> SchemaSet:
    """The set that `given` names, or the environment does, or that was imported; failing those, the stand-ins."""
    if path := given or os.environ.get(VARIABLE):
        return _read(Path(path))
    return _read(stored) if (stored := stored_folder()).exists() else stand_ins()


def import_schemas(source: AnyPath) -> SchemaSet:
    """Store the set that is in a folder, a zip file or an AVID."""
    found = _read(Path(source))
    if found.kind == "stand-in":
        raise CannotRun(f"{source} holds fd2avid's own stand-ins. Use the archive's Schemas.zip, or an accepted AVID.")
    folder = stored_folder()
    with staged(folder.parent, _STORED) as delivery:
        sink = Sink(delivery.new / _STORED)
        for name, data in found.files.items():
            sink.write(name, data)
        delivery.deliver([_STORED], [_STORED] if folder.exists() else [])
    return _read(folder)


def _read(path: Path) -> SchemaSet:
    try:
        folder = next((f for f in (path, path / "Schemas" / "standard") if all((f / n).is_file() for n in NAMES)), None)
        found = SchemaSet({n: (folder / n).read_bytes() for n in NAMES}, str(path)) if folder else _search(path)
        for name in found.unknown:
            if name != W3C:
                found.validator(name.removesuffix(".xsd"))
    except Unreadable as fault:
        reason = fault.rule.en.format_map({"value": "", **fault.details})
        raise CannotRun(f"No schemas can be taken from {path}. {fault.file or ''}: {reason}") from None
    return found


def _search(path: Path) -> SchemaSet:
    """The complete set under `path` that has most official files."""
    from fd2avid.storage.zipped import Zipped

    if not path.exists():
        raise CannotRun(f"{path} does not exist, so no schemas can be taken from it.")
    source: Source = Folder(path, path.name) if path.is_dir() else Zipped(path)
    try:
        folders = {entry.path.removesuffix(entry.name) for entry in source.files() if entry.name in OFFICIAL}
        sets = [
            SchemaSet({name: source.read(folder + name) for name in NAMES if source.is_file(folder + name)}, str(path))
            for folder in sorted(folders)
        ]
    finally:
        source.close()
    best = max(sets, key=lambda found: (len(found.files), -len(found.unknown)), default=SchemaSet({}, ""))
    if missing := [name for name in NAMES if name not in best.files]:
        raise CannotRun(f"{path} lacks {', '.join(missing)}. All seven schemas of Order 128 are needed.")
    return best
