"""Integers and decimals (Figures 9.6 and 9.7), handled as text so that every digit survives."""

import polars as pl

from fd2avid.columnar.grid import TEXT
from fd2avid.findings import rules
from fd2avid.model.kinds import SPECIAL_CODE
from fd2avid.transform.values.forms import ANYTHING, FORBIDDEN, MISSING_WORD, Form

_WHOLE, _NOT_THREE = "(?:0|-?[1-9][0-9]*)", "(?:[0-9]{1,2}|[0-9]{4,})"
_MANTISSA = "[+-]?(?:[0-9]+[.,]?[0-9]*|[.,][0-9]+)"
_EXPONENT = _MANTISSA + "[eE][+-]?0*(?:[0-9]{1,2}|[1-3][0-9]{2}|400)"
GROUPED_ONCE = "[+-]?0*[1-9][0-9]{0,2}[.,][0-9]{3}"
"""A number whose mark could group thousands as well as start a fraction. That of 0.125 or 1234.567 could not."""
_POINT = TEXT.str.replace(",", ".", literal=True)


def _tidy(number: pl.Expr) -> pl.Expr:
    """Without a plus, leading zeros, a bare point, or a minus before zero."""
    digits = number.str.strip_chars_start("+-0").str.strip_suffix(".")
    digits = pl.when((digits == "") | digits.str.starts_with(".")).then("0" + digits).otherwise(digits)
    negative = number.str.starts_with("-") & (digits.str.strip_chars("0.") != "")
    return pl.when(negative).then("-" + digits).otherwise(digits)


def _written_out(cells: pl.Series) -> pl.Series:
    """Move the point by the exponent, filling in zeros. Steps are kept apart so that each is computed once."""
    parts = cells.str.to_lowercase().str.split_exact("e", 1).struct.unnest()
    mantissa, exponent = parts.to_series(0), parts.to_series(1).cast(pl.Int64)
    halves = mantissa.str.strip_chars_start("+-").str.split_exact(".", 1).struct.unnest()
    whole = halves.to_series(0)
    digits = whole + halves.to_series(1).fill_null("")
    point = whole.str.len_bytes().cast(pl.Int64) + exponent
    frame = pl.DataFrame({"digits": digits, "point": point, "minus": mantissa.str.starts_with("-")})
    text, place = pl.col("digits"), pl.col("point")
    frame = frame.with_columns(
        digits=text.str.pad_start(text.str.len_bytes() + (-place).clip(0), "0").str.pad_end(place.clip(0), "0"),
        point=place.clip(0),
    )
    sign = pl.when("minus").then(pl.lit("-")).otherwise(pl.lit(""))
    return frame.select(text=sign + text.str.head(place) + "." + text.str.slice(place)).select(_tidy(TEXT)).to_series()


def _whole(number: pl.Expr) -> pl.Expr:
    return number.str.extract(r"^(-?[0-9]+)(?:\.0*)?$")


_WRITTEN_OUT = _POINT.map_batches(_written_out, return_dtype=pl.String)
SPECIAL = Form(SPECIAL_CODE.pattern, mark="")
WHOLE = Form(_WHOLE, mark="")
UNTIDY_INTEGER = Form(r"\+[0-9]+|-?0[0-9]+|-0", _tidy(TEXT))
UNTIDY_DECIMAL = Form(_MANTISSA, _tidy(_POINT))
_FAULTS = (
    FORBIDDEN,
    Form(r"[+-]?[0-9]{1,3}(?:[.,'’\s][0-9]{3})+(?:[.,][0-9]+)?", rule=rules.THOUSANDS_MARK),
    Form(_MANTISSA + "[eE][+-]?[0-9]+", rule=rules.EXPONENT_TOO_LARGE),
    Form(r"[a-z_]|\.[A-Z_]", rule=rules.IRREGULAR_SPECIAL_CODE),
)

INTEGER = (
    WHOLE,
    UNTIDY_INTEGER,
    SPECIAL,
    MISSING_WORD,
    Form(GROUPED_ONCE, rule=rules.THOUSANDS_MARK),
    Form(
        "[+-]?(?:[0-9]+[.,]0*|[.,]0+)",
        _tidy(TEXT.str.strip_chars_end("0").str.strip_chars_end(".,")),
        rules.INTEGER_AS_DECIMAL,
    ),
    Form(_EXPONENT, _whole(_WRITTEN_OUT), rules.EXPONENT),
    Form(f"{_MANTISSA}|{_EXPONENT}", rule=rules.FRACTION_IN_INTEGER),
    *_FAULTS,
    Form(ANYTHING, rule=rules.INVALID_INTEGER),
)

DECIMAL = (
    Form(f"{_WHOLE},{_NOT_THREE}", _POINT, mark=","),
    Form(rf"{_WHOLE}\.{_NOT_THREE}", mark="."),
    WHOLE,
    Form(f"{_WHOLE},[0-9]{{3}}", _POINT, mark=",000"),
    Form(rf"{_WHOLE}\.[0-9]{{3}}", mark=".000"),
    Form("-0[.,]0*[1-9][0-9]*", _POINT),
    SPECIAL,
    MISSING_WORD,
    Form("-(?:0+|0*[.,]0+)|[+-]?[0-9]+[.,]", _tidy(_POINT), rules.IRREGULAR_DECIMAL),
    UNTIDY_DECIMAL,
    Form(_EXPONENT, _WRITTEN_OUT, rules.EXPONENT),
    *_FAULTS,
    Form(ANYTHING, rule=rules.INVALID_DECIMAL),
)
