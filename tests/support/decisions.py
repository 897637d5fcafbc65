"""Decisions files for the packages that `packages.py` writes."""

import re
import tomllib
from pathlib import Path

from PIL import Image

from fd2avid.forms.toml import as_toml
from tests.support.documents import DOCUMENT, saved

REASON = "Bekræftet 3. marts"
_ANY_ANSWERS = {
    "dates": "day-first",
    "decimal_mark": ",",
    "notation": "string",
    "description": "Udfyldt",
    "system": "SAS",
    "quotes": "as-written",
    "id": "AVID.SA.18999",
    "encoding": "cp1252",
    "header": ["id", "v"],
    "key": [],
    "replace": {},
}


def entry(body: str, reason: str = REASON) -> str:
    return f'[[decision]]\n{body}\nreason = "{reason}"\n'


def on_table(action: str, table: str = "T") -> str:
    return entry(f'data_set = "{table}"\n{action}')


def on_variable(action: str, variable: str = "v", table: str = "T") -> str:
    return on_table(f'variable = "{variable}"\n{action}', table)


def added_document(file: Path | str, **keys: object) -> str:
    described = {"file": str(file), "title": "Testnoter", "category": "archivalTestNotes"} | keys
    return entry(f"document = {as_toml(described)}")


def with_a_png_document() -> list[dict[str, object]]:
    """A case's edits that put a PNG file in the place of its document."""
    png = saved(Image.linear_gradient("L"), "PNG")
    return [{"file": f"{DOCUMENT}.tif", "remove": True}, {"file": f"{DOCUMENT}.png", "hex": png.hex()}]


def uncommented(draft: Path) -> str:
    """The text of a draft with every proposal taken, and with a reason for each. Other blanks are still blank."""
    return re.sub("(?m)^# ", "", draft.read_text(encoding="utf-8")).replace('reason = ""', f'reason = "{REASON}"')


def filled_in(text: str, **answers: object) -> str:
    """An uncommented draft with something in each blank: the answer for its key, or else any that can be read."""
    answers = _ANY_ANSWERS | answers
    text = re.sub(r'(?m)^(\w+) = (?:""|\[\])$', lambda blank: f"{blank[1]} = {as_toml(answers[blank[1]])}", text)
    text = re.sub(r"(?m)^(labels|archive) = .*", lambda line: line[0].replace('= ""', '= "2019"'), text)
    corrections = answers["replace"]

    def corrected(line: re.Match[str]) -> str:
        return f"replace = {as_toml({old: corrections.get(old, '') for old in tomllib.loads(line[0])['replace']})}"

    return re.sub(r"(?m)^replace = .*", corrected, text)


DAY_FIRST = 'dates = "day-first"'
MONTH_FIRST = 'dates = "month-first"'
COMMA = 'decimal_mark = ","'
POINT = 'decimal_mark = "."'
AS_TEXT = 'notation = "string"'
UNKNOWN_IS_MISSING = 'replace = { "ukendt" = "" }'
