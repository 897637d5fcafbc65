"""The forms of integers and decimals (Figures 9.6 and 9.7), and those that a decision on the decimal mark adds.

Numbers are rewritten as text, so that every digit survives. No value is ever a float.
"""

import re

import polars as pl

from fd2avid.findings import rules
from fd2avid.model import patterns
from fd2avid.model.kinds import SPECIAL_CODE, Kind
from fd2avid.model.patterns import FIRST_GROUP, OTHER_MARK, SPACES, grouped_digits
from fd2avid.transform.values.forms import (
    ANYTHING,
    FORBIDDEN_CHARACTER,
    NO_MARK,
    TEXT,
    WORD_FOR_MISSING,
    Form,
    Forms,
    Marking,
)

GROUPED_ONCE = f"[+-]?0*{FIRST_GROUP}[.,][0-9]{{3}}"
"""A number whose mark could group thousands as well as start a fraction. That of 0.125 or 1234.567 could not."""
_GROUPED_IN_ANY_WAY = r"[+-]?[0-9]{1,3}(?:[.,'’\s][0-9]{3})+(?:[.,][0-9]+)?"
_THREE_DIGITS = "[0-9]{3}"
_NOT_THREE_DIGITS = "(?:[0-9]{1,2}|[0-9]{4,})"
_ANY_NUMBER = "[+-]?(?:[0-9]+[.,]?[0-9]*|[.,][0-9]+)"
_UP_TO_400 = "0*(?:[0-9]{1,2}|[1-3][0-9]{2}|400)"
_WITH_EXPONENT = f"{_ANY_NUMBER}[eE][+-]?{_UP_TO_400}"

_WITH_POINT = TEXT.str.replace(",", ".", literal=True)
_WITHOUT_ZERO_FRACTION = TEXT.str.strip_chars_end("0").str.strip_chars_end(".,")


def _tidied(number: pl.Expr) -> pl.Expr:
    """The number without a plus, leading zeros, a bare point or a minus before zero. Its mark must be a point."""
    digits = number.str.strip_chars_start("+-0").str.strip_suffix(".")
    lacks_whole_part = (digits == "") | digits.str.starts_with(".")
    digits = pl.when(lacks_whole_part).then("0" + digits).otherwise(digits)
    is_zero = digits.str.strip_chars("0.") == ""
    is_negative = number.str.starts_with("-") & ~is_zero
    return pl.when(is_negative).then("-" + digits).otherwise(digits)


def _written_out(number: pl.Expr) -> pl.Expr:
    """The number without its exponent: 1.5e-3 becomes 0.0015. The decimal mark must be a point."""
    return number.map_batches(_move_the_point, return_dtype=pl.String)


def _if_whole(number: pl.Expr) -> pl.Expr:
    """A tidy number as an integer, or NULL if it has a fraction."""
    return number.str.extract(r"^(-?[0-9]+)(?:\.0*)?$")


def _move_the_point(numbers: pl.Series) -> pl.Series:
    """The numbers without their exponents. This takes a series, not an expression, to compute each step once."""
    mantissa, exponent = _split(numbers.str.to_lowercase(), "e")
    whole, fraction = _split(mantissa.str.strip_chars_start("+-"), ".")
    parts = pl.DataFrame(
        {
            "is_negative": mantissa.str.starts_with("-"),
            "digits": whole + fraction.fill_null(""),
            "point": whole.str.len_bytes().cast(pl.Int64) + exponent.cast(pl.Int64),  # How many digits precede it.
        }
    )
    digits = pl.col("digits")
    point = pl.col("point")
    # Where the point has moved out of the digits, zeros fill the gap.
    with_zeros_before = digits.str.pad_start(digits.str.len_bytes() + (-point).clip(0), "0")
    parts = parts.with_columns(digits=with_zeros_before.str.pad_end(point.clip(0), "0"), point=point.clip(0))
    sign = pl.when("is_negative").then(pl.lit("-")).otherwise(pl.lit(""))
    untidy = parts.select(text=sign + digits.str.head(point) + "." + digits.str.slice(point))
    return untidy.select(_tidied(TEXT)).to_series()


