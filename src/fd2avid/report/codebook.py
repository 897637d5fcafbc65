"""A codebook as plain values, and as a page. `formats/codebook/` counts the data, and decides what may be shown.

The page has no script and no date, so the same AVID gives the same bytes. codebook.html is its outline,
parts/variable.html is one variable, and parts/codebook.css adds to the report's styles.
"""

from collections.abc import Iterator
from decimal import Decimal
from enum import Enum
from functools import partial
from math import ceil
from typing import NamedTuple

from fd2avid import __version__
from fd2avid.findings.wording import Language, Wording
from fd2avid.model.kinds import Kind
from fd2avid.model.study import Study
from fd2avid.report.diagram import Diagram
from fd2avid.report.templates import new_environment
from fd2avid.report.words import Words

_PHRASES = {
    # The top of the page
    "Codebook": Wording("Codebook", "Kodebog"),
    "Created by": Wording("Created by", "Skabt af"),
    "Period": Wording("Period", "Periode"),
    "Purpose": Wording("Purpose", "Formål"),
    "not anonymous": Wording("This codebook is not anonymous.", "Denne kodebog er ikke anonym."),
    "access": Wording(
        "A small count or an extreme value can point to a person, so it falls under the same access rules as the data.",
        "Et lille antal eller en yderværdi kan udpege en person, så den er omfattet af samme adgangsregler som data.",
    ),
    "values hidden": Wording(
        "Extremes, dates, histograms and codes without a label are left out of this copy.",
        "Yderværdier, datoer, histogrammer og koder uden beskrivelse er udeladt af dette eksemplar.",
    ),
    "Contents": Wording("Contents", "Indhold"),
    "how to read": Wording(
        "An empty cell (NULL) has no value. A cell that is coded as missing has a code that says why, such as 9 for "
        "“not stated”. Only valid values go into means, extremes and histograms. A share is of all rows.",
        "En tom celle (NULL) har ingen værdi. En celle, der er kodet som manglende, har en kode for grunden, fx 9 "
        "for »uoplyst«. Kun gyldige værdier indgår i gennemsnit, yderværdier og histogrammer. En andel er af "
        "alle rækker.",
    ),
    "Show the variables": Wording("Show the variables", "Vis variablene"),
    "Written by": Wording("Made by", "Dannet af"),
    # What is counted. The key of a plural ends in `s`.
    "row": Wording("row", "række"),
    "rows": Wording("rows", "rækker"),
    "variable": Wording("variable", "variabel"),
    "variables": Wording("variables", "variable"),
    "code": Wording("code", "kode"),
    "codes": Wording("codes", "koder"),
    "character": Wording("character", "tegn"),
    "characters": Wording("characters", "tegn"),
    # The data types, by the names in `Kind`
    "TEXT": Wording("Text", "Tekst"),
    "INTEGER": Wording("Integer", "Heltal"),
    "DECIMAL": Wording("Decimal number", "Decimaltal"),
    "DATE": Wording("Date", "Dato"),
    "TIME": Wording("Time", "Tidspunkt"),
    "TIMESTAMP": Wording("Date and time", "Dato og tidspunkt"),
    # A variable's figures
    "decimal mark": Wording(".", ","),
    "per cent": Wording("%", "\N{NO-BREAK SPACE}%"),
    "Valid": Wording("Valid", "Gyldige"),
    "NULL": Wording("Empty (NULL)", "Tomme (NULL)"),
    "Coded as missing": Wording("Coded as missing", "Kodet som manglende"),
    "Not of the type": Wording("Not of the type", "Ikke af datatypen"),
    "Least": Wording("Least", "Mindste"),
    "Mean": Wording("Mean", "Gennemsnit"),
    "Greatest": Wording("Greatest", "Største"),
    "First": Wording("First", "Første"),
    "Last": Wording("Last", "Sidste"),
    "Length": Wording("Length", "Længde"),
    "withheld free text": Wording("Free text is not quoted.", "Fritekst gengives ikke."),
    "withheld key": Wording("A key. Its values are not quoted.", "En nøgle. Dens værdier gengives ikke."),
    "withheld serial": Wording(
        "A key that numbers the rows. The archive added it.",
        "En nøgle, der nummererer rækkerne. Arkivet tilføjede den.",
    ),
    "withheld CPR numbers": Wording(
        "Values may be CPR numbers, so none is quoted.", "Værdier kan være CPR-numre, så ingen gengives."
    ),
    # Its codes
    "Code": Wording("Code", "Kode"),
    "Label": Wording("Label", "Beskrivelse"),
    "Cells": Wording("Count", "Antal"),
    "Share": Wording("Share", "Andel"),
    "no label": Wording("no label", "ingen beskrivelse"),
    "missing": Wording("missing", "manglende"),
    "other values": Wording("other valid values", "andre gyldige værdier"),
    "other missing codes": Wording("other codes", "andre koder"),
    "whole list": Wording(
        "Only the codes that occur are shown here. The whole list is under",
        "Her vises kun de koder, der forekommer. Hele listen står under",
    ),
    # Its histogram
    "Histogram": Wording("Histogram", "Histogram"),
    "single values": Wording("The number of rows with each value.", "Antal rækker med hver værdi."),
    "steps": Wording(
        "The number of rows in steps of {width}, from {first}. A value on a boundary counts to the right.",
        "Antal rækker i trin på {width}, fra {first}. En værdi på en grænse tælles til højre.",
    ),
    "interval": Wording("{low} to under {high}", "{low} til under {high}"),
}

