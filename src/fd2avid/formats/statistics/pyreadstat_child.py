"""The calls to pyreadstat that the child of `Pyreadstat` makes. They stand apart so that it need not load polars."""

import gc
from typing import Any

BETWEEN_TEXTS = "\0"
"""What joins the texts of a column. No text has it, since pyreadstat gives them as C does."""


def set_up() -> None:
    """Prepare a child process for reading."""
    gc.disable()  # For speed: it would go through millions of values, and find no cycle.
    import pyreadstat  # noqa: F401  For speed: this need not wait for the first request.


def read(request: dict[str, Any]) -> tuple[list[Any], dict[str, Any]] | str:
    """The columns and the metadata, or else pyreadstat's complaint.

    A column of numbers is a pair: an array, and any letters of missing values by their rows. For speed, one of texts is
    a single text with `BETWEEN_TEXTS`.
    """
    try:
        return _columns_and_metadata(request)
    except (MemoryError, ImportError):  # These say nothing about the file.
        raise
    except Exception as error:  # A damaged file can give any other kind.
        return f"{type(error).__name__}: {error}"


def _columns_and_metadata(request: dict[str, Any]) -> tuple[list[Any], dict[str, Any]]:
    # `read_por` and `read_xport` have no `user_missing`, and turn missing-value codes into NULL without a word. This is
    # the function behind them.
    from pyreadstat._readstat_parser import parser_entry_point

    data, about = parser_entry_point(
        user_missing=True, disable_datetime_conversion=True, output_format="dict", **request
    )
    columns = []
    for name in about.column_names:
        values = data.pop(name, [])
        is_text = about.readstat_variable_types[name] == "string"
        columns.append(_joined(values) if is_text else _as_numbers(values, name in about.missing_user_values))
    return columns, vars(about)


def _joined(texts: list[Any]) -> str:
    return BETWEEN_TEXTS.join([text or "" for text in texts])


def _as_numbers(values: list[Any], has_letters: bool) -> tuple[Any, dict[int, str]]:
    import numpy

    letters = {row: value for row, value in enumerate(values) if isinstance(value, str)} if has_letters else {}
    for row in letters:
        values[row] = None
    return numpy.array(values, dtype=numpy.float64), letters
