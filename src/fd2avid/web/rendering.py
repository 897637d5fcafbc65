"""Making a page of a template, and what every page's code needs of its request.

Whatever a template prints is escaped, has its CPR numbers hidden, and has its invisible characters named. A text that
must come back as it is goes through `masked` instead, and an address comes from `link`.
"""

from collections.abc import Hashable, Sequence
from functools import cache
from math import ceil
from typing import Any, Generic, NamedTuple, TypeVar

from flask import abort, g, redirect, request, url_for
from jinja2 import ChoiceLoader, Environment, PackageLoader
from markupsafe import Markup, escape
from werkzeug.wrappers import Response

from fd2avid import __version__
from fd2avid.findings.cpr_numbers import names_without_cpr_numbers
from fd2avid.findings.printable import shown
from fd2avid.findings.rules import CATALOGUE
from fd2avid.findings.wording import Language, Wording
from fd2avid.report.html import environment_for_results, values_for
from fd2avid.report.templates import visible_lines
from fd2avid.report.words import Words
from fd2avid.web.job_program import Work
from fd2avid.web.jobs import Job, Outcome
from fd2avid.web.plain_words import answer_in_words, in_plain_words
from fd2avid.web.runs import Run
from fd2avid.web.site import Site

_Item = TypeVar("_Item")


def site() -> Site:
    own: Site = g.site
    return own


def language() -> Language:
    chosen: Language = g.language
    return chosen


def argument(name: str) -> str:
    """A text in the page's address. If it is not there, neither is the page."""
    return site().masks.unmasked(request.args[name])


def number_argument(name: str, count: int) -> int:
    """The place, from 0, of one of `count` things, which the page's address numbers from 1."""
    number = request.args.get(name, 0, type=int)
    if not 1 <= number <= count:
        abort(404)
    return number - 1


def posted(name: str) -> str:
    """The text of a field of the returned form. Empty if there is none."""
    return site().masks.unmasked(request.form.get(name, ""))


def address(endpoint: str, **arguments: Any) -> str:
    """The address of a page."""
    masks = site().masks
    masked = {name: masks.masked(value) if isinstance(value, str) else value for name, value in arguments.items()}
    return url_for(endpoint, **masked)  # type: ignore[arg-type]


def this_page(**changed: Any) -> str:
    """The address of the page that was asked for, with some arguments changed. None removes one."""
    if request.endpoint is None or request.url_rule is None or "GET" not in (request.url_rule.methods or ()):
        return url_for("home.home", **changed)
    arguments = {name: text for name, text in request.args.items() if not name.startswith("_")}
    return url_for(request.endpoint, **{**arguments, **(request.view_args or {}), **changed})


def go_to(own_address: str) -> Response:
    """The answer to a form that has been dealt with, so that reloading does not send it again."""
    return redirect(own_address, 303)


def begin_reading(kind: str, subject: str, work: Work[Outcome], version: Hashable, title: Wording) -> Job[Outcome]:
    """The job that reads this for the page. It is begun unless this `version` has been read already."""
    return site().jobs.reading(Job(kind, subject, work, title, this_page(), version))


def reading(kind: str, subject: str, work: Work[Outcome], version: Hashable, title: Wording) -> Job[Outcome]:
    """The job of `begin_reading`, after a moment in which a small one ends."""
    job = begin_reading(kind, subject, work, version, title)
    job.wait_if_new()
    return job


def begin_run(run: Run, subject: str, title: Wording, version: Hashable = None) -> Response:
    """Begin a verb, and go to the page that was asked for, which shows how it goes."""
    site().jobs.start(Job(run.verb, subject, run, title, this_page(), version, is_a_run=True))
    return go_to(this_page())


class Paged(NamedTuple, Generic[_Item]):
    """One page of a long list."""

    items: Sequence[_Item]
    start: int
    total: int
    number: int
    page_count: int
    argument: str
    """The name under which the address has the page's number."""


def paged(items: Sequence[_Item], size: int, argument: str = "page", default: int = 1) -> Paged[_Item]:
    """The page that the address asks for, or the nearest that there is."""
    count = max(ceil(len(items) / size), 1)
    number = min(max(request.args.get(argument, default, type=int), 1), count)
    start = (number - 1) * size
    return Paged(items[start : start + size], start, len(items), number, count, argument)


def page(name: str, /, **values: Any) -> str:
    """The page of the template with this name."""
    return environment(language()).get_template(f"{name}.html").render(**values)


@cache
def environment(own_language: Language) -> Environment:
    """The report's Jinja environment, with the pages' templates and functions too."""
    words = Words(own_language)
    own = environment_for_results(words)
    assert own.loader
    own.loader = ChoiceLoader([PackageLoader("fd2avid.web"), own.loader])

    def printed(value: object) -> object:
        if isinstance(value, Wording):
            value = value.text(own_language)
        is_text = isinstance(value, str) and not isinstance(value, Markup)
        return visible_lines(names_without_cpr_numbers(str(value))).replace("<U+000A>", "↵") if is_text else value

    def say(en: str, da: str, **blanks: object) -> str:
        numbers = {name: words.number(blank) for name, blank in blanks.items() if isinstance(blank, int)}
        return Wording(en, da).filled(**blanks | numbers).text(own_language)

    own.finalize = printed
    own.filters |= {
        "masked": lambda text: escape(site().masks.masked(text)),
        "as_it_is": escape,
        "in_words": lambda answer: answer_in_words(answer).text(own_language),
        "plain": lambda findings: tuple(map(in_plain_words, findings)),
        "cut": lambda text, longest: shown(" ".join(text.split()), longest),
        "shape": lambda shape: type(shape).__name__,
    }
    own.globals |= {
        "say": say,
        "site": site,
        "link": lambda endpoint, **arguments: escape(address(endpoint, **arguments)),
        "this_page": lambda **changed: escape(this_page(**changed)),
        "title_of_rule": lambda name: words.title(name) if name in CATALOGUE else name,
        "request": request,
        "values_for": values_for,
        "version": __version__,
    }
    return own
