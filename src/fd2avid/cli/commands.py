"""The commands. Each of these hands what it was given to the library's verb of the same name.

A command's decorators declare its arguments and options, in the order of its help, and its docstring is that help. So
to give a verb a new option, add a keyword argument to the verb and a `click.option` of the same name here.
"""

from typing import Any

import click

import fd2avid
from fd2avid.cli import options, pack_command, rules_command, schemas_command
from fd2avid.cli.options import PATH, examples
from fd2avid.cli.output import run_verb
from fd2avid.cli.tuning import widen_polars_pool
from fd2avid.formats.export_names import FORMATS


@click.group(
    commands=[pack_command.pack, schemas_command.schemas, rules_command.rules],
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    epilog=examples(
        "schemas import Schemas.zip", "check FD.18999", "convert FD.18999 -o out", "validate out/AVID.SA.18999.1"
    ),
)
@click.version_option(fd2avid.__version__, prog_name="fd2avid")
def main() -> None:
    """Convert Danish research-data packages (FD) to archival versions (AVID), by Executive Order 128.

    Exit status: 0 fine, 1 the package is at fault or the two differ, 2 could not run.
    """


@main.command(
    epilog=examples("convert FD.18999 -o out", "convert FD.18999.zip -o out --force --verify --report r.html")
)
@click.argument("source", metavar="FD", type=PATH)
@options.out
@click.option("--force", is_flag=True, help="Replace an existing AVID.")
@options.verify
@click.option("--expect", type=PATH, metavar="AVID", help="Compare the result with this AVID.")
@options.for_converting
@options.for_output
def convert(**given: Any) -> None:
    """Convert an FD package, a folder or a zip file, to an AVID."""
    run_verb(fd2avid.convert, **given)


@main.command(
    epilog=examples(
        "check FD.18999",
        "check FD.18999 --lang da --hide-values --report fund.html",
        "check FD.18999 --draft-decisions decisions/FD.18999.decisions.toml",
    )
)
@click.argument("source", metavar="FD", type=PATH)
@click.option(
    "--draft-decisions", type=PATH, metavar="FILE", help="Write the decisions that could settle the findings."
)
@options.for_converting
@options.for_output
def check(**given: Any) -> None:
    """Report every finding of convert, and write no AVID."""
    run_verb(fd2avid.check, draft_language=given["lang"], **given)


@main.command(epilog=examples("validate out/AVID.SA.18999.1"))
@click.argument("avid", type=PATH)
@options.schemas
@options.strict
@options.for_output
def validate(**given: Any) -> None:
    """Check any AVID against Schedules 4, 5 and 6."""
    run_verb(fd2avid.validate, **given)


@main.command(epilog=examples("compare old/AVID.SA.18999.1 new/AVID.SA.18999.1"))
@click.argument("expected", type=PATH)
@click.argument("actual", type=PATH)
@click.option("--exact", is_flag=True, help="Compare bytes, not meaning.")
@options.for_output
def compare(**given: Any) -> None:
    """Show how two AVIDs differ in meaning."""
    run_verb(fd2avid.compare, **given)


@main.command(epilog=examples("batch inbox -o archive --jobs 4", "batch inbox -o new --expect old --report batch.html"))
@click.argument("inbox", type=PATH)
@options.out
@click.option(
    "-j", "--jobs", type=click.IntRange(1), metavar="N", help="Packages at a time. Default: one for each core."
)
@click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster, over shared storage.")
@click.option("--force", is_flag=True, help="Also replace AVIDs that no receipt accounts for, or undo decisions.")
@options.verify
@click.option("--expect", type=PATH, metavar="DIR", help="Compare each result with its counterpart in this folder.")
@options.for_converting
@options.for_output
def batch(**given: Any) -> None:
    """Convert every package under INBOX that needs it."""
    run_verb(fd2avid.batch, **given)


@main.command(epilog=examples("export AVID.SA.18999.1 --to spss -o out", "export AVID.SA.18999.1 --to codebook"))
@click.argument("avid", type=PATH)
@click.option("--to", type=click.Choice(FORMATS), required=True, help="The format.")
@options.out
@click.option("--force", is_flag=True, help="Replace an existing export.")
@options.strict
@options.for_output
def export(**given: Any) -> None:
    """Hand an AVID's data back in another format."""
    if given["to"] == "parquet":
        widen_polars_pool()
    run_verb(fd2avid.export, language=given["lang"], **given)