_PER_MILLE = 1000  # A share is in tenths of a per cent.

# The measures of a histogram, in pixels.
_NARROWEST_BAR = 46
_TALLEST_BAR = 64
_LOWEST_BAR = 2  # So that one value among a million shows.
_TEXT_HEIGHT = 16
_CHARACTER_WIDTH = 7
_LONGEST_LABEL = 30  # Characters. Longer numbers are left to the caption.


class Withheld(Enum):
    """Why a variable's values are not quoted. The value is the key of the phrase that says so."""

    FREE_TEXT = "withheld free text"
    KEY = "withheld key"
    SERIAL = "withheld serial"
    CPR_NUMBERS = "withheld CPR numbers"


class CellCounts(NamedTuple):
    """A variable's cells. Each is counted once, so these add up to the rows."""

    valid: int
    null: int
    missing: int
    """The cells with a user code or a special code."""
    not_of_the_type: int
    """The cells that are not of the variable's type, which only a damaged AVID has."""


class FrequencyRow(NamedTuple):
    code: str
    label: str | None
    cells: int
    is_missing: bool


class FrequencyTable(NamedTuple):
    """A variable's codes, and how many of its cells have none of them."""

    rows: list[FrequencyRow]
    other_valid: int
    other_missing: int
    whole_list_at: int | None
    """The number of the variable, from 0, that has the whole list, if `rows` has only the codes in use."""

    @property
    def highest_count(self) -> int:
        return max(self.other_valid, self.other_missing, *(row.cells for row in self.rows))


class Histogram(NamedTuple):
    edges: list[Decimal]
    """The edges, one more than there are bars. A bar has the values from its edge to just below the next."""
    counts: list[int]
    width: Decimal
    has_single_values: bool
    """Whether each bar is one integer."""


class NumberFigures(NamedTuple):
    """The figures of a variable's valid numbers. What is None is not shown."""

    minimum: Decimal | None
    mean: Decimal | None
    maximum: Decimal | None
    histogram: Histogram | None


class VariableEntry(NamedTuple):
    name: str
    description: str
    kind: Kind
    sql_type: str
    notation: str
    counts: CellCounts
    codes: FrequencyTable | None = None
    numbers: NumberFigures | None = None
    period: tuple[str, str] | None = None
    """The first and the last date, time or time stamp."""
    withheld: Withheld | None = None
    lengths: tuple[int, int] | None = None
    """The lengths of the shortest and the longest valid value, where values are withheld."""


class DataSetChapter(NamedTuple):
    name: str
    description: str
    rows: int
    variables: list[VariableEntry]


class Codebook(NamedTuple):
    """All that a codebook says. A value that may not be quoted is not here."""

    package_id: str
    study: Study
    diagram: Diagram
    data_sets: list[DataSetChapter]
    """The chapters, in the order of the diagram's boxes."""
    hides_values: bool


