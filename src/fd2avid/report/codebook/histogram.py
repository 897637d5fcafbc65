"""Where to draw a histogram. All measures are in pixels, from the top left corner. variable.html does the drawing."""

from math import ceil
from typing import NamedTuple

from fd2avid.report.codebook.book import Histogram
from fd2avid.report.codebook.words import CodebookWords

_NARROWEST_BAR = 46
_TALLEST_BAR = 64
_LOWEST_BAR = 2
"""So that one value among a million shows."""
_TEXT_HEIGHT = 16
_CHARACTER_WIDTH = 7
_LONGEST_LABEL = 30
"""Longer numbers are left to the caption."""


class Bar(NamedTuple):
    x: int
    height: int
    cells: int
    title: str
    """The values that it covers."""


class Label(NamedTuple):
    x: int
    """Its middle."""
    text: str


class Drawing(NamedTuple):
    bars: list[Bar]
    labels: list[Label]
    """Under the axis."""
    caption: str
    width: int
    bar_width: int
    axis_y: int = _TEXT_HEIGHT + _TALLEST_BAR
    height: int = _TALLEST_BAR + 2 * _TEXT_HEIGHT + 4


def draw(histogram: Histogram, say: CodebookWords) -> Drawing:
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
        bars.append(Bar(margin + number * bar_width, height, count, title))

    if histogram.has_single_values:
        labels = [Label(bar.x + bar_width // 2, bar.title) for bar in bars]
        caption = say("single values")
    else:
        labels = [Label(margin + number * bar_width, edge) for number, edge in enumerate(edges)]
        caption = say("steps").format(width=say.value(histogram.width), first=edges[0])
    with_room = labels[:: ceil(label_width / bar_width)] if longest <= _LONGEST_LABEL else []
    return Drawing(bars, with_room, caption, width=len(bars) * bar_width + 2 * margin, bar_width=bar_width)
