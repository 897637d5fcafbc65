"""Running a verb for a command: its progress bar, its printed result, its report and its exit status.

For speed, rich and the HTML report are imported only when needed. Each takes 40 ms, a tenth of a small run.
"""

import json
import os
import re
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NoReturn

import click

from fd2avid.findings import exit_status
from fd2avid.findings.errors import CannotRun, system_failures
from fd2avid.findings.printable import visible
from fd2avid.findings.results import BatchResult, Result
from fd2avid.findings.wording import Language, Wording
from fd2avid.model.arguments import Progress
from fd2avid.report.terminal import Terminal
from fd2avid.report.words import Words
from fd2avid.storage.interrupts import interrupts_watched
from fd2avid.storage.system import write_whole

_HTML_SUFFIXES = (".html", ".htm")
_MEDIUM_NAME = re.compile(r"AVID\.\w+\.[0-9]+\.[0-9]+")  # AVID.SA.18999.1
_FOR_THE_DEPOSITOR = Wording("Report for the depositor", "Rapport til den, der afleverer")


def run_verb(
    verb: Callable[..., Result | BatchResult],
    *,
    as_json: bool,
    report: Path | None,
    lang: Language,
    everything: bool,
    quiet: bool,
    depositor_report: Path | None = None,
    **arguments: Any,
) -> NoReturn:
    """Call `verb` with `arguments`, show its result as the other options say, and end the command with its status."""
    with exit_if_cannot_run(as_json, lang):
        _check_report_paths(report, depositor_report)
        with interrupts_watched(), _progress_bar(wanted=sys.stderr.isatty() and not quiet) as progress:
            result = verb(progress=progress, **arguments)

    words = Words(lang)
    try:
        if as_json:
            click.echo(json.dumps(result.to_json(lang)))
        else:
            terminal = Terminal(
                words, quiet=quiet, everything=everything, wrap=sys.stdout.isatty() or "COLUMNS" in os.environ
            )
            lines = list(terminal.lines(verb.__name__, result))
            if lines:
                echo("\n".join(lines))
    finally:  # The report is wanted also if no one reads the output any longer.
        if report:
            _write_report(report, verb.__name__, result, words)
        if depositor_report and isinstance(result, Result):
            _write_depositor_report(depositor_report, result, words)
    if depositor_report and not (as_json or quiet):
        echo(f"  {_FOR_THE_DEPOSITOR.text(lang)}: {visible(str(depositor_report))}")
    raise click.exceptions.Exit(_exit_status(result))


@contextmanager
def exit_if_cannot_run(as_json: bool, lang: Language) -> Iterator[None]:
    """If the work within cannot take place, print the reason and end the command with status 2."""
    try:
        with system_failures():
            yield
    except CannotRun as error:
        reason = visible(str(error))
        if as_json:
            click.echo(json.dumps({"ok": False, "output": None, "findings": [], "error": reason}))
        click.echo(f"fd2avid: {visible(error.text(lang))}", err=True)
        raise click.exceptions.Exit(exit_status.CANNOT_RUN) from None


def echo(text: str) -> None:
    """Print a text that may have colours. They are kept only on a terminal, and only if `NO_COLOR` is not set."""
    click.echo(text, color=False if os.environ.get("NO_COLOR") else None)


def _check_report_paths(report: Path | None, depositor_report: Path | None) -> None:
    paths = [path for path in (report, depositor_report) if path]
    for path in paths:
        _check_report_path(path)
    # Windows and macOS take names that differ only in case for one file.
    if len({str(path.resolve()).lower() for path in paths}) < len(paths):
        raise CannotRun(
            f"Both reports would be written to {report}. Give each its own name.",
            f"Begge rapporter ville blive skrevet til {report}. Giv dem hver sit navn.",
        )


def _check_report_path(report: Path) -> None:
    """Refuse, before any work is done, a report that would spoil a package or replace some other file."""
    for folder in report.resolve().parents:
        is_package = (folder / "Indices").is_dir() or _MEDIUM_NAME.fullmatch(folder.name)
        if is_package:
            raise CannotRun(
                f"The report would be written inside the package {folder}. Choose another place.",
                f"Rapporten ville blive skrevet inde i pakken {folder}. Vælg et andet sted.",
            )
    if report.exists() and report.suffix.lower() not in _HTML_SUFFIXES:
        raise CannotRun(
            f"{report} exists and is no HTML file, so the report will not replace it.",
            f"{report} findes og er ikke en HTML-fil, så rapporten erstatter den ikke.",
        )


@contextmanager
def _progress_bar(wanted: bool) -> Iterator[Progress | None]:
    """Show a bar on standard error, and give the function that moves it."""
    if not wanted:
        yield None
        return
    from rich import console, progress

    with progress.Progress(
        progress.BarColumn(),
        progress.DownloadColumn(),
        progress.TransferSpeedColumn(),
        progress.TimeRemainingColumn(),
        console=console.Console(stderr=True),
        transient=True,
    ) as bar:
        task = bar.add_task("", total=None)

        def move(bytes_read: int, bytes_in_all: int) -> None:
            bar.update(task, completed=bytes_read, total=bytes_in_all)

        yield move


def _write_report(path: Path, verb: str, result: Result | BatchResult, words: Words) -> None:
    from fd2avid.report.html import render

    _write_page(path, render(verb, result, words), words)


def _write_depositor_report(path: Path, result: Result, words: Words) -> None:
    from fd2avid.report.depositor import render

    _write_page(path, render(result, words.language), words)


def _write_page(path: Path, page: str, words: Words) -> None:
    # Any JSON has been printed, and there must be only one object.
    with exit_if_cannot_run(as_json=False, lang=words.language):
        write_whole(path, page)
    if path.suffix.lower() not in _HTML_SUFFIXES:
        click.echo("fd2avid: " + words("is HTML").format(path=visible(str(path))), err=True)


def _exit_status(result: Result | BatchResult) -> int:
    if isinstance(result, BatchResult):
        return result.exit_status
    return exit_status.FINE if result.ok else exit_status.AT_FAULT
