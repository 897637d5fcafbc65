"""The options that several commands share. Each is a decorator, and click passes its value by its name."""

import locale
import os
import sys
from collections.abc import Callable
from itertools import pairwise
from pathlib import Path
from typing import Any

import click

from fd2avid.findings.wording import Language

_Command = Callable[..., Any]

PATH = click.Path(path_type=Path)
"""Any path. Whether it exists is for the verb to say, so that the library and the command agree."""
FILE = click.Path(dir_okay=False, path_type=Path)
"""A file that the command writes itself."""

out = click.option("-o", "--out", type=PATH, default=".", metavar="DIR", help="Where to write. Default: here.")
schemas = click.option("--schemas", type=PATH, metavar="DIR", help="The official schemas, if they are not imported.")
strict = click.option("--strict", is_flag=True, help="Treat every warning as an error.")
verify = click.option("--verify", is_flag=True, help="Read the source a second way, and hold every cell against it.")
jobs = click.option(
    "-j", "--jobs", type=click.IntRange(1), metavar="N", help="Packages at a time. Default: one for each core."
)
scheduler = click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster, over shared storage.")
as_json = click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")


def language_asked_for(arguments: list[str]) -> Language:
    """The language of a command line that click could not read, or whose command did not get to its end."""
    words = [word for argument in arguments for word in argument.split("=", 1)]
    given = [value for option, value in pairwise(words) if option == "--lang"]
    if given and given[-1] in ("da", "en"):
        return "da" if given[-1] == "da" else "en"
    return _language_of_locale()


def _language_of_locale() -> Language:
    locale_name = os.environ.get("LC_ALL") or os.environ.get("LC_MESSAGES") or os.environ.get("LANG")
    if not locale_name and sys.platform == "win32":
        locale_name, _encoding = locale.getlocale()
    # Such as `da_DK.UTF-8`, `da.UTF-8`, or on Windows `Danish_Denmark`.
    language, *_ = (locale_name or "").lower().replace(".", "_").split("_")
    return "da" if language in ("da", "danish") else "en"


lang = click.option(
    "--lang",
    type=click.Choice(["da", "en"]),
    default=_language_of_locale,
    help="Danish or English. Default: by the locale.",
)


def _together(*options: Callable[[_Command], _Command]) -> Callable[[_Command], _Command]:
    """One decorator that does what these would do, written one above the other."""

    def add_options(command: _Command) -> _Command:
        for option in reversed(options):
            command = option(command)
        return command

    return add_options


for_converting = _together(
    schemas,
    strict,
    click.option(
        "--decisions", type=PATH, metavar="PATH", help="Follow the archivist's decisions: a file, or a folder of them."
    ),
    click.option("--encoding", metavar="NAME", help="The code page of files that are not UTF-8, such as cp1252."),
    click.option("--serial-keys", is_flag=True, help="Number the rows where a declared key repeats or is missing."),
    click.option("--keep-dangling-keys", is_flag=True, help="Declare foreign keys that the data does not bear out."),
    click.option("--medium-size", metavar="SIZE", help="Spread the tables over media of this size, such as 25GB."),
)
"""The settings of `convert`, `check` and `batch`."""

for_output = _together(
    click.option("--hide-values", is_flag=True, help="Keep cell values out of all output."),
    as_json,
    click.option("--report", type=FILE, help="Also write an HTML report."),
    lang,
    click.option("--all", "everything", is_flag=True, help="Print every finding, however many are alike."),
    click.option("-q", "--quiet", is_flag=True, help="Print only errors and differences."),
)
"""How a result is shown. `output.run_verb` takes these for itself, but hands `--hide-values` on to the verb."""


def examples(*command_lines: str) -> str:
    """The end of a command's help."""
    lines = [f"  fd2avid {line}" for line in command_lines]
    return "\b\nExamples:\n" + "\n".join(lines)  # `\b` keeps click from wrapping the paragraph.
