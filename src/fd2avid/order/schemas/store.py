"""Where the official schemas are found, and importing them once."""

import os
from contextlib import closing
from pathlib import Path

from platformdirs import user_data_path

from fd2avid.findings.errors import CannotRun, Unreadable
from fd2avid.model.arguments import AnyPath
from fd2avid.order.schemas.sets import NAMES, W3C, SchemaSet, stand_ins
from fd2avid.storage.delivery import staged
from fd2avid.storage.sink import Sink
from fd2avid.storage.source import Folder, Source
from fd2avid.storage.zipped import Zipped


def schemas_in_use(given: AnyPath | None = None) -> SchemaSet:
    """The set that `given` names, or the environment does, or that was imported; failing those, the stand-ins."""
    named = given or os.environ.get("FD2AVID_SCHEMAS")
    if named:
        return _read_set(Path(named))
    stored = _stored_folder()
    if stored.exists():
        return _read_set(stored)
    return stand_ins()


def import_schemas(source: AnyPath) -> SchemaSet:
    """Store the set that is in a folder, a zip file or an AVID, in place of any that was imported before."""
    schemas = _read_set(Path(source))
    if schemas.kind == "stand-in":
        raise CannotRun(
            f"{source} holds fd2avid's own stand-ins. Use the archive's Schemas.zip, or an accepted AVID.",
            f"{source} indeholder fd2avids egne erstatningsskemaer. Brug arkivets Schemas.zip eller en godkendt AVID.",
        )
    folder = _stored_folder()
    with staged(folder.parent, folder.name) as delivery:
        sink = Sink(delivery.new / folder.name)
        for name, data in schemas.files.items():
            sink.write(name, data)
        replaced = [folder.name] if folder.exists() else []
        delivery.deliver([folder.name], replaced)
    return _read_set(folder)


def _stored_folder() -> Path:
    return user_data_path("fd2avid", appauthor=False) / "schemas" / "order-128"


def _read_set(path: Path) -> SchemaSet:
    """The set at `path`. Raises `CannotRun` unless it has all seven schemas, and they can be used."""
    try:
        schemas = _in_usual_place(path) or _search(path)
        for name in schemas.unknown:
            if name != W3C:
                schemas.validator(name.removesuffix(".xsd"))  # Only to see that it can be made.
    except Unreadable as fault:
        why = fault.rule.wording.filled(**{"value": "", **fault.details})
        raise CannotRun(
            f"No schemas can be taken from {path}. {fault.file or ''}: {why.en}",
            f"Der kan ikke hentes skemaer fra {path}. {fault.file or ''}: {why.da}",
        ) from None
    return schemas


def _in_usual_place(path: Path) -> SchemaSet | None:
    """The set that lies in the folder `path` itself, or where an AVID has it."""
    for folder in (path, path / "Schemas" / "standard"):
        if all((folder / name).is_file() for name in NAMES):
            files = {name: (folder / name).read_bytes() for name in NAMES}
            return SchemaSet(files, origin=str(path))
    return None


def _search(path: Path) -> SchemaSet:
    """The complete set under `path` that has most official files."""
    if not path.exists():
        raise CannotRun(
            f"{path} does not exist, so no schemas can be taken from it.",
            f"{path} findes ikke, så der kan ikke hentes skemaer derfra.",
        )
    source = Folder(path, path.name) if path.is_dir() else Zipped(path)
    with closing(source):
        candidates = _sets_in(source, origin=str(path))
    best = max(candidates, key=_merit, default=SchemaSet({}, origin=""))
    missing = [name for name in NAMES if name not in best.files]
    if missing:
        raise CannotRun(
            f"{path} lacks {', '.join(missing)}. All seven schemas of Order 128 are needed.",
            f"{path} mangler {', '.join(missing)}. Alle syv skemaer til bekendtgørelse 128 er nødvendige.",
        )
    return best


def _sets_in(source: Source, origin: str) -> list[SchemaSet]:
    """A set, complete or not, for each folder that has any of the schemas."""
    prefixes = {entry.path.removesuffix(entry.name) for entry in source.files() if entry.name in NAMES}
    sets = []
    for prefix in sorted(prefixes):
        files = {name: source.read(prefix + name) for name in NAMES if source.is_file(prefix + name)}
        sets.append(SchemaSet(files, origin))
    return sets


def _merit(schemas: SchemaSet) -> tuple[int, int]:
    """How good a set is: first how many files it has, and then how many of them are official."""
    official_count = len(schemas.files) - len(schemas.unknown)
    return len(schemas.files), official_count
