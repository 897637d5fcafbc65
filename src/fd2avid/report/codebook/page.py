"""A codebook as a page. It has no script and no date, so the same AVID gives the same bytes."""

from collections.abc import Iterator
from functools import partial
from math import ceil

from fd2avid import __version__
from fd2avid.findings.wording import Language
from fd2avid.report.codebook.book import Codebook
from fd2avid.report.codebook.histogram import draw
from fd2avid.report.codebook.words import CodebookWords
from fd2avid.report.templates import new_environment


def render(book: Codebook, language: Language) -> Iterator[str]:
    """The page, a little at a time."""
    say = CodebookWords(language)
    environment = new_environment(say.common)
    environment.globals |= {"say": say, "draw": partial(draw, say=say), "bar_length": _bar_length}
    page = environment.get_template("codebook/page.html")
    return page.generate(book=book, diagram=book.diagram, version=__version__)


def _bar_length(count: int, highest_count: int) -> float:
    """In per cent of the longest bar."""
    return ceil(1000 * count / highest_count) / 10
