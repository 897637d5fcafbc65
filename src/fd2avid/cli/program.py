"""The process around a command: its streams, its signals, its last errors and its exit."""

import gc
import io
import os
import signal
import sys

import click

from fd2avid.cli import wrong_calls
from fd2avid.cli.commands import main
from fd2avid.cli.options import language_asked_for
from fd2avid.cli.tuning import tune_process
from fd2avid.findings import exit_status
from fd2avid.report.words import Words


def run() -> None:
    """The program `fd2avid`: run the command that `sys.argv` names, and exit with its status."""
    _set_encoding_of_output()
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # Clear up as for Ctrl-C.
    tune_process()
    status = _run_command()
    gc.freeze()  # For speed: it spares a last sweep through every imported module.
    sys.exit(status)


def _set_encoding_of_output() -> None:
    """Write UTF-8 to a file or a pipe. Windows would give it a code page, which lacks most letters."""
    chosen_by_user = os.environ.get("PYTHONIOENCODING", "").partition(":")[0]  # As in cp850:replace
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            encoding = stream.encoding if stream.isatty() else chosen_by_user or "utf-8"
            stream.reconfigure(encoding=encoding, errors="backslashreplace")


def _run_command() -> int | None:
    """The command's exit status. None, from a command that gives none, counts as 0."""
    arguments = command_arguments()
    words = Words(language_asked_for(arguments))
    try:
        status: int | None = main(
            arguments,
            prog_name="fd2avid",
            standalone_mode=False,  # click returns the status and raises its errors, where it would otherwise exit.
            # On Windows click would read each argument as a pattern, and `Aflevering [2024]` as `Aflevering 2`.
            windows_expand_args=False,
        )
    except click.ClickException as error:
        if words.language == "da" and isinstance(error, click.UsageError) and not _is_help(error):
            click.echo(wrong_calls.in_danish(error), err=True)
        else:
            error.show()
        return error.exit_code
    except click.Abort:
        click.echo(f"fd2avid: {words('interrupted')}", err=True)
        return exit_status.INTERRUPTED
    except SystemExit:
        raise
    except BaseException as error:  # A panic in polars is not an Exception.
        if os.environ.get("FD2AVID_DEBUG"):
            raise
        click.echo("fd2avid: " + words("internal error").format(name=type(error).__name__), err=True)
        return exit_status.CANNOT_RUN
    return status


def _is_help(error: click.UsageError) -> bool:
    """click gives the help as an error, if a command is called with no arguments at all."""
    return isinstance(error, click.exceptions.NoArgsIsHelpError)


def command_arguments() -> list[str]:
    """The command line, with `~` as the home folder. Windows' shells leave that to the program."""
    arguments = sys.argv[1:]
    if sys.platform != "win32":
        return arguments
    return [os.path.expanduser(word) if _starts_at_home(word) else word for word in arguments]


def _starts_at_home(word: str) -> bool:
    return word == "~" or word.startswith(("~/", "~\\"))
