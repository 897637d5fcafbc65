"""The commands. Each hands its arguments to the library's verb of the same name."""

import json
import textwrap
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

import fd2avid
from fd2avid.cli.output import echo, exit_if_cannot_run, json_option, judging, language_option, together
from fd2avid.verbs.export.export import FORMATS

if TYPE_CHECKING:
    from fd2avid.findings.rules import Language
    from fd2avid.order.schemas.sets import SchemaSet

_PATH = click.Path(path_type=Path)
_out = click.option("-o", "--out", type=_PATH, default=".", metavar="DIR", help="Where to write. Default: here.")
_schemas = click.option("--schemas", type=_PATH, metavar="DIR", help="The official schemas, if they are not imported.")
_strict = click.option("--strict", is_flag=True, help="Treat every warning as an error.")
_verify = click.option("--verify", is_flag=True, help="Read the source a second way, and hold every cell against it.")
_settings = together(
    _schemas,
    _strict,
    click.option("--encoding", metavar="NAME", help="The code page of files that are not UTF-8, such as cp1252."),
    click.option("--serial-keys", is_flag=True, help="Number the rows where a declared key repeats or is missing."),
    click.option("--keep-dangling-keys", is_flag=True, help="Declare foreign keys that the data does not bear out."),
    click.option("--medium-size", metavar="SIZE", help="Spread the tables over media of this size, such as 25GB."),
)


def _examples(*lines: str) -> str:
    return "\b\nExamples:\n" + "\n".join(f"  fd2avid {line}" for line in lines)


@click.group(
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    epilog=_examples(
        "schemas import Schemas.zip", "check FD.18999", "convert FD.18999 -o out", "validate out/AVID.SA.18999.1"
    ),
)
@click.version_option(fd2avid.__version__, prog_name="fd2avid")
def main() -> None:
    """Convert Danish research-data packages (FD) to archival versions (AVID), by Executive Order 128.

    Exit status: 0 fine, 1 the package is at fault or the two differ, 2 could not run.
    """


@main.command(
    epilog=_examples("convert FD.18999 -o out", "convert FD.18999.zip -o out --force --verify --report r.html")
)
@click.argument("source", metavar="FD", type=_PATH)
@_out
@click.option("--force", is_flag=True, help="Replace an existing AVID.")
@_verify
@click.option("--expect", type=_PATH, metavar="AVID", help="Compare the result with this AVID.")
@_settings
@judging
def convert(**given: Any) -> "fd2avid.Result":
    """Convert an FD package, a folder or a zip file, to an AVID."""
    return fd2avid.convert(**given)


@main.command(epilog=_examples("check FD.18999", "check FD.18999 --lang da --hide-values --report fund.html"))
@click.argument("source", metavar="FD", type=_PATH)
@_settings
@judging
def check(**given: Any) -> "fd2avid.Result":
    """Report every finding of convert, and write nothing."""
    return fd2avid.check(**given)


@main.command(epilog=_examples("validate out/AVID.SA.18999.1"))
@click.argument("avid", type=_PATH)
@_schemas
@_strict
@judging
def validate(**given: Any) -> "fd2avid.Result":
    """Check any AVID against Schedules 4, 5 and 6."""
    return fd2avid.validate(**given)


@main.command(epilog=_examples("compare old/AVID.SA.18999.1 new/AVID.SA.18999.1"))
@click.argument("expected", type=_PATH)
@click.argument("actual", type=_PATH)
@click.option("--exact", is_flag=True, help="Compare bytes, not meaning.")
@judging
def compare(**given: Any) -> "fd2avid.Result":
    """Show how two AVIDs differ in meaning."""
    return fd2avid.compare(**given)


@main.command(
    epilog=_examples("batch inbox -o archive --jobs 4", "batch inbox -o new --expect old --report batch.html")
)
@click.argument("inbox", type=_PATH)
@_out
@click.option(
    "-j", "--jobs", type=click.IntRange(1), metavar="N", help="Packages at a time. Default: one for each core."
)
@click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster, over shared storage.")
@click.option("--force", is_flag=True, help="Also replace AVIDs that no receipt accounts for.")
@_verify
@click.option("--expect", type=_PATH, metavar="DIR", help="Compare each result with its counterpart in this folder.")
@_settings
@judging
def batch(**given: Any) -> "fd2avid.BatchResult":
    """Convert every package under INBOX that needs it."""
    return fd2avid.batch(**given)


@main.command(epilog=_examples("export AVID.SA.18999.1 --to spss -o out"))
@click.argument("avid", type=_PATH)
@click.option("--to", type=click.Choice(FORMATS), required=True, help="The format.")
@_out
@click.option("--force", is_flag=True, help="Replace an existing export.")
@_strict
@judging
def export(**given: Any) -> "fd2avid.Result":
    """Hand an AVID's data back in another format."""
    return fd2avid.export(**given)


@main.group(epilog=_examples("schemas import Schemas.zip", "schemas status"))
def schemas() -> None:
    """Import the archive's schemas, or see which are in use."""


@schemas.command("import", epilog=_examples("schemas import Schemas.zip", "schemas import AVID.SA.18005.1"))
@click.argument("source", type=_PATH)
@json_option
def import_(source: Path, as_json: bool) -> None:
    """Store the official schemas from a folder, a zip file or any accepted AVID."""
    from fd2avid.order.schemas.store import import_schemas

    with exit_if_cannot_run(as_json):
        _show_schemas(import_schemas(source), "Imported", as_json)


@schemas.command()
@_schemas
@json_option
def status(schemas: Path | None, as_json: bool) -> None:
    """Say which set of schemas is in use."""
    from fd2avid.order.schemas.store import schemas_in_use

    with exit_if_cannot_run(as_json):
        _show_schemas(schemas_in_use(schemas), "In use", as_json)


def _show_schemas(found: "SchemaSet", heading: str, as_json: bool) -> None:
    from fd2avid.findings.collector import Findings
    from fd2avid.findings.printable import visible

    findings = Findings()
    found.report_standing(findings)
    if as_json:
        listed = [finding.to_json() for finding in findings.all()]
        echo(
            json.dumps(
                {"ok": True, "set": found.kind, "origin": found.origin, "md5": found.checksums, "findings": listed}
            )
        )
        return
    echo(f"{heading}: the {found.kind} set, in {visible(found.origin)}")
    for finding in findings.all():
        echo(f"{click.style('warning', fg='yellow', bold=True)} {finding.message}")


@main.command(epilog=_examples("rules", "rules year-not-first --lang da", "rules 9.G.1"))
@click.argument("rule", required=False)
@language_option
@json_option
@click.option("--markdown", is_flag=True, help="Print the reference page.")
def rules(rule: str | None, lang: "Language", as_json: bool, markdown: bool) -> None:
    """Explain the rules: all, or those of a name or a clause."""
    from fd2avid.report import reference

    if not (found := reference.matching(rule or "")):
        raise click.UsageError(f"No rule or clause matches {rule!r}. 'fd2avid rules' lists them all.")
    if as_json:
        keys = ("rule", "clause", "severity", "message")
        rows = [(r.name, r.clause, r.severity, reference.explanation(r, lang)) for r in found]
        echo(json.dumps({"rules": [dict(zip(keys, row, strict=True)) for row in rows]}))
    elif markdown:
        click.echo(reference.markdown(found, lang), nl=False)
    else:
        for each in found:
            text = textwrap.indent(textwrap.fill(reference.explanation(each, lang), 98), "  ")
            echo(f"{click.style(each.name, bold=True)} ({each.severity}, {reference.clauses(each)})\n{text}\n")
