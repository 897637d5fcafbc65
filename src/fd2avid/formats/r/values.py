"""The data frames of an R file, as plain values with their attributes. `read_r_file` finds any damage to the file."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy
from rdata.parser import RObject, RObjectType

from fd2avid.findings import rules
from fd2avid.findings.errors import Unreadable
from fd2avid.formats.data_file import unreadable
from fd2avid.formats.r.parser import RText, parse, text_of
from fd2avid.model.arguments import NamedFile
from fd2avid.storage.system import open_to_read

NA_INTEGER = -(2**31)
_NA_PAYLOAD = 1954
"""The lower half of the bits of R's `NA` among doubles. Any other NaN is R's `NaN`."""
_LONGEST_SEQUENCE = 50_000_000
"""The most numbers in a compact sequence. It takes no room in the file, so damage could make it any length."""
_TYPE_NAMES = {
    RObjectType.LGL: "logical",
    RObjectType.INT: "integer",
    RObjectType.REAL: "double",
    RObjectType.STR: "character",
    RObjectType.VEC: "list",
    RObjectType.CPLX: "complex",
    RObjectType.RAW: "raw",
    RObjectType.CLO: "function",
    RObjectType.ENV: "environment",
    RObjectType.NILVALUE: "NULL",
}
ATOMIC = ("logical", "integer", "double", "character")


class RValue(NamedTuple):
    """One of R's objects."""

    type: str
    """What R's `typeof` calls the object."""
    elements: Any
    """A numpy array of numbers or logicals, a list of `RText`, or a list's `RValue`s. Other types have none."""
    attributes: dict[str, "RValue"]

    def texts(self, attribute: str) -> list[Any]:
        """The texts of an attribute. Empty if there is none, or it is not text."""
        value = self.attributes.get(attribute)
        return value.elements if value and value.type == "character" else []

    @property
    def kind(self) -> str:
        """What an R user would call the object, such as `matrix` or `lm`."""
        if "dim" in self.attributes and len(self.attributes["dim"].elements) > 1:
            return "matrix"
        return next((name for name in self.texts("class") if isinstance(name, str) and name != "AsIs"), self.type)


class RFile(NamedTuple):
    """What `pack` needs of an R file. The one object of an .rds file goes by the file's name."""

    frames: dict[str, RValue]
    others: list[str]
    """The name and the kind of each object that is not a data frame."""
    code_page: str | None
    """The encoding of the R that wrote the file, where the file gives it."""


def read_r_file(file: NamedFile) -> RFile:
    """Parse a whole file. Raises `Unreadable` if it is damaged."""
    with open_to_read(file.path) as opened:
        data = opened.read()
    try:
        parsed, is_workspace = parse(data)
        objects = dict(_pairs(parsed.object)) if is_workspace else {file.path.stem: parsed.object}
        r_file = RFile({}, [], parsed.extra.encoding)
        for name, each in objects.items():
            outline = _outline(each)
            if outline.type == "list" and "data.frame" in outline.texts("class"):
                r_file.frames[name] = _data_frame(each)
            elif not name.startswith("."):  # R hides these, such as .Random.seed.
                r_file.others.append(f"{name} ({outline.kind})")
    except EOFError:
        raise Unreadable(rules.CUT_SOURCE, file.name) from None
    except MemoryError:
        raise
    except Exception as error:  # rdata has no error of its own, and damage shows as any.
        raise unreadable(file, str(error) or type(error).__name__) from None
    return r_file


def is_nan(numbers: Any) -> Any:
    """Which of an array's doubles are R's `NaN`, and not `NA`."""
    return numpy.isnan(numbers) & (numbers.view(numpy.uint64) & 0xFFFFFFFF != _NA_PAYLOAD)


def tags_of(numbers: Any) -> dict[int, str]:
    """The letter of each tagged `NA` among an array's doubles, by its place. haven keeps it in the fourth byte."""
    tags = numbers.view(numpy.uint64) >> 32 & 0xFF
    is_visible = (tags >= ord("!")) & (tags <= ord("~"))  # Some old files have 1 there in every plain NA.
    places = numpy.flatnonzero(numpy.isnan(numbers) & ~is_nan(numbers) & is_visible)
    return dict(zip(places.tolist(), map(chr, tags[places].tolist()), strict=True))


def row_count(frame: RValue) -> int:
    """The number of a data frame's rows. R stores the row names 1 to n as `NA` and n or -n."""
    names = frame.attributes["row.names"].elements
    return abs(int(names[1])) if len(names) == 2 and names[0] == NA_INTEGER else len(names)


def _data_frame(parsed: RObject) -> RValue:
    frame = _value(parsed, list_depth=1)
    frame.attributes.setdefault("row.names", RValue("integer", [], {}))
    count = row_count(frame)
    for column in frame.elements:
        if column.type in ATOMIC and column.kind != "matrix" and len(column.elements) != count:
            raise ValueError("the columns of a data frame differ in length")
    return frame


