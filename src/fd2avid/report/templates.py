"""What the templates of every page can use. They are in this folder, and all text in them is escaped."""

from jinja2 import Environment, PackageLoader, StrictUndefined

from fd2avid.findings.printable import visible
from fd2avid.order.sql import bare
from fd2avid.report import diagram
from fd2avid.report.words import Words


def new_environment(words: Words) -> Environment:
    """A Jinja environment with `words`, and the filters `bare`, `shortened`, `number` and `visible`."""
    environment = Environment(
        loader=PackageLoader("fd2avid", "report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters |= {
        "bare": bare,
        "shortened": diagram.shortened,
        "number": words.number,
        "visible": visible_lines,
    }
    environment.globals["words"] = words
    return environment


def visible_lines(value: object) -> str:
    """The value made `visible`, line by line, so that a description keeps its line breaks."""
    return "\n".join(map(visible, str(value).split("\n")))
