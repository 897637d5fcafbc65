"""A codebook's page, read as a person would."""

from typing import NamedTuple

import lxml.html

import fd2avid


class Entry(NamedTuple):
    """What the page says of one variable."""

    figures: dict
    codes: list
    """Each row's code, label, count and share."""
    bars: list
    """Each bar's values and count."""
    text: str


def words(element):
    return " ".join(" ".join(element.itertext()).split())


def page_of(avid, out, **options):
    result = fd2avid.export(avid, "codebook", out, force=True, **options)
    assert result.ok, result.findings
    return (result.output / "codebook.html").read_text(encoding="utf-8")


def entries_in(page):
    """By the variable's name. Of two with one name, the last is kept."""
    sections = lxml.html.fromstring(page).iter("section")
    return {section.findtext(".//h3"): _entry(section) for section in sections}


def _entry(section):
    return Entry(
        figures={term.text: term.getnext().text for term in section.iter("dt")},
        codes=[tuple(map(words, row[:4])) for row in section.iter("tr") if row[0].tag == "td"],
        bars=[(words(bar.find("title")), words(bar.find(".//text")) or "0") for bar in section.iter("g")],
        text=words(section),
    )
