"""The forms of integers and decimals, where a decision gives the decimal mark. The other mark groups thousands.

A form is decided if the number would be in doubt without the decision: it is grouped, or looks as if it were.
"""

import re

import polars as pl

from fd2avid.findings import rules
from fd2avid.model.kinds import Kind
from fd2avid.transform.values.digits import tidied
from fd2avid.transform.values.forms import NO_MARK, TEXT, Form, Forms, Marking

OTHER_MARK = {".": ",", ",": "."}
_FIRST_GROUP = "[1-9][0-9]{0,2}"  # So 0.125 and 1234.567 are not grouped.


def number_forms(kind: Kind, mark: str, as_before: Forms) -> Forms:
    """`as_before` are the forms of that type without the decision."""
    decided = _of_integers(mark) if kind is Kind.INTEGER else _of_decimals(mark)
    # A decimal that either mark could be in must wait until it is known not to be against the decision.
    undoubted = [form for form in as_before.usual if kind is Kind.INTEGER or form.marking in (NO_MARK, Marking(mark))]
    return Forms(usual=(decided[0], *undoubted), all=(*decided, _against(mark), *as_before.all))


def with_point(number: str, mark: str | None) -> str:
    """One number without its groups, and with a point for its decimal mark. Empty if it is against the decision."""
    if mark is None:
        return number.replace(",", ".")
    if OTHER_MARK[mark] in number and not re.fullmatch(f"[+-]?{_grouped(mark)}(?:[{mark}][0-9]+)?", number):
        return ""
    return number.replace(OTHER_MARK[mark], "").replace(",", ".")


def _of_integers(mark: str) -> tuple[Form, ...]:
    """The comments show them for a decimal comma."""
    grouped = _grouped(mark)
    whole_part = tidied(_plain(mark).str.replace(r"\.0*$", ""))
    with_zero_fraction = f"[+-]?(?:{grouped}[{mark}]0*|0*{_FIRST_GROUP}[{mark}]000)"
    return (
        Form(f"-?{grouped}", _ungrouped(mark), is_decided=True),  # 1.250
        Form(rf"\+{grouped}", tidied(_ungrouped(mark)), is_decided=True),  # +1.250
        Form(with_zero_fraction, whole_part, rules.INTEGER_AS_DECIMAL, is_decided=True),  # 1.250,00 or 25,000
        Form(f"[+-]?(?:{grouped}|[0-9]+)[{mark}][0-9]*[1-9][0-9]*", rule=rules.FRACTION_IN_INTEGER),  # 1,250
    )


def _of_decimals(mark: str) -> tuple[Form, ...]:
    """The comments show them for a decimal comma."""
    grouped = _grouped(mark)
    in_doubt = f"{grouped}(?:[{mark}][0-9]+)?|{_FIRST_GROUP}[{mark}][0-9]{{3}}"
    untidy = f"[+-]?0*{_FIRST_GROUP}[{mark}][0-9]{{3}}|[+](?:{in_doubt})"
    return (
        Form(f"-?(?:{in_doubt})", _plain(mark), is_decided=True),  # 1.250 or 1.234,5 or 1,250
        Form(untidy, tidied(_plain(mark)), is_decided=True),  # +1.250 or 01,250
        Form(f"[+-]?{grouped}[{mark}]", tidied(_plain(mark)), rules.IRREGULAR_DECIMAL, is_decided=True),  # 1.250,
    )


def _against(mark: str) -> Form:
    """Digits and marks, of which one is the other mark, or two are the decimal mark."""
    misplaced = f"(?:[{OTHER_MARK[mark]}]|[{mark}][0-9]*[{mark}])"
    with_a_digit = f"[0-9.,]*(?:[0-9][0-9.,]*{misplaced}|{misplaced}[0-9.,]*[0-9])[0-9.,]*"
    return Form(f"[+-]?{with_a_digit}(?:[eE][+-]?[0-9]+)?", rule=rules.MARK_AGAINST_DECISION)


def _grouped(mark: str) -> str:
    return f"{_FIRST_GROUP}(?:[{OTHER_MARK[mark]}][0-9]{{3}})+"


def _ungrouped(mark: str) -> pl.Expr:
    return TEXT.str.replace_all(OTHER_MARK[mark], "", literal=True)


def _plain(mark: str) -> pl.Expr:
    """Without the groups, and with a point for the decimal mark."""
    return _ungrouped(mark).str.replace(",", ".", literal=True) if mark == "," else _ungrouped(mark)
