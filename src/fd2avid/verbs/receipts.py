"""The receipt beside each AVID, which accounts for the run that made it. docs/receipts.md gives the format."""

import json
from collections.abc import Mapping
from datetime import UTC, datetime
from pathlib import Path
from typing import Any, NamedTuple

from fd2avid import __version__
from fd2avid.findings.printable import visible
from fd2avid.findings.results import Result
from fd2avid.order.schemas.sets import SchemaSet
from fd2avid.storage.system import open_to_read
from fd2avid.verbs.options import Options

FORMAT = 1


class Facts(NamedTuple):
    package_id: str
    options: Options
    schemas: SchemaSet
    inputs: Mapping[str, str]
    file_index_md5: str
    verified: bool
    started: datetime


def name(package_id: str) -> str:
    return f"{package_id}.receipt.json"


def recipe(options: Options, schemas: SchemaSet) -> dict[str, Any]:
    """All that decides a run's outcome, apart from its input."""
    return {
        "program": {"name": "fd2avid", "version": __version__},
        "options": {key: value for key, value in vars(options).items() if key != "schemas"},
        "schemas": {"set": schemas.kind, "md5": schemas.checksums},
    }


def render(result: Result, facts: Facts) -> bytes:
    receipt = {
        "format": FORMAT,
        "id": facts.package_id,
        "source": source_name(result.source),
        "started": facts.started.isoformat(timespec="seconds"),
        "finished": datetime.now(UTC).isoformat(timespec="seconds"),
        **recipe(facts.options, facts.schemas),
        "verified": facts.verified,
        "media": [medium.name for medium in result.media],
        "file_index_md5": facts.file_index_md5,
        "inputs": inputs(facts.inputs),
        "tables": [{"folder": table.folder, "name": table.name, "rows": table.rows} for table in result.tables],
        "changes": [
            {"table": table.name, "variable": column.name, **changes._asdict()}
            for table in result.tables
            for column, changes in zip(table.columns, result.changes.get(table.folder, ()), strict=False)
        ],
        "findings": [finding.to_json() for finding in result.findings],
    }
    encode = json.JSONEncoder(ensure_ascii=False).encode

    def spelt(value: object) -> str:  # One entry a line, so that receipts can be compared with diff.
        if isinstance(value, list) and value and isinstance(value[0], dict):
            return "[\n    " + ",\n    ".join(map(encode, value)) + "\n  ]"
        return encode(value)

    return ("{\n" + ",\n".join(f'  "{key}": {spelt(value)}' for key, value in receipt.items()) + "\n}\n").encode()


def source_name(source: Path) -> str:
    return visible(source.resolve().name)


def inputs(digests: Mapping[str, str]) -> list[dict[str, str]]:
    return [{"path": visible(path), "sha256": digest} for path, digest in digests.items()]


def read(path: Path) -> dict[str, Any] | None:
    """None if there is no receipt that this version can read."""
    try:
        with open_to_read(path) as file:
            receipt = json.load(file)
    except (FileNotFoundError, ValueError, RecursionError):
        return None
    return receipt if isinstance(receipt, dict) and receipt.get("format") == FORMAT else None