def render(book: Codebook, language: Language) -> Iterator[str]:
    """The page, a little at a time."""
    say = _CodebookWords(language)
    environment = new_environment(say.common)
    environment.globals |= {"say": say, "draw": partial(_draw, say=say), "bar_length": _bar_length}
    page = environment.get_template("codebook.html")
    return page.generate(book=book, diagram=book.diagram, version=__version__)


class _CodebookWords:
    """The codebook's phrases and figures in one language. `say("Mean")` is the phrase with that key."""

    def __init__(self, language: Language) -> None:
        self._language = language
        self.common = Words(language)
        """What the codebook shares with the report."""

    def __call__(self, key: str) -> str:
        return _PHRASES[key].text(self._language)

    def counted(self, count: int, noun: str) -> str:
        """A count with its noun, such as `1 row` or `1,000 rows`."""
        return f"{self.common.number(count)} {self(noun if count == 1 else noun + 's')}"

    def value(self, number: Decimal) -> str:
        """A number with every digit. Thousands are not grouped, since it may be a year or a postcode."""
        spelt = f"{number if number else number.copy_abs():f}"
        return spelt.replace(".", self("decimal mark"))

    def share(self, count: int, total: int) -> str:
        """A share in per cent. Only none is 0.0, and only all is 100.0."""
        tenths = (2 * _PER_MILLE * count + total) // (2 * total) if total else 0
        sign = ""
        if tenths == 0 and count:
            sign, tenths = "<", 1
        elif tenths == _PER_MILLE and count < total:
            sign, tenths = ">", _PER_MILLE - 1
        return sign + self.value(Decimal(tenths).scaleb(-1)) + self("per cent")

    def lengths(self, shortest: int, longest: int) -> str:
        """A range of lengths, such as `3–12 characters`."""
        start = f"{self.common.number(shortest)}–" if shortest < longest else ""
        return start + self.counted(longest, "character")


class _Bar(NamedTuple):
    x: int
    height: int
    cells: int
    title: str
    """The values that the bar covers."""


class _AxisLabel(NamedTuple):
    x: int
    """The middle of the label."""
    text: str


class _HistogramDrawing(NamedTuple):
    """Where to draw a histogram, in pixels from the top left corner. parts/variable.html does the drawing."""

    bars: list[_Bar]
    labels: list[_AxisLabel]
    caption: str
    width: int
    bar_width: int
    axis_y: int = _TEXT_HEIGHT + _TALLEST_BAR
    height: int = _TALLEST_BAR + 2 * _TEXT_HEIGHT + 4


def _draw(histogram: Histogram, say: _CodebookWords) -> _HistogramDrawing:
    edges = [say.value(edge) for edge in histogram.edges]
    longest = max(map(len, edges))
    label_width = (min(longest, _LONGEST_LABEL) + 1) * _CHARACTER_WIDTH
    margin = label_width // 2
    highest_count = max(histogram.counts)
    bar_width = max(_NARROWEST_BAR, len(say.common.number(highest_count)) * _CHARACTER_WIDTH + 4)

    bars = []
    for number, count in enumerate(histogram.counts):
        height = max(_LOWEST_BAR, round(_TALLEST_BAR * count / highest_count)) if count else 0
        interval = say("interval").format(low=edges[number], high=edges[number + 1])
        title = edges[number] if histogram.has_single_values else interval
        bars.append(_Bar(margin + number * bar_width, height, count, title))

    if histogram.has_single_values:
        labels = [_AxisLabel(bar.x + bar_width // 2, bar.title) for bar in bars]
        caption = say("single values")
    else:
        labels = [_AxisLabel(margin + number * bar_width, edge) for number, edge in enumerate(edges)]
        caption = say("steps").format(width=say.value(histogram.width), first=edges[0])
    with_room = labels[:: ceil(label_width / bar_width)] if longest <= _LONGEST_LABEL else []
    return _HistogramDrawing(bars, with_room, caption, width=len(bars) * bar_width + 2 * margin, bar_width=bar_width)


def _bar_length(count: int, highest_count: int) -> float:
    """The length of a code's bar, in per cent of the longest."""
    return ceil(1000 * count / highest_count) / 10
