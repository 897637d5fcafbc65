"""A mean and a histogram of a column's numbers."""

from collections import Counter
from decimal import ROUND_DOWN, ROUND_FLOOR, ROUND_HALF_UP, Context, Decimal

from fd2avid.formats.codebook.numbers import EXACT, Numbers
from fd2avid.report.codebook.book import Histogram

_MOST_BARS = 13
_ROUND_NUMBERS = (1, 2, 5)
_FEWEST_DECIMALS = 2
_GUARD_DIGITS = 5


def mean_of(numbers: Numbers) -> Decimal:
    """With two decimals, or as many as it takes to show three digits of both the mean and the range."""
    if not numbers.range:
        return numbers.least
    if not numbers.total:
        return Decimal(0)
    size = Context(prec=1, rounding=ROUND_DOWN, Emax=EXACT.Emax, Emin=EXACT.Emin).divide(numbers.total, numbers.count)
    decimals = max(_FEWEST_DECIMALS, 2 - size.adjusted(), 2 - numbers.range.adjusted())
    cutting = EXACT.copy()
    cutting.prec = size.adjusted() + decimals + _GUARD_DIGITS
    cutting.rounding = ROUND_DOWN  # Cut, since rounding twice could round the wrong way.
    mean = cutting.divide(numbers.total, numbers.count)
    rounded = mean.quantize(Decimal(1).scaleb(-decimals, EXACT), ROUND_HALF_UP, EXACT)
    is_exact = EXACT.multiply(rounded, numbers.count) == numbers.total
    return rounded.normalize(EXACT) if is_exact else rounded


def histogram_of(numbers: Numbers, are_whole: bool) -> Histogram | None:
    """Bars of a round width, which start at multiples of it. None if all the values are the same."""
    if not numbers.range:
        return None
    width = _bar_width(numbers, are_whole)
    counts: Counter[int] = Counter()
    first = _bar_of(numbers.least, width)
    for value, count in numbers.grid.items():
        counts[int(EXACT.subtract(_bar_of(value, width), first))] += count
    bars = range(max(counts) + 1)
    edges = [EXACT.multiply(EXACT.add(first, bar), width).normalize(EXACT) for bar in range(len(bars) + 1)]
    return Histogram(edges, [counts[bar] for bar in bars], width, has_single_values=are_whole and width == 1)


def _bar_width(numbers: Numbers, are_whole: bool) -> Decimal:
    """The least round number that needs no more than `_MOST_BARS` bars."""
    power = numbers.range.adjusted() - 1
    if are_whole:
        power = max(power, 0)
    widths = [Decimal(digit).scaleb(power + more, EXACT) for more in (0, 1) for digit in _ROUND_NUMBERS]
    return next(width for width in widths if _bar_count(numbers, width) <= _MOST_BARS)


def _bar_count(numbers: Numbers, width: Decimal) -> Decimal:
    return EXACT.subtract(_bar_of(numbers.greatest, width), _bar_of(numbers.least, width)) + 1


def _bar_of(value: Decimal, width: Decimal) -> Decimal:
    """How many whole widths the value is above zero. The inverse of a round number is exact."""
    digit = int(width.scaleb(-width.adjusted(), EXACT))
    inverse = Decimal(10 // digit).scaleb(-width.adjusted() - 1, EXACT)
    return EXACT.multiply(value, inverse).to_integral_value(ROUND_FLOOR, EXACT)
