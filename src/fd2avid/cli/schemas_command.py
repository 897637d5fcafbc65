"""`fd2avid schemas import` and `fd2avid schemas status`.

The store of schemas is imported only when one of them runs, since it loads libraries that `--help` can do without.
"""

import json
from pathlib import Path
from typing import TYPE_CHECKING

import click

from fd2avid.cli import options
from fd2avid.cli.options import PATH, examples
from fd2avid.cli.output import echo, exit_if_cannot_run
from fd2avid.findings.collector import Findings
from fd2avid.findings.printable import visible

if TYPE_CHECKING:
    from fd2avid.order.schemas.sets import SchemaSet


@click.group(epilog=examples("schemas import Schemas.zip", "schemas status"))
def schemas() -> None:
    """Import the archive's schemas, or see which are in use."""


@schemas.command("import", epilog=examples("schemas import Schemas.zip", "schemas import AVID.SA.18005.1"))
@click.argument("source", type=PATH)
@options.as_json
def import_(source: Path, as_json: bool) -> None:
    """Store the official schemas from a folder, a zip file or any accepted AVID."""
    from fd2avid.order.schemas.store import import_schemas

    with exit_if_cannot_run(as_json):
        _show(import_schemas(source), "Imported", as_json)


@schemas.command()
@options.schemas
@options.as_json
def status(schemas: Path | None, as_json: bool) -> None:
    """Say which set of schemas is in use."""
    from fd2avid.order.schemas.store import schemas_in_use

    with exit_if_cannot_run(as_json):
        _show(schemas_in_use(schemas), "In use", as_json)


def _show(schema_set: "SchemaSet", heading: str, as_json: bool) -> None:
    """Print which set it is, where it lies, and a warning if it is not the official one."""
    findings = Findings()
    schema_set.report_standing(findings)
    if as_json:
        described = {
            "ok": True,
            "set": schema_set.kind,
            "origin": schema_set.origin,
            "md5": schema_set.checksums,
            "findings": [finding.to_json() for finding in findings.all()],
        }
        echo(json.dumps(described))
        return
    echo(f"{heading}: the {schema_set.kind} set, in {visible(schema_set.origin)}")
    label = click.style("warning", fg="yellow", bold=True)
    for finding in findings.all():
        echo(f"{label} {finding.message}")
