"""How a key of a decisions file or a study file is asked for on a page: its question, and the shape of its answer.

A shape says only what kind of field to show. The key's own reader still judges the answer.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, NamedTuple

from fd2avid.findings.wording import Wording
from fd2avid.model.decision import DateOrder
from fd2avid.model.kinds import Kind
from fd2avid.order.archive_index import ELEMENTS, ID, ArchiveElement, Content
from fd2avid.order.index_questions import plain_question
from fd2avid.order.notations import NEUTRAL

Supply = Literal["files", "variables", "data sets", "documents", "warnings"]
"""Choices that only the page knows, such as the files in the folder."""


@dataclass(frozen=True)
class Text:
    """A text. `example` is shown if the reader finds it malformed."""

    example: str = ""
    is_long: bool = False


@dataclass(frozen=True)
class Number:
    """A whole number."""


@dataclass(frozen=True)
class OneOf:
    """One of some values, each with its words, or one of a supply."""

    options: Mapping[str | bool, Wording] | Supply
    is_a_number: bool = False


@dataclass(frozen=True)
class SomeOf:
    """A list of some values, or of a supply."""

    options: Mapping[str | bool, Wording] | Supply


@dataclass(frozen=True)
class Lines:
    """A list of texts, in the order that is typed."""


@dataclass(frozen=True)
class Pairs:
    """A table of texts, with the headings of its keys and its values."""

    left: Wording
    right: Wording
    may_have_blanks: bool = False
    """Whether a key with an empty value is an answer."""


@dataclass(frozen=True)
class Group:
    """A table with these keys. A lone text stands for the first."""

    questions: tuple["Question", ...]


@dataclass(frozen=True)
class Groups:
    """A list of tables with these keys."""

    questions: tuple["Question", ...]


Shape = Text | Number | OneOf | SomeOf | Lines | Pairs | Group | Groups


class Question(NamedTuple):
    """One key, as a page asks for it."""

    key: str
    title: Wording
    shape: Shape = Text()
    help: Wording | None = None


def _same(text: str) -> Wording:
    return Wording(text, text)


YES_OR_NO = OneOf({True: Wording("Yes", "Ja"), False: Wording("No", "Nej")})
DATE = Text(example="2019-11-15")
PACKAGE_ID = Text(example="AVID.SA.18999")
FILE = OneOf("files")
DATE_ORDER = OneOf(
    {
        DateOrder.DAY_FIRST.value: Wording("Day first: 03-04-2021 is 3 April", "Dag først: 03-04-2021 er 3. april"),
        DateOrder.MONTH_FIRST.value: Wording(
            "Month first: 03-04-2021 is 4 March", "Måned først: 03-04-2021 er 4. marts"
        ),
    }
)
DECIMAL_MARK = OneOf(
    {
        ",": Wording("Comma, so that 1.250 is 1250", "Komma, så 1.250 betyder 1250"),
        ".": Wording("Point, so that 1,250 is 1250", "Punktum, så 1,250 betyder 1250"),
    }
)
NOTATION = OneOf(
    {
        NEUTRAL[Kind.TEXT]: Wording("Text", "Tekst"),
        NEUTRAL[Kind.INTEGER]: Wording("Integer", "Heltal"),
        NEUTRAL[Kind.DECIMAL]: Wording("Decimal number", "Decimaltal"),
        NEUTRAL[Kind.DATE]: Wording("Date", "Dato"),
        NEUTRAL[Kind.TIME]: Wording("Time", "Tidspunkt"),
        NEUTRAL[Kind.TIMESTAMP]: Wording("Date and time", "Dato og tidspunkt"),
    }
)
LABELS = Pairs(Wording("Code", "Kode"), Wording("Means", "Betyder"))
REPLACEMENTS = Pairs(
    Wording("Value", "Værdi"), Wording("Becomes (blank: missing)", "Bliver til (tom: manglende)"), may_have_blanks=True
)
ENCODING = Question(
    "encoding",
    Wording("Code page of files that are not UTF-8", "Tegnsæt for filer, der ikke er UTF-8"),
    Text(example="cp1252"),
    Wording("Windows in Denmark has cp1252.", "Windows i Danmark har cp1252."),
)


def _question_on(element: ArchiveElement) -> Question:
    children = tuple(map(_question_on, element.children))
    shapes: dict[Content, Shape] = {
        Content.FLAG: YES_OR_NO,
        Content.TEXT: Text(is_long=element.name in ("systemPurpose", "systemContent", "archiveRestrictions")),
        Content.DATE: DATE,
        Content.GROUP: Group(children),
        Content.GROUPS: Groups(children),
    }
    shape = Lines() if element.may_repeat else PACKAGE_ID if element.name == ID else shapes[element.content]
    return Question(element.name, plain_question(element.name) or _same(element.name), shape)


ON_THE_ARCHIVE_INDEX = {name: _question_on(element) for name, element in ELEMENTS.items()}
"""The question for each element of `archiveIndex.xml`."""
