"""Rewriting numbers as text, so that every digit survives. No value is ever a float."""

import polars as pl

from fd2avid.transform.values.forms import TEXT


def tidied(number: pl.Expr) -> pl.Expr:
    """Without a plus, leading zeros, a bare point, or a minus before zero. The decimal mark must be a point."""
    digits = number.str.strip_chars_start("+-0").str.strip_suffix(".")
    lacks_whole_part = (digits == "") | digits.str.starts_with(".")
    digits = pl.when(lacks_whole_part).then("0" + digits).otherwise(digits)
    is_zero = digits.str.strip_chars("0.") == ""
    is_negative = number.str.starts_with("-") & ~is_zero
    return pl.when(is_negative).then("-" + digits).otherwise(digits)


def written_out(number: pl.Expr) -> pl.Expr:
    """Without its exponent: 1.5e-3 becomes 0.0015. The decimal mark must be a point."""
    return number.map_batches(_move_the_point, return_dtype=pl.String)


def if_whole(number: pl.Expr) -> pl.Expr:
    """A tidy number as an integer, or NULL if it has a fraction."""
    return number.str.extract(r"^(-?[0-9]+)(?:\.0*)?$")


def _move_the_point(numbers: pl.Series) -> pl.Series:
    """This works on series and not on expressions, so that each step is computed once."""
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
    return untidy.select(tidied(TEXT)).to_series()


def _split(texts: pl.Series, mark: str) -> tuple[pl.Series, pl.Series]:
    """What stands before `mark`, and what stands after it. The latter is NULL where there is no mark."""
    before, after = texts.str.split_exact(mark, 1).struct.unnest().get_columns()
    return before, after
