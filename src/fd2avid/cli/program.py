"""The command line only parses and prints. Exit status: 0 fine, 1 at fault or different, 2 could not run."""

import gc
import io
import os
import signal
import sys

import click

from fd2avid.cli.commands import main
from fd2avid.cli.tuning import tune_process

INTERRUPTED = 130


def _arguments() -> list[str]:
    """Windows' shells leave `~` to the program."""
    if sys.platform != "win32":
        return sys.argv[1:]
    return [os.path.expanduser(word) if word[:2] in ("~", "~/", "~\\") else word for word in sys.argv[1:]]


def run() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Windows gives a file or a pipe its code page, which lacks most letters.
            is_chosen = stream.isatty() or os.environ.get("PYTHONIOENCODING")
            stream.reconfigure(encoding=None if is_chosen else "utf-8", errors="backslashreplace")
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # Clear up as for Ctrl-C.
    tune_process()
    try:
        # On Windows click would read each argument as a pattern, and `Aflevering [2024]` as `Aflevering 2`.
        status = main(_arguments(), prog_name="fd2avid", standalone_mode=False, windows_expand_args=False)
    except click.ClickException as error:
        error.show()
        status = error.exit_code
    except click.Abort:
        click.echo("fd2avid: interrupted. What was delivered is whole; run the command again to finish.", err=True)
        status = INTERRUPTED
    except SystemExit:
        raise
    except BaseException as error:  # A panic in polars is not an Exception.
        if os.environ.get("FD2AVID_DEBUG"):
            raise
        click.echo(f"fd2avid: internal error ({type(error).__name__}). Set FD2AVID_DEBUG=1 to see where.", err=True)
        status = 2
    gc.freeze()  # Spares a last sweep through every imported module.
    sys.exit(status)
