"""Stata's files as `pack` reads them."""

import re
from collections.abc import Mapping
from datetime import date

from fd2avid.findings import rules
from fd2avid.formats.data_file import Stored
from fd2avid.formats.statistics.input_format import (
    DAY,
    MILLISECOND,
    AddFinding,
    Calendar,
    Display,
    LabelSets,
    StatisticsInput,
)
from fd2avid.model.kinds import Kind

_EPOCH = date(1960, 1, 1)
_PERIOD = re.compile("%-?t(?P<letter>[Cwmqhb])")
"""The display format of a period, for which Schedule 9 has no type."""
_WHAT_A_PERIOD_COUNTS = {
    "C": "millisekunder siden 1960-01-01T00:00:00, skudsekunder medregnet",
    "w": "uger siden første uge i 1960, med 52 uger pr. år",
    "m": "måneder siden januar 1960",
    "q": "kvartaler siden første kvartal 1960",
    "h": "halvår siden første halvår 1960",
    "b": "dage i en særlig forretningskalender",
}


class DtaInput(StatisticsInput):
    """Stata's data files."""

    suffixes = (".dta",)
    parser = "dta"
    layout = "fd2avid.formats.stata.layout:DtaLayout"
    system = "Stata"
    notations: Mapping[Kind, str] = {
        Kind.TEXT: "%{w}s",
        Kind.INTEGER: "%{w}.0f",
        Kind.DECIMAL: "%{w}.{d}f",
        Kind.DATE: "%tdCCYY-NN-DD",
        Kind.TIME: "%tcHH:MM:SS",
        Kind.TIMESTAMP: "%tcCCYY-NN-DD!THH:MM:SS",
    }
    notation_with_fraction = "%tcCCYY-NN-DD!THH:MM:SS.{s}"
    calendars: Mapping[str, Calendar] = {
        "%-?t?d.*": Calendar(Stored.DATE, _EPOCH, DAY),
        r"%-?tc(?:[Hh][Hh]|MM|mm|SS|ss|\.s+|[AaPp]\.?[Mm]\.?|[:._ ]|!.)+": Calendar(Stored.CLOCK, _EPOCH, MILLISECOND),
        "%-?tc.*": Calendar(Stored.TIMESTAMP, _EPOCH, MILLISECOND),
    }
    with_leading_zeros = r"%0[0-9]+\.0f"

    def format_name(self, display_format: str) -> str:
        return display_format  # Stata's have no names, and their case matters.

    def with_labels(self, display: Display, catalog: LabelSets, add_finding: AddFinding) -> Display:
        if display.label_set and not display.labels:
            add_finding(rules.LABELS_NOT_IN_FILE, name=display.label_set)
        return display

    def remark_on(self, display: Display, add_finding: AddFinding) -> str:
        period = _PERIOD.match(display.format)
        if not period:
            return super().remark_on(display, add_finding)
        add_finding(rules.PERIOD_KEPT_AS_NUMBER, format=display.format)
        return f"Tallet er antal {_WHAT_A_PERIOD_COUNTS[period['letter']]} (Stata-format {display.format})."
