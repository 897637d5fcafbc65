"""The receipt beside each AVID, which accounts for the run that made it. docs/receipts.md gives the format."""

import json
from collections.abc import Mapping
from datetime import UTC, datetime
from pathlib import Path
from typing import Any, NamedTuple

from fd2avid import __version__
from fd2avid.avid.package import id_of_medium, medium_name
from fd2avid.decisions.action import Decision
from fd2avid.decisions.decisions import Decisions
from fd2avid.findings.cpr_numbers import names_without_cpr_numbers, without_cpr_numbers
from fd2avid.findings.printable import visible
from fd2avid.findings.results import Result
from fd2avid.order.schemas import SchemaSet
from fd2avid.storage.system import open_to_read
from fd2avid.verbs.options import Options

FORMAT = 1
"""The version of the receipt's layout."""
_SUFFIX = ".receipt.json"
Receipt = dict[str, Any]
"""A receipt's JSON. One that was read may have been edited, so no key is sure to be there but `format`."""


class RunFacts(NamedTuple):
    """What a receipt says of a run, besides what is in its `Result`."""

    package_id: str
    options: Options
    decisions: Decisions
    schemas: SchemaSet
    inputs: Mapping[str, str]
    """The SHA-256 of each input file, by its path in the package."""
    file_index_md5: str
    verified: bool
    started: datetime


def name(package_id: str) -> str:
    """The name of the receipt's file."""
    return package_id + _SUFFIX


def id_in_name(file_name: str) -> str | None:
    """The ID of the AVID that a file of this name is the receipt of. None for any other file."""
    if not file_name.endswith(_SUFFIX):
        return None
    return id_of_medium(medium_name(file_name.removesuffix(_SUFFIX)))


def render(result: Result, facts: RunFacts) -> bytes:
    """The receipt of a run that finishes now."""
    receipt = {
        "format": FORMAT,
        "id": facts.package_id,
        "source": source_name(result.source),
        "started": facts.started.isoformat(timespec="seconds"),
        "finished": datetime.now(UTC).isoformat(timespec="seconds"),
        **recipe(facts.options, facts.schemas),
        **_decided(facts.decisions, facts.options.hide_values),
        "verified": facts.verified,
        "media": [medium.name for medium in result.media],
        "file_index_md5": facts.file_index_md5,
        "inputs": inputs(facts.inputs),
        "tables": [{"folder": table.folder, "name": table.name, "rows": table.rows} for table in result.tables],
        "changes": _changes(result),
        "findings": [finding.to_json() for finding in result.findings],
    }
    return _as_json(receipt).encode()


def read(path: Path) -> Receipt | None:
    """The receipt at `path`. None if there is none that this version can read."""
    try:
        with open_to_read(path) as file:
            receipt = json.load(file)
    except (FileNotFoundError, ValueError, RecursionError):
        return None
    if isinstance(receipt, dict) and receipt.get("format") == FORMAT:
        return receipt
    return None


def recipe(options: Options, schemas: SchemaSet) -> dict[str, Any]:
    """The keys that hold all that decides a run's outcome, apart from its input and its decisions file."""
    return {
        "program": {"name": "fd2avid", "version": __version__},
        # What the schemas say matters, and not where they lie.
        "options": {key: value for key, value in vars(options).items() if key != "schemas"},
        "schemas": {"set": schemas.kind, "md5": schemas.checksums},
    }


def file_index_md5(receipt: Receipt | None) -> str | None:
    """The MD5 of `fileIndex.xml` that a receipt records, in capitals. None if it has none."""
    recorded = receipt.get("file_index_md5") if receipt else None
    return recorded.upper() if isinstance(recorded, str) and recorded else None


def decisions_sha256(receipt: Receipt) -> str:
    """The SHA-256 of the decisions file. Empty if the run had none, as no run of an earlier release had."""
    file = receipt.get("decisions_file")
    return str(file.get("sha256")) if isinstance(file, dict) else ""


def has_decisions(receipt: Receipt) -> bool:
    """Whether the AVID was made with a decisions file that decided anything."""
    file = receipt.get("decisions_file")
    return bool(receipt.get("decisions") or (isinstance(file, dict) and file.get("options")))


def source_name(source: Path) -> str:
    """The value of the key `source`: the name of the package's folder or zip file."""
    return visible(source.resolve().name)


def inputs(digests: Mapping[str, str]) -> list[dict[str, str]]:
    """The value of the key `inputs`, given the SHA-256 of each file by its path."""
    return [{"path": visible(path), "sha256": digest} for path, digest in digests.items()]


def decision_entries(decisions: Decisions, hide_values: bool) -> list[dict[str, Any]]:
    """The value of the key `decisions`."""
    return [_entry(decision, hide_values) for decision in decisions.in_order]


def _decided(decisions: Decisions, hide_values: bool) -> dict[str, Any]:
    """The two keys of a run that had a decisions file."""
    if not decisions.file:
        return {}
    return {
        "decisions_file": {"name": decisions.file, "sha256": decisions.sha256, "options": decisions.options},
        "decisions": decision_entries(decisions, hide_values),
    }


def _entry(decision: Decision, hide_values: bool) -> dict[str, Any]:
    return {
        "line": decision.line,
        "data_set": decision.data_set,
        "variable": decision.variable and names_without_cpr_numbers(decision.variable),
        "action": decision.key,
        "value": decision.for_receipt(hide_values),
        "reason": without_cpr_numbers(decision.reason),
    }


def _changes(result: Result) -> list[dict[str, Any]]:
    """An entry for each variable. Code tables and `Løbenummer` have none."""
    entries = []
    for table in result.tables:
        changes_by_variable = result.changes.get(table.folder, ())
        for column, changes in zip(table.columns, changes_by_variable, strict=False):
            entries.append({"table": table.name, "variable": column.name, **changes._asdict()})
    return entries


def _as_json(receipt: Receipt) -> str:
    """The receipt's text, with a line for each key and each object in a list, so that diff can compare receipts."""
    encode = json.JSONEncoder(ensure_ascii=False).encode
    members = []
    for key, value in receipt.items():
        is_list_of_objects = isinstance(value, list) and value and isinstance(value[0], dict)
        if is_list_of_objects:
            entries = ",\n    ".join(map(encode, value))
            members.append(f'  "{key}": [\n    {entries}\n  ]')
        else:
            members.append(f'  "{key}": {encode(value)}')
    return "{\n" + ",\n".join(members) + "\n}\n"
