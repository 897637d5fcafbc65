"""The options that say how a result is shown, and showing it."""

import json
import locale
import os
import re
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from fd2avid.findings.errors import CannotRun, system_failures
from fd2avid.model.arguments import Progress

if TYPE_CHECKING:
    from fd2avid.findings.results import BatchResult, Result
    from fd2avid.findings.rules import Language

Command = Callable[..., Any]


def locale_language() -> str:
    named = next(filter(None, map(os.environ.get, ("LC_ALL", "LC_MESSAGES", "LANG"))), None)
    if not named and sys.platform == "win32":
        named = locale.getlocale()[0]
    return "da" if (named or "").lower().replace(".", "_").partition("_")[0] in ("da", "danish") else "en"


language_option = click.option(
    "--lang",
    type=click.Choice(["da", "en"]),
    default=locale_language,
    help="Danish or English. Default: by the locale.",
)
json_option = click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")


def together(*options: Callable[[Command], Command]) -> Callable[[Command], Command]:
    def apply(command: Command) -> Command:
        for option in reversed(options):
            command = option(command)
        return command

    return apply


def echo(text: str) -> None:
    click.echo(text, color=False if os.environ.get("NO_COLOR") else None)


@contextmanager
def exit_if_cannot_run(as_json: bool = False) -> Iterator[None]:
    from fd2avid.findings.printable import visible

    try:
        with system_failures():
            yield
    except CannotRun as error:
        if as_json:
            click.echo(json.dumps({"ok": False, "output": None, "findings": [], "error": visible(str(error))}))
        click.echo(f"fd2avid: {visible(str(error))}", err=True)
        raise click.exceptions.Exit(2) from None


def judging(verb: "Callable[..., Result | BatchResult]") -> Command:
    """Give a command the options for output, run it with a progress bar, show its result and set the exit status."""

    @together(
        click.option("--hide-values", is_flag=True, help="Keep cell values out of all output."),
        json_option,
        click.option("--report", type=click.Path(dir_okay=False, path_type=Path), help="Also write an HTML report."),
        language_option,
        click.option("--all", "everything", is_flag=True, help="Print every finding, however many are alike."),
        click.option("-q", "--quiet", is_flag=True, help="Print only errors and differences."),
    )
    @wraps(verb)
    def command(
        as_json: bool, report: Path | None, lang: "Language", everything: bool, quiet: bool, **given: Any
    ) -> None:
        from fd2avid.report.terminal import Terminal
        from fd2avid.report.words import Words

        words = Words(lang)
        with exit_if_cannot_run(as_json):
            if report:
                _check_report_path(report)
            with _progress(sys.stderr.isatty() and not quiet) as progress:
                result = verb(progress=progress, **given)
        if as_json:
            click.echo(json.dumps(result.to_json(lang)))
        else:
            terminal = Terminal(words, quiet=quiet, everything=everything, wrap=sys.stdout.isatty())
            if lines := list(terminal.lines(verb.__name__, result)):
                echo("\n".join(lines))
        if report:
            from fd2avid.report.html import render

            with exit_if_cannot_run():
                _write_report(report, render(verb.__name__, result, words))
        raise click.exceptions.Exit(getattr(result, "exit_status", int(not result.ok)))

    return command


def _check_report_path(report: Path) -> None:
    for folder in report.resolve().parents:
        if (folder / "Indices").is_dir() or re.fullmatch(r"AVID\.\w+\.[0-9]+\.[0-9]+", folder.name):
            raise CannotRun(f"The report would be written inside the package {folder}. Choose another place.")
    if report.exists() and report.suffix.lower() not in (".html", ".htm"):
        raise CannotRun(f"{report} exists and is no HTML file, so the report will not replace it.")


def _write_report(path: Path, page: str) -> None:
    from fd2avid.storage import system

    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.draft")
    try:
        draft.write_text(page, encoding="utf-8")
        system.rename(draft, path)
    finally:
        system.remove_file(draft)


@contextmanager
def _progress(wanted: bool) -> Iterator[Progress | None]:
    if not wanted:
        yield None
        return
    from rich import console, progress

    columns: Sequence[progress.ProgressColumn] = (
        progress.BarColumn(),
        progress.DownloadColumn(),
        progress.TransferSpeedColumn(),
        progress.TimeRemainingColumn(),
    )
    with progress.Progress(*columns, console=console.Console(stderr=True), transient=True) as bar:
        task = bar.add_task("", total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)