def _split(texts: pl.Series, mark: str) -> tuple[pl.Series, pl.Series]:
    """What stands before `mark`, and what stands after it. The latter is NULL where there is no mark."""
    before, after = texts.str.split_exact(mark, 1).struct.unnest().get_columns()
    return before, after


WHOLE = Form(patterns.INTEGER, marking=NO_MARK)
"""An integer in its shortest spelling: 45 or -45"""
UNTIDY_INTEGER = Form(r"\+[0-9]+|-?0[0-9]+|-0", _tidied(TEXT))
"""A legal integer that the AVID spells shorter: +45, 007 or -0"""
UNTIDY_DECIMAL = Form(_ANY_NUMBER, _tidied(_WITH_POINT))
"""A legal decimal that the AVID spells otherwise: +1,0 or 007,50 or ,5"""
SPECIAL = Form(SPECIAL_CODE.pattern, marking=NO_MARK)
"""A special code: A or .a"""

_REFUSED = (
    FORBIDDEN_CHARACTER,
    Form(_GROUPED_IN_ANY_WAY, rule=rules.THOUSANDS_MARK),  # 1.234.567,89
    Form(f"{_ANY_NUMBER}[eE][+-]?[0-9]+", rule=rules.EXPONENT_TOO_LARGE),  # 1e999
    Form(r"[a-z_]|\.[A-Z_]", rule=rules.IRREGULAR_SPECIAL_CODE),  # a
)

INTEGER = (
    WHOLE,
    UNTIDY_INTEGER,
    SPECIAL,
    WORD_FOR_MISSING,
    Form(GROUPED_ONCE, rule=rules.THOUSANDS_MARK),  # 25.000
    Form("[+-]?(?:[0-9]+[.,]0*|[.,]0+)", _tidied(_WITHOUT_ZERO_FRACTION), rules.INTEGER_AS_DECIMAL),  # 25,00
    Form(_WITH_EXPONENT, _if_whole(_written_out(_WITH_POINT)), rules.EXPONENT),  # 1e+05
    Form(f"{_ANY_NUMBER}|{_WITH_EXPONENT}", rule=rules.FRACTION_IN_INTEGER),  # 1,5
    *_REFUSED,
    Form(ANYTHING, rule=rules.INVALID_INTEGER),
)

DECIMAL = (
    Form(f"{patterns.INTEGER},{_NOT_THREE_DIGITS}", _WITH_POINT, marking=Marking(",")),  # 23,75
    Form(rf"{patterns.INTEGER}\.{_NOT_THREE_DIGITS}", marking=Marking(".")),  # 23.75
    WHOLE,
    Form(f"{patterns.INTEGER},{_THREE_DIGITS}", _WITH_POINT, marking=Marking(",", has_three_decimals=True)),  # 1,250
    Form(rf"{patterns.INTEGER}\.{_THREE_DIGITS}", marking=Marking(".", has_three_decimals=True)),  # 1.250
    Form("-0[.,]0*[1-9][0-9]*", _WITH_POINT),  # -0,5
    SPECIAL,
    WORD_FOR_MISSING,
    Form("-(?:0+|0*[.,]0+)|[+-]?[0-9]+[.,]", _tidied(_WITH_POINT), rules.IRREGULAR_DECIMAL),  # -0,0 or 5.
    UNTIDY_DECIMAL,
    Form(_WITH_EXPONENT, _written_out(_WITH_POINT), rules.EXPONENT),  # 1.5e-3
    *_REFUSED,
    Form(ANYTHING, rule=rules.INVALID_DECIMAL),
)


