"""The command `pack`, which with `--draft` prints a study file in place of packing one."""

from pathlib import Path
from typing import Any, NoReturn

import click

import fd2avid
from fd2avid.cli import options
from fd2avid.cli.options import PATH, examples
from fd2avid.cli.output import exit_if_cannot_run, run_verb
from fd2avid.findings import exit_status
from fd2avid.findings.errors import CannotRun
from fd2avid.findings.wording import Language


@click.command(epilog=examples("pack --draft svar.sav protokol.pdf > study.toml", "pack study.toml -o out"))
@click.argument("files", metavar="STUDY | --draft FILE...", type=PATH, nargs=-1)
@click.option("--draft", is_flag=True, help="Print a study file for these data files and documents, to be filled in.")
@options.out
@click.option("--force", is_flag=True, help="Replace an existing package.")
@options.strict
@options.for_output
def pack(files: tuple[Path, ...], draft: bool, **given: Any) -> None:
    """Make an FD package from SPSS, Stata, SAS, Excel or CSV files."""
    with exit_if_cannot_run(given["as_json"], given["lang"]):
        _check_call(files, draft, given)
        if draft:
            _print_draft(files, given["lang"], given["hide_values"])
    run_verb(fd2avid.pack, study=files[0], **given)


def _check_call(files: tuple[Path, ...], draft: bool, given: dict[str, Any]) -> None:
    if draft and (given["as_json"] or given["report"] or given["out"] != Path()):
        raise CannotRun(
            "--draft prints the study file, and takes no -o, --json or --report. Save it with: > study.toml",
            "--draft udskriver studiefilen og kan ikke bruges med -o, --json eller --report. Gem den med: > study.toml",
        )
    if not draft and len(files) != 1:
        raise CannotRun(
            "Give one study file. To make one, run: fd2avid pack --draft FILE... > study.toml",
            "Angiv én studiefil. Dan en med: fd2avid pack --draft FIL... > study.toml",
        )


def _print_draft(files: tuple[Path, ...], lang: Language, hide_values: bool) -> NoReturn:
    """Errors go to standard error, since the output is likely to be a file."""
    from fd2avid.verbs.pack_draft import draft_study

    draft = draft_study(files, lang, hide_values)
    click.echo(draft.text, nl=False)
    for error in draft.errors:
        place = f"{error.file}:{error.line}" if error.line else error.file
        click.echo(f"fd2avid: {place}: {error.text(lang)} [{error.clause} {error.rule}]", err=True)
    raise click.exceptions.Exit(exit_status.AT_FAULT if draft.errors else exit_status.FINE)
