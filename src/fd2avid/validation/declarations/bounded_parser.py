"""sqlglot's parser, held to a number of steps that follows the length of the text.

The parser tries one reading, and goes back if it fails. For some SQL that doubles the time with each part, as in
`a JOIN b JOIN c …` with no ON. Steps are counted, and not seconds, so that every machine gives the same findings.
"""

import inspect
from functools import cache
from typing import Any

from sqlglot import Dialect, Parser, TokenType, exp
from sqlglot.dialects.dialect import DialectType

_STEPS_OF_ANY_TEXT = 5_000
_STEPS_PER_TOKEN = 20
"""A step is a move to another token, forward or back, or one part of a function's call."""


class TooManySteps(Exception):
    """The parser was stopped. This is no `ParseError`, which it would take for a reason to try another reading."""


def parse(text: str, dialect_type: DialectType) -> list[exp.Expr | None]:
    """The statements in `text`. Raises `TooManySteps`, and whatever sqlglot raises on text that it cannot read."""
    dialect = Dialect.get_or_raise(dialect_type)
    # A hint to the optimiser is a comment, which sqlglot would give to another parser, whose steps are not counted.
    tokens = [token for token in dialect.tokenize(text) if token.token_type != TokenType.HINT]
    steps = _STEPS_OF_ANY_TEXT + _STEPS_PER_TOKEN * len(tokens)
    if inspect.isfunction(Parser.parse):
        parser = _counting(dialect.parser_class)(dialect=dialect)
        parser.steps_left = steps  # type: ignore[attr-defined]
    else:  # sqlglot[c] is installed, whose parser can have no subclass. Its own bound stops most such SQL.
        parser = dialect.parser(max_nodes=steps)
    return parser.parse(tokens, text)


@cache
def _counting(parser_class: type[Parser]) -> type[Parser]:
    """A dialect's parser, which raises `TooManySteps` when it has used up its `steps_left`."""

    class CountingParser(parser_class):  # type: ignore[valid-type, misc]
        steps_left = 0

        def _advance(self, times: int = 1) -> None:
            self._spend(1)
            super()._advance(times)

        def validate_expression(self, expression: exp.Expr, args: list[exp.Expr] | None = None) -> Any:
            if args:  # It is a call of a function. sqlglot copies the arguments of some, which doubles them.
                self._spend(sum(1 for _ in expression.walk()))
            return super().validate_expression(expression, args)

        def _spend(self, steps: int) -> None:
            self.steps_left -= steps
            if self.steps_left < 0:
                raise TooManySteps

    return CountingParser