def decided_number_forms(kind: Kind, mark: str, undecided: Forms) -> Forms:
    """The forms of a number whose decimal `mark` a decision gives. The other mark or a space groups thousands.

    `undecided` are the type's own forms. A form is decided if the number would be in doubt without the decision: it is
    grouped, or looks as if it were.
    """
    forms_with = _decided_integers if kind is Kind.INTEGER else _decided_decimals
    with_spaces = (form._replace(has_spaces=True) for form in forms_with(mark, SPACES))
    decided = (*forms_with(mark, OTHER_MARK[mark]), *with_spaces)
    # A decimal that either mark could be in must wait until it is known not to be against the decision.
    undoubted = [form for form in undecided.usual if kind is Kind.INTEGER or form.marking in (NO_MARK, Marking(mark))]
    return Forms(usual=(decided[0], *undoubted), all=(*decided, _against_the_decision(mark), *undecided.all))


def _decided_integers(mark: str, group_marks: str) -> tuple[Form, ...]:
    """The forms of integers that the decision adds. The examples are for a decimal comma."""
    grouped = grouped_digits(group_marks)
    whole_part = _tidied(_ungrouped_with_point(mark, group_marks).str.replace(r"\.0*$", ""))
    with_zero_fraction = f"[+-]?(?:{grouped}[{mark}]0*|0*{FIRST_GROUP}[{mark}]000)"
    return (
        Form(f"-?{grouped}", _ungrouped(group_marks), is_decided=True),  # 1.250
        Form(rf"\+{grouped}", _tidied(_ungrouped(group_marks)), is_decided=True),  # +1.250
        Form(with_zero_fraction, whole_part, rules.INTEGER_AS_DECIMAL, is_decided=True),  # 1.250,00 or 25,000
        Form(f"[+-]?(?:{grouped}|[0-9]+)[{mark}][0-9]*[1-9][0-9]*", rule=rules.FRACTION_IN_INTEGER),  # 1,250
    )


def _decided_decimals(mark: str, group_marks: str) -> tuple[Form, ...]:
    """The forms of decimals that the decision adds. The examples are for a decimal comma."""
    grouped = grouped_digits(group_marks)
    plain = _ungrouped_with_point(mark, group_marks)
    in_doubt = f"{grouped}(?:[{mark}][0-9]+)?|{FIRST_GROUP}[{mark}][0-9]{{3}}"
    untidy = f"[+-]?0*{FIRST_GROUP}[{mark}][0-9]{{3}}|[+](?:{in_doubt})"
    return (
        Form(f"-?(?:{in_doubt})", plain, is_decided=True),  # 1.250 or 1.234,5 or 1,250
        Form(untidy, _tidied(plain), is_decided=True),  # +1.250 or 01,250
        Form(f"[+-]?{grouped}[{mark}]", _tidied(plain), rules.IRREGULAR_DECIMAL, is_decided=True),  # 1.250,
    )


def _against_the_decision(mark: str) -> Form:
    """The form of digits and marks, of which one is the other mark, or two are the decimal mark."""
    misplaced = f"(?:[{OTHER_MARK[mark]}]|[{mark}][0-9]*[{mark}])"
    with_a_digit = f"[0-9.,]*(?:[0-9][0-9.,]*{misplaced}|{misplaced}[0-9.,]*[0-9])[0-9.,]*"
    return Form(f"[+-]?{with_a_digit}(?:[eE][+-]?[0-9]+)?", rule=rules.MARK_AGAINST_DECISION)


def _ungrouped(group_marks: str) -> pl.Expr:
    is_one_mark = len(group_marks) == 1
    return TEXT.str.replace_all(group_marks if is_one_mark else f"[{group_marks}]", "", literal=is_one_mark)


def _ungrouped_with_point(mark: str, group_marks: str) -> pl.Expr:
    """The cell without its groups, and with a point for the decimal mark."""
    ungrouped = _ungrouped(group_marks)
    return ungrouped.str.replace(",", ".", literal=True) if mark == "," else ungrouped


def with_point(number: str, mark: str | None) -> str:
    """One number without its groups, and with a point for its decimal mark. Empty if it is against the decision."""
    if mark is None:
        return number.replace(",", ".")
    if OTHER_MARK[mark] in number and not re.fullmatch(
        f"[+-]?{grouped_digits(OTHER_MARK[mark])}(?:[{mark}][0-9]+)?", number
    ):
        return ""
    return number.replace(OTHER_MARK[mark], "").replace(",", ".")
