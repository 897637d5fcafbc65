"""The commands. Each of these hands what it was given to the library's verb of the same name.

A command's decorators declare its arguments and options, in the order of its help, and its docstring is that help. So
to give a verb a new option, add a keyword argument to the verb and a `click.option` of the same name here.

The imports inside functions keep `--help` from loading polars and lxml.
"""

import json
from pathlib import Path
from typing import TYPE_CHECKING, Any, NoReturn

import click

import fd2avid
from fd2avid.cli import options
from fd2avid.cli.options import PATH, examples
from fd2avid.cli.output import echo, exit_if_cannot_run, run_verb
from fd2avid.cli.tuning import tune_server, widen_polars_pool
from fd2avid.cli.wrong_calls import WrongCall
from fd2avid.findings import exit_status
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import CannotRun
from fd2avid.findings.printable import visible
from fd2avid.findings.wording import Language, Wording
from fd2avid.formats.export_registry import FORMATS
from fd2avid.report import reference
from fd2avid.report.words import Words

if TYPE_CHECKING:
    from fd2avid.order.schemas import SchemaSet


@click.group(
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
        "check FD.18999 --report findings.html",
        "check FD.18999 --lang da --hide-values --depositor-report fund.html",
        "check FD.18999 --draft-decisions decisions/FD.18999.decisions.toml",
    )
)
@click.argument("source", metavar="FD", type=PATH)
@click.option(
    "--draft-decisions", type=PATH, metavar="FILE", help="Write the decisions that could settle the findings."
)
@click.option("--depositor-report", type=options.FILE, help="Also write an HTML page to send to the depositor.")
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
@options.jobs
@options.scheduler
@click.option("--force", is_flag=True, help="Also replace AVIDs that no receipt accounts for, or undo decisions.")
@options.verify
@click.option("--expect", type=PATH, metavar="DIR", help="Compare each result with its counterpart in this folder.")
@click.option("--draft-decisions", type=PATH, metavar="DIR", help="Draft decisions here for each refused package.")
@options.for_converting
@options.for_output
def batch(**given: Any) -> None:
    """Convert every package under INBOX that needs it."""
    run_verb(fd2avid.batch, draft_language=given["lang"], **given)


@main.command(epilog=examples("audit archive", "audit archive --full --report holdings.html"))
@click.argument("store", type=PATH)
@click.option("--full", is_flag=True, help="Also validate each AVID.")
@options.jobs
@options.scheduler
@options.schemas
@options.for_output
def audit(**given: Any) -> None:
    """Check that every AVID under STORE is as it was stored."""
    run_verb(fd2avid.audit, **given)


@main.command(
    epilog=examples(
        "export AVID.SA.18999.1 --to spss -o out",
        "export AVID.SA.18999.1 --to xlsx --only Svar.alder --only Svar.trivsel --with-documents",
        "export AVID.SA.18999.1 --to stata --without-cpr-numbers --without-free-text --without postnummer",
        "export AVID.SA.18999.1 --to codebook",
    )
)
@click.argument("avid", type=PATH)
@click.option("--to", type=click.Choice(FORMATS), required=True, help="The format.")
@options.out
@click.option("--only", multiple=True, metavar="NAME", help="Export only this data set or variable. Can be repeated.")
@click.option("--without", multiple=True, metavar="NAME", help="Leave this data set or variable out. Can be repeated.")
@click.option("--without-cpr-numbers", is_flag=True, help="Leave out the variables that may hold CPR numbers.")
@click.option("--without-free-text", is_flag=True, help="Leave out the variables that hold free text.")
@click.option("--with-documents", is_flag=True, help="Copy the context documents along.")
@click.option("--force", is_flag=True, help="Replace an existing export.")
@options.strict
@options.for_output
def export(only: tuple[str, ...], **given: Any) -> None:
    """Hand an AVID's data, or a part of it, out in another format."""
    if FORMATS[given["to"]].needs_polars_pool:
        widen_polars_pool()
    run_verb(fd2avid.export, only=only or None, language=given["lang"], **given)


@main.command(epilog=examples("pack --draft svar.sav protokol.pdf > study.toml", "pack study.toml -o out"))
@click.argument("files", metavar="STUDY | --draft FILE...", type=PATH, nargs=-1)
@click.option(
    "--draft", is_flag=True, help="Print a study file for these data, index files and documents, to be filled in."
)
@click.option("--encoding", metavar="NAME", help="With --draft: the code page of files that are not UTF-8.")
@options.out
@click.option("--force", is_flag=True, help="Replace an existing package.")
@options.strict
@options.for_output
def pack(files: tuple[Path, ...], draft: bool, encoding: str | None, **given: Any) -> None:
    """Make an FD package from SPSS, Stata, SAS, R, Excel or CSV files."""
    with exit_if_cannot_run(given["as_json"], given["lang"]):
        _check_pack_arguments(files, draft, encoding, given)
        if draft:
            _print_draft(files, given["lang"], given["hide_values"], encoding)
    run_verb(fd2avid.pack, study=files[0], **given)


