"""The first and the last of each column's dates, times or time stamps.

Within one time zone their order is that of their texts. So polars finds the extremes of each zone, and only those few
are compared as moments. A value without a zone counts as UTC.
"""

import re
from datetime import date
from decimal import Decimal

import polars as pl

from fd2avid.formats.codebook.sums import Values
from fd2avid.model.patterns import LIKE_A_DAY

_ZONE = "Z|[+-][0-9]{2}:[0-9]{2}"
_PARTS = re.compile(
    f"(?P<day>{LIKE_A_DAY})?T?"
    r"(?P<clock>[0-9]{2}:[0-9]{2}:[0-9]{2})?(?P<fraction>\.[0-9]+)?"
    r"(?:Z|(?P<sign>[+-])(?P<offset>[0-9]{2}:[0-9]{2}))?"
)


def extremes_in(values: Values) -> pl.DataFrame:
    """`column`, with the `first` and the `last` value of each zone. All the values must be of their column's type."""
    zone = pl.col("text").str.tail(len("+01:00")).str.extract(f"({_ZONE})$").fill_null("")
    has_zones = values["text"].str.contains(f"(?:{_ZONE})$").any()  # For speed: conversion never writes one.
    zoned = values.with_columns(zone=zone if has_zones else pl.lit(""))
    local = pl.col("text").str.strip_suffix(pl.col("zone")) if has_zones else pl.col("text")
    extremes = zoned.group_by("column", "zone").agg(first=local.min(), last=local.max())
    return extremes.select("column", pl.col("first") + pl.col("zone"), pl.col("last") + pl.col("zone"))


class Periods:
    """Those of one table."""

    def __init__(self) -> None:
        self.by_column: dict[int, tuple[str, str]] = {}
        """The first and the last value of each column that has any."""

    def add(self, extremes: pl.DataFrame) -> None:
        for column, first, last in extremes.iter_rows():
            candidates = sorted({first, last, *self.by_column.get(column, ())}, key=_order_in_time)
            self.by_column[column] = (candidates[0], candidates[-1])


def _order_in_time(text: str) -> tuple[int, Decimal, str]:
    """The whole seconds in UTC, the fraction, and for two spellings of one moment the text."""
    parts = _PARTS.fullmatch(text)
    assert parts
    seconds = _seconds(parts["clock"] or "00:00:00")
    if parts["day"]:
        seconds += date.fromisoformat(parts["day"]).toordinal() * _seconds("24:00:00")
    if parts["offset"]:
        offset = _seconds(parts["offset"] + ":00")
        seconds += offset if parts["sign"] == "-" else -offset
    return seconds, Decimal(parts["fraction"] or 0), text


def _seconds(clock: str) -> int:
    hours, minutes, seconds = map(int, clock.split(":"))
    return (hours * 60 + minutes) * 60 + seconds