def _outline(parsed: RObject) -> RValue:
    """An object with no elements, and only the attributes that give its kind."""
    parsed = _referred_to(parsed)
    is_altrep = parsed.info.type is RObjectType.ALTREP
    stored_as = RObjectType(_items(parsed.value[0])[2].value[0]) if is_altrep else parsed.info.type
    attributes = {name: _value(value) for name, value in _attributes(parsed) if name in ("class", "dim")}
    return RValue(_TYPE_NAMES.get(stored_as, stored_as.name), [], attributes)


def _value(parsed: RObject, list_depth: int = 3) -> RValue:
    """An object with its elements and attributes. A list below `list_depth` others is only outlined."""
    parsed = _referred_to(parsed)
    outline = _outline(parsed)
    if outline.type not in ATOMIC and not (outline.type == "list" and list_depth):
        return outline
    attributes = {name: _value(value) for name, value in _attributes(parsed)}
    if parsed.info.type is RObjectType.ALTREP:
        return _expanded(parsed, outline.type, list_depth)._replace(attributes=attributes)
    if outline.type == "list":
        return RValue("list", [_value(item, list_depth - 1) for item in parsed.value], attributes)
    if outline.type in ("logical", "integer"):  # rdata masks their NA.
        return RValue(outline.type, numpy.ma.filled(parsed.value.astype("int32", copy=False), NA_INTEGER), attributes)
    return RValue(outline.type, parsed.value, attributes)


def _expanded(altrep: RObject, type_name: str, list_depth: int) -> RValue:
    """A vector that R has stored as a recipe (ALTREP). rdata's own expansion turns some `NA` into the text `nan`."""
    description, state, _ = altrep.value
    recipe = _name(_items(description)[0])
    if recipe.startswith("wrap_"):
        return _value(state.value[0], list_depth)
    if recipe in ("compact_intseq", "compact_realseq"):
        count, start, step = state.value
        if count > _LONGEST_SEQUENCE:
            raise ValueError(f"a sequence of over {_LONGEST_SEQUENCE} numbers")
        numbers = int(start) + int(step) * numpy.arange(int(count))
        return RValue(type_name, numbers.astype("int32" if type_name == "integer" else "float64"), {})
    if recipe == "deferred_string":
        source, scipen = map(_value, state.value)
        return RValue("character", as_character(source, int(scipen.elements[0])), {})
    return RValue(f"ALTREP {recipe}", [], {})


def as_character(value: RValue, scipen: int = 0) -> list[RText]:
    """An atomic vector as R's `as.character` gives it. `scipen` is R's bias against exponents."""
    if value.type == "character":
        return list(value.elements)
    numbers = value.elements.tolist()
    if value.type == "double":
        is_na = numpy.isnan(value.elements) & ~is_nan(value.elements)
        return [None if na else _double_text(number, scipen) for number, na in zip(numbers, is_na, strict=True)]
    if value.type == "logical":
        return [None if number == NA_INTEGER else str(bool(number)).upper() for number in numbers]
    return [None if number == NA_INTEGER else str(number) for number in numbers]


def _double_text(number: float, scipen: int) -> str:
    """A number to 15 digits, with an exponent if that is shorter."""
    if not math.isfinite(number):
        return {"inf": "Inf", "-inf": "-Inf", "nan": "NaN"}[str(number)]
    mantissa, exponent = f"{number + 0:.14e}".split("e")
    whole, fraction = mantissa.rstrip("0").split(".")
    scientific = f"{whole}.{fraction}e{exponent}" if fraction else f"{whole}e{exponent}"
    fixed = f"{number + 0:.{max(len(fraction) - int(exponent), 0)}f}"
    return fixed if len(fixed) <= len(scientific) + scipen else scientific


def _attributes(parsed: RObject) -> Iterator[tuple[str, RObject]]:
    return _pairs(parsed.value[2] if parsed.info.type is RObjectType.ALTREP else parsed.attributes)


def _pairs(pairlist: RObject | None) -> Iterator[tuple[str, RObject]]:
    """The name and the value of each item in a pairlist, which is how R stores attributes and workspaces."""
    while pairlist is not None and pairlist.info.type is not RObjectType.NILVALUE:
        value, rest = pairlist.value
        yield _name(pairlist.tag) if pairlist.tag else "", value
        pairlist = rest


def _items(pairlist: RObject) -> list[RObject]:
    return [value for _, value in _pairs(pairlist)]


def _name(symbol: RObject) -> str:
    """The name of an object or an attribute. It only has to be recognised, so its encoding may be guessed."""
    characters = _referred_to(symbol).value
    name = text_of(characters.value, characters.info.gp) or ""
    if isinstance(name, str):
        return name
    try:
        return name.decode()
    except UnicodeDecodeError:
        return name.decode("cp1252", "replace")


def _referred_to(parsed: RObject) -> RObject:
    return parsed.referenced_object or parsed