def _check_pack_arguments(files: tuple[Path, ...], draft: bool, encoding: str | None, given: dict[str, Any]) -> None:
    if draft and (given["as_json"] or given["report"] or given["out"] != Path()):
        raise CannotRun(
            "--draft prints the study file, and takes no -o, --json or --report. Save it with: > study.toml",
            "--draft udskriver studiefilen og kan ikke bruges med -o, --json eller --report. Gem den med: > study.toml",
        )
    if encoding and not draft:
        raise CannotRun(
            '--encoding is for --draft. In the study file, write it under [[data_set]], as in: encoding = "cp1252"',
            '--encoding hører til --draft. Skriv det under [[data_set]] i studiefilen som i: encoding = "cp1252"',
        )
    if not draft and len(files) != 1:
        raise CannotRun(
            "Give one study file. To make one, run: fd2avid pack --draft FILE... > study.toml",
            "Angiv én studiefil. Dan en med: fd2avid pack --draft FIL... > study.toml",
        )


def _print_draft(files: tuple[Path, ...], lang: Language, hide_values: bool, encoding: str | None) -> NoReturn:
    """Print a study file. Errors go to standard error, since the output is likely to be a file."""
    from fd2avid.verbs.pack_draft import draft_study

    draft = draft_study(files, lang, hide_values, encoding)
    click.echo(draft.text, nl=False)
    for error in draft.errors:
        place = f"{error.file}:{error.line}" if error.line else error.file
        click.echo(f"fd2avid: {place}: {error.text(lang)} [{error.clause} {error.rule}]", err=True)
    raise click.exceptions.Exit(exit_status.AT_FAULT if draft.errors else exit_status.FINE)


@main.command(epilog=examples("serve", "serve afleveringer --port 8128 --no-browser"))
@click.argument("folder", type=PATH, default=".")
@click.option(
    "--port", type=click.IntRange(0, 65535), default=0, metavar="N", help="Default: 0, which is any free one."
)
@click.option("--no-browser", is_flag=True, help="Only print the address.")
@options.lang
def serve(folder: Path, port: int, no_browser: bool, lang: Language) -> None:
    """Do the work on FOLDER in a browser, on this computer alone."""
    from fd2avid.web.server import serve

    tune_server()
    with exit_if_cannot_run(as_json=False, lang=lang):
        serve(folder, port, open_browser=not no_browser, language=lang)


@main.command(epilog=examples("rules", "rules year-not-first --lang da", "rules 9.G.1"))
@click.argument("rule", required=False)
@options.lang
@options.as_json
@click.option("--markdown", is_flag=True, help="Print the reference page.")
def rules(rule: str | None, lang: Language, as_json: bool, markdown: bool) -> None:
    """Explain the rules: all, or those of a name or a clause."""
    matches = reference.matching(rule or "")
    if matches is None:
        reason = Wording(
            f"No rule or clause matches {rule!r}. 'fd2avid rules' lists them all.",
            f"Ingen regel og intet punkt svarer til {rule!r}. 'fd2avid rules' viser dem alle.",
        )
        raise WrongCall(reason)
    if as_json:
        echo(json.dumps({"rules": [reference.to_json(match, lang) for match in matches]}))
    elif not matches:
        echo(Words(lang)("no rule").format(clause=rule))
    elif markdown:
        click.echo(reference.markdown(matches, lang), nl=False)
    else:
        for match in matches:
            echo(reference.for_terminal(match, lang))


@main.group(epilog=examples("schemas import Schemas.zip", "schemas status"))
def schemas() -> None:
    """Import the archive's schemas, or see which are in use."""


@schemas.command("import", epilog=examples("schemas import Schemas.zip", "schemas import AVID.SA.18005.1"))
@click.argument("source", type=PATH)
@options.lang
@options.as_json
def import_(source: Path, lang: Language, as_json: bool) -> None:
    """Store the official schemas from a folder, a zip file or any accepted AVID."""
    from fd2avid.order.schemas import import_schemas

    with exit_if_cannot_run(as_json, lang):
        _show_schemas(import_schemas(source), "Imported", lang, as_json)


@schemas.command()
@options.schemas
@options.lang
@options.as_json
def status(schemas: Path | None, lang: Language, as_json: bool) -> None:
    """Say which set of schemas is in use."""
    from fd2avid.order.schemas import schemas_in_use

    with exit_if_cannot_run(as_json, lang):
        _show_schemas(schemas_in_use(schemas), "In use", lang, as_json)


def _show_schemas(schema_set: "SchemaSet", heading: str, lang: Language, as_json: bool) -> None:
    """Print which set of schemas it is, where it lies, and a warning if it is not the official one."""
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
