"""The forms of integers and decimals (Figures 9.6 and 9.7)."""

from fd2avid.findings import rules
from fd2avid.model import patterns
from fd2avid.model.kinds import SPECIAL_CODE
from fd2avid.transform.values.digits import if_whole, tidied, written_out
from fd2avid.transform.values.forms import ANYTHING, FORBIDDEN_CHARACTER, NO_MARK, TEXT, WORD_FOR_MISSING, Form, Marking

GROUPED_ONCE = "[+-]?0*[1-9][0-9]{0,2}[.,][0-9]{3}"
"""A number whose mark could group thousands as well as start a fraction. That of 0.125 or 1234.567 could not."""
_GROUPED = r"[+-]?[0-9]{1,3}(?:[.,'’\s][0-9]{3})+(?:[.,][0-9]+)?"
_THREE_DIGITS = "[0-9]{3}"
_NOT_THREE_DIGITS = "(?:[0-9]{1,2}|[0-9]{4,})"
_ANY_NUMBER = "[+-]?(?:[0-9]+[.,]?[0-9]*|[.,][0-9]+)"
_UP_TO_400 = "0*(?:[0-9]{1,2}|[1-3][0-9]{2}|400)"
_WITH_EXPONENT = f"{_ANY_NUMBER}[eE][+-]?{_UP_TO_400}"

_WITH_POINT = TEXT.str.replace(",", ".", literal=True)
_WITHOUT_ZERO_FRACTION = TEXT.str.strip_chars_end("0").str.strip_chars_end(".,")

WHOLE = Form(patterns.INTEGER, marking=NO_MARK)
"""45 or -45"""
UNTIDY_INTEGER = Form(r"\+[0-9]+|-?0[0-9]+|-0", tidied(TEXT))
"""+45, 007 or -0"""
UNTIDY_DECIMAL = Form(_ANY_NUMBER, tidied(_WITH_POINT))
"""+1,0 or 007,50 or ,5"""
SPECIAL = Form(SPECIAL_CODE.pattern, marking=NO_MARK)
"""A or .a"""

_REFUSED = (
    FORBIDDEN_CHARACTER,
    Form(_GROUPED, rule=rules.THOUSANDS_MARK),  # 1.234.567,89
    Form(f"{_ANY_NUMBER}[eE][+-]?[0-9]+", rule=rules.EXPONENT_TOO_LARGE),  # 1e999
    Form(r"[a-z_]|\.[A-Z_]", rule=rules.IRREGULAR_SPECIAL_CODE),  # a
)

INTEGER = (
    WHOLE,
    UNTIDY_INTEGER,
    SPECIAL,
    WORD_FOR_MISSING,
    Form(GROUPED_ONCE, rule=rules.THOUSANDS_MARK),  # 25.000
    Form("[+-]?(?:[0-9]+[.,]0*|[.,]0+)", tidied(_WITHOUT_ZERO_FRACTION), rules.INTEGER_AS_DECIMAL),  # 25,00
    Form(_WITH_EXPONENT, if_whole(written_out(_WITH_POINT)), rules.EXPONENT),  # 1e+05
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
    Form("-(?:0+|0*[.,]0+)|[+-]?[0-9]+[.,]", tidied(_WITH_POINT), rules.IRREGULAR_DECIMAL),  # -0,0 or 5.
    UNTIDY_DECIMAL,
    Form(_WITH_EXPONENT, written_out(_WITH_POINT), rules.EXPONENT),  # 1.5e-3
    *_REFUSED,
    Form(ANYTHING, rule=rules.INVALID_DECIMAL),
)
