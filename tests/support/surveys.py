"""Random data sets that are hard on SPSS and Stata: awkward names, many code lists, Danish letters, and limits."""

import random
import unicodedata
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from decimal import Decimal

from fd2avid.order import sql
from tests.support.packages import Case

_LETTERS = 'abcdeæøåÆØÅæøå  019-.,;&<>"é€😀'
_STEMS = [
    *("spm", "spm", "spm1", "v", "V", "v0_", "v1_", "n", "t", "spørgsmål", "Spørgsmål_", "år", "År"),
    *("ærlighed", "Ærlighed", "æble", "Æble", "straße_a", "strasse_", "ﬁnans", "finans", "a\u030ar", "m²", "½"),
    *("to", "With", "in", "_n", "str", "byte", "_merge", "1", "køn.", "alder i år", "a.b", "a-b", "#x", "$y", "@z"),
    *("a" * 30, "a" * 31, "æ" * 30, "æ" * 31, "ø" * 15, "b" * 62, "å" * 40, "中文" * 8, "abcdefg.h", "abcdefgæ"),
]
_ENDINGS = ["", "", "", "0", "1", "2", "10", "11", "_2", "æ", "Å"]
_INTEGER_CODES = [
    *range(-3, 13),
    *(88, 96, 97, 98, 99, 999, -91, -92, -99),
    *(2_147_483_620, 2_147_483_621, -2_147_483_647, -2_147_483_648, 9_999_999_999, 2**53 + 1),
]
_DECIMAL_CODES = ["0.5", "1", "1.5", "2.0", "2.25", "3", "9.0", "9.9", "97", "98.0", "99.00", "-1", "-9.5", "0.0"]
_TEXT_CODES = ["a", "b", "u", "Ø", "ÆØÅ", "Fyn", "Sjælland", "æøåæ", "æøåæø", "ved ikke", "Lolland-Falster", "9", "A"]
_SPECIAL_CODES = ["A", "B", "U", "Z", ".a", ".b", ".u", ".z"]
_TEXT_LENGTHS = [1, 3, 6, 8, 12, 12, 40, 200, 260, 1500, 5000]


@dataclass
class Question:
    """A variable, with its values and codes as an AVID spells them. None is a missing value."""

    name: str
    notation: str
    description: str
    values: list[str | None] = field(default_factory=list)
    labels: dict[str, str] = field(default_factory=dict)
    user_codes: list[str] = field(default_factory=list)


def survey(seed: int) -> list[Question]:
    rng = random.Random(seed)
    rows = rng.choice([1, 2, 5, 12])
    # A few stems, so that names resemble each other.
    stems = rng.sample(_STEMS, rng.choice([2, 4, 12]))
    names = {}
    for _ in range(rng.choice([2, 8, 16, 30])):
        name = rng.choice(stems) + rng.choice(_ENDINGS)
        names.setdefault(sql.folded(name), name)
    # An AVID from Stata or SAS has special codes, and one from SPSS has user codes (9.G.2.d).
    has_special_codes = rng.random() < 0.4
    return [_question(rng, name, rows, has_special_codes) for name in names.values()]


def as_case(questions: list[Question]) -> Case:
    """The keys of the package that holds them."""
    names = [f'"{question.name}"' for question in questions]
    case: Case = {"key": "", "variables": [], "descriptions": [], "codes": [], "missing": []}
    for number, (name, question) in enumerate(zip(names, questions, strict=True)):
        code_list = f" {'$' * (question.notation == 'string')}L{number}." if question.labels else ""
        case["variables"].append(f"{name} {question.notation}{code_list}")
        case["descriptions"].append(f"{name} '{question.description}'")
        if question.labels:
            case["codes"] += [f"L{number}", *(f"'{code}' '{label}'" for code, label in question.labels.items())]
        if question.user_codes:
            case["missing"].append(" ".join([name, *(f"'{code}'" for code in question.user_codes)]))
    rows = zip(*(question.values for question in questions), strict=True)
    lines = [";".join(names), *(";".join(map(_field, row)) for row in rows)]
    return case | {"csv": "\n".join(lines) + "\n"}


def _field(value: str | None) -> str:
    if value is None:
        return " "
    return '"' + value.replace('"', '""') + '"' if ";" in value or '"' in value else value


def _question(rng: random.Random, name: str, rows: int, has_special_codes: bool) -> Question:
    notation = rng.choice(["int"] * 6 + ["decimal", "string"] * 3 + ["date", "time", "datetime"])
    question = Question(name, notation, "Om " + _text(rng, rng.choice([10] * 12 + [77, 78, 200])))
    special_codes = []
    if has_special_codes and notation in ("int", "decimal"):
        special_codes = rng.sample(_SPECIAL_CODES, rng.choice([0, 1, 2, 5]))
    if notation in ("int", "decimal", "string") and rng.random() < 0.75:
        codes = _codes(rng, notation)
        if not has_special_codes:
            question.user_codes = rng.sample(codes, min(len(codes), rng.choice([0, 0, 1, 2, 3, 4, 6, 30])))
        lengths = [12] * 60 + [90, 130]
        question.labels = {code: _text(rng, rng.choice(lengths)) for code in codes + special_codes}
        pool = [_respelt(rng, code) if notation == "decimal" else code for code in codes]
        pool = rng.sample(pool, rng.randint(1, len(pool)))
    else:
        size = rng.choice(_TEXT_LENGTHS)
        pool = [_value(rng, notation, size) for _ in range(rows)]
    question.values = [rng.choice([*pool, *pool, *special_codes, None]) for _ in range(rows)]
    return question


def _codes(rng: random.Random, notation: str) -> list[str]:
    if notation == "int":
        numbers = _INTEGER_CODES if rng.random() < 0.2 else _INTEGER_CODES[:-6]
        pool = [str(number) for number in (range(-1, 32) if rng.random() < 0.05 else numbers)]
    elif notation == "decimal":
        pool = _DECIMAL_CODES
    else:
        pool = [*_TEXT_CODES, "æ" * 140] if rng.random() < 0.1 else _TEXT_CODES
    return rng.sample(pool, min(len(pool), rng.choice([1, 2, 3, 5, 8, 33])))


def _respelt(rng: random.Random, code: str) -> str:
    """The same decimal, perhaps with more zeros."""
    return rng.choice([code, format(Decimal(code), ".3f")])


def _value(rng: random.Random, notation: str, size: int) -> str:
    if notation == "int":
        limit = 10 ** rng.choice([1, 3, 3, 9, 10, 15, 15, 19])
        return str(rng.randint(-limit, limit))
    if notation == "decimal":
        number = Decimal(rng.randint(-(10**9), 10**9) * rng.choice([1] * 9 + [10**10 + 1]))
        return format(number.scaleb(-rng.choice([0, 1, 2, 4, 12])), "f")
    if notation == "string":
        return _text(rng, size)
    first_day = rng.choice([date(1900, 1, 1)] * 20 + [date(1582, 1, 1), date.min])
    day = first_day + timedelta(days=rng.randrange(rng.choice([700, 50_000])))
    clock = (datetime.min + timedelta(seconds=rng.randrange(86_400))).time()
    fraction = rng.choice([""] * 6 + [".5", ".123", ".000001"])
    return {"date": f"{day}", "time": f"{clock}", "datetime": f"{day}T{clock}{fraction}"}[notation]


def _text(rng: random.Random, length: int) -> str:
    text = "".join(rng.choices(_LETTERS, k=length)).strip()
    return unicodedata.normalize("NFC", text) or "x"
