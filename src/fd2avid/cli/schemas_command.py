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
from fd2avid.findings.wording import Language
from fd2avid.report.words import Words

if TYPE_CHECKING:
    from fd2avid.order.schemas.sets import SchemaSet


@click.group(epilog=examples("schemas import Schemas.zip", "schemas status"))
def schemas() -> None:
    """Import the archive's schemas, or see which are in use."""


@schemas.command("import", epilog=examples("schemas import Schemas.zip", "schemas import AVID.SA.18005.1"))
@click.argument("source", type=PATH)
@options.lang
@options.as_json
def import_(source: Path, lang: Language, as_json: bool) -> None:
    """Store the official schemas from a folder, a zip file or any accepted AVID."""
    from fd2avid.order.schemas.store import import_schemas

    with exit_if_cannot_run(as_json, lang):
        _show(import_schemas(source), "Imported", lang, as_json)


@schemas.command()
@options.schemas
@options.lang
@options.as_json
def status(schemas: Path | None, lang: Language, as_json: bool) -> None:
    """Say which set of schemas is in use."""
    from fd2avid.order.schemas.store import schemas_in_use

    with exit_if_cannot_run(as_json, lang):
        _show(schemas_in_use(schemas), "In use", lang, as_json)


def _show(schema_set: "SchemaSet", heading: str, lang: Language, as_json: bool) -> None:
    """Print which set it is, where it lies, and a warning if it is not the official one."""
    findings = Findings()
    schema_set.report_standing(findings)
    if as_json:
        described = {
            "ok": True,
            "set": schema_set.kind,
            "origin": schema_set.origin,
            "md5": schema_set.checksums,
            "findings": [finding.to_json(lang) for finding in findings.all()],
        }
        echo(json.dumps(described))
        return
    words = Words(lang)
    echo(words(heading).format(kind=words(schema_set.kind), origin=visible(schema_set.origin)))
    label = click.style(words("warning"), fg="yellow", bold=True)
    for finding in findings.all():
        echo(f"{label} {finding.text(lang)}")
