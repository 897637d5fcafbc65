"""Made-up variables, each with a function that draws a value for it."""

import random
from collections.abc import Callable, Sequence
from typing import NamedTuple

WORDS = "måling svær træt læge på ikke og med søvn smerte ryg R&D <5 godt kost".split()  # noqa: SIM905
CODES = ["1", "2", "3", "4", "5", "9"]
ANSWERS = [*CODES, " "]
"""A question is answered with a code, or left blank."""

rng = random.Random(128)
"""The source of all random values. It is seeded again for each data file."""
between = rng.randint


class Variable(NamedTuple):
    name: str
    notation: str
    draw: Callable[[], str]
    """The function that draws a field, as it stands in a data file."""
    codes: Sequence[str] = ()
    """The codes of the variable's own code list, if it has one. It then also has the user code 9."""


def questions(count: int) -> list[Variable]:
    """Coded answers of one digit, as in a survey."""
    return [Variable(f"q{number}", "f1", lambda: rng.choice(ANSWERS), CODES) for number in range(1, count + 1)]


def free_texts(count: int) -> list[Variable]:
    """Answers of up to 60 words."""
    return [Variable(f"svar{number}", "a600", lambda: _sentence(60)) for number in range(1, count + 1)]


def one_code_list(length: int) -> list[Variable]:
    """One variable with that many codes."""
    codes = [str(code) for code in range(length)]
    return [Variable("kode", "f6", lambda: rng.choice(codes), codes)]


def register() -> list[Variable]:
    """Every data type, as in a health register."""
    return [
        *questions(2),
        Variable("alder", "f3", lambda: str(between(0, 105))),
        Variable("kommune", "f3", lambda: str(between(101, 860))),
        Variable("indkomst", "f10.2", lambda: f"{between(1, 999_999)},{between(0, 99):02}"),
        Variable("vaegt", "f5.1", lambda: f"{between(3, 150)},{between(0, 9)}"),
        Variable("foedt", "sdate10", _date),
        Variable("indlagt", "datetime20", _time_stamp),
        Variable("klokken", "time8", _time),
        Variable("diagnose", "a6", lambda: f"D{rng.choice('ABCEFGIJKM')}{between(100, 999)}"),
        Variable("notat", "a60", lambda: _sentence(5)),
    ]


def _date() -> str:
    return f"{between(1950, 2019)}/{between(1, 12):02}/{between(1, 28):02}"


def _time() -> str:
    return f"{between(0, 23):02}:{between(0, 59):02}:{between(0, 59):02}"


def _time_stamp() -> str:
    day = between(1, 28)
    month = rng.choice(["MAY", "JUN", "JUL", "AUG"])
    year = between(1990, 2019)
    return f"{day:02}-{month}-{year} {_time()}"


def _sentence(most_words: int) -> str:
    """One in twenty holds a separator and quotes, and so is quoted itself."""
    text = " ".join(rng.choices(WORDS, k=between(1, most_words)))
    return f'"{text}; ""citat"""' if rng.random() < 0.05 else text
