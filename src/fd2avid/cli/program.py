"""The process around a command: its streams, its signals, its last errors and its exit."""

import gc
import io
import os
import signal
import sys
import time
from contextlib import suppress
from types import FrameType

import click

from fd2avid.cli import wrong_calls
from fd2avid.cli.commands import main
from fd2avid.cli.options import language_asked_for
from fd2avid.cli.tuning import tune_process
from fd2avid.findings import exit_status
from fd2avid.findings.errors import CannotRun, out_of_memory, system_failures
from fd2avid.findings.printable import visible
from fd2avid.report.words import Words
from fd2avid.storage.interrupts import STOPPING_SIGNALS, interrupts_watched
from fd2avid.storage.requirements import is_short_of_memory

_SHELL_COMPLETION = "_FD2AVID_COMPLETE"  # A shell sets it, to ask click for the words that fit.
_SECONDS_TO_CLEAR_UP = 5
"""How long further signals are ignored after the first. People press Ctrl-C twice, and shells pass one on."""


def run() -> None:
    """The program `fd2avid`: run the command that `sys.argv` names, and exit with its status."""
    _set_encoding_of_output()
    _stop_as_for_ctrl_c()
    tune_process()
    status = _run_command()
    _ignore_stopping_signals()
    _drop_output_that_cannot_be_written()
    gc.freeze()  # For speed: it spares a last sweep through every module, which is 7% of a small run.
    sys.exit(status)


def _set_encoding_of_output() -> None:
    """Write UTF-8 to a file or a pipe. Windows would give it a code page, which lacks most letters."""
    chosen_by_user = os.environ.get("PYTHONIOENCODING", "").partition(":")[0]  # As in cp850:replace
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            encoding = stream.encoding if stream.isatty() else chosen_by_user or "utf-8"
            stream.reconfigure(encoding=encoding, errors="backslashreplace")


def _stop_as_for_ctrl_c() -> None:
    """Clear up after any signal that asks us to stop. One that is ignored, as under `nohup`, stays so."""
    deaf_until = time.monotonic()

    def interrupt(_number: int, _frame: FrameType | None) -> None:
        nonlocal deaf_until
        if time.monotonic() >= deaf_until:
            deaf_until = time.monotonic() + _SECONDS_TO_CLEAR_UP
            raise KeyboardInterrupt

    for number in STOPPING_SIGNALS:
        if signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, interrupt)


def _ignore_stopping_signals() -> None:
    """Ignore Ctrl-C and the like once the command has ended, since they could only spoil its exit status."""
    for number in STOPPING_SIGNALS:
        signal.signal(number, signal.SIG_IGN)


def _run_command() -> int | None:
    """The command's exit status. None, from a command that gives none, counts as 0."""
    arguments = command_arguments()
    words = Words(language_asked_for(arguments))
    try:
        with interrupts_watched(), system_failures():
            return _call_click(arguments)
    except click.ClickException as error:
        with suppress(OSError):
            if words.language == "da" and isinstance(error, click.UsageError) and not _is_help(error):
                click.echo(wrong_calls.in_danish(error), err=True)
            else:
                error.show()
        return error.exit_code
    except (click.Abort, KeyboardInterrupt):
        _say_last_words(words("interrupted"))
        return exit_status.INTERRUPTED
    except CannotRun as error:
        _say_last_words(visible(error.text(words.language)))
        return exit_status.CANNOT_RUN
    except SystemExit:
        raise
    except BaseException as error:  # A panic in polars is not an Exception.
        if os.environ.get("FD2AVID_DEBUG"):
            raise
        if is_short_of_memory():
            _say_last_words(out_of_memory().text(words.language))
        else:
            _say_last_words(words("internal error").format(name=type(error).__name__))
        return exit_status.CANNOT_RUN


def _call_click(arguments: list[str]) -> int | None:
    try:
        status: int | None = main(
            arguments,
            prog_name="fd2avid",
            standalone_mode=False,  # click returns the status and raises its errors, where it would otherwise exit.
            # On Windows click would read each argument as a pattern, and `Aflevering [2024]` as `Aflevering 2`.
            windows_expand_args=False,
        )
    except SystemExit:
        if _SHELL_COMPLETION in os.environ:
            raise
        # Else click exits only after a closed pipe, with status 1, which would say that the package is at fault.
        raise CannotRun(
            "The output was closed before all of it was written.", "Uddata blev lukket, før alt var skrevet."
        ) from None
    return status


def _say_last_words(text: str) -> None:
    with suppress(OSError):  # Standard error may be closed or full too. The exit status still tells.
        click.echo(f"fd2avid: {text}", err=True)


def _drop_output_that_cannot_be_written() -> None:
    """Discard output that is stuck. Python would try once more as it exits, and replace the status with 120."""
    for stream in filter(None, (sys.__stdout__, sys.__stderr__)):
        try:
            stream.flush()
        except OSError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def _is_help(error: click.UsageError) -> bool:
    """Whether the error is only the help, which click raises if a command is called with no arguments at all."""
    return isinstance(error, click.exceptions.NoArgsIsHelpError)


def command_arguments() -> list[str]:
    """The command line, with `~` as the home folder. Windows' shells leave that to the program."""
    arguments = sys.argv[1:]
    if sys.platform != "win32":
        return arguments
    return [os.path.expanduser(word) if _starts_at_home(word) else word for word in arguments]


def _starts_at_home(word: str) -> bool:
    return word == "~" or word.startswith(("~/", "~\\"))
