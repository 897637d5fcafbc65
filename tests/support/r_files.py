"""R's files, written without R, by "Serialization Formats" in "R Internals".

Each function returns an object as a list of fields: an `int`, a `Double`, the `bytes` of a text, or a `Raw` byte.
"""

import gzip
import struct
from typing import NamedTuple

NA_INTEGER = -(2**31)
UTF8, LATIN1, BYTES, NATIVE = 8, 4, 2, 0
NULL, GLOBAL_ENVIRONMENT, BASE_NAMESPACE = [254], [253], [250]
_SYMBOL, _PAIRLIST, _CLOSURE, _ENVIRONMENT, _CALL, _CHAR, _LOGICAL, _INTEGER, _DOUBLE = 1, 2, 3, 4, 6, 9, 10, 13, 14
_COMPLEX, _STRING, _LIST, _BYTECODE, _POINTER, _RAW, _ALTREP, _PACKAGE = 15, 16, 19, 21, 22, 24, 238, 248
_HAS_ATTRIBUTES, _HAS_TAG = 1 << 9, 1 << 10


class Double(NamedTuple):
    bits: bytes


class Raw(NamedTuple):
    byte: int


def tagged_na(letter):
    return Double(b"\x7f\xf0\0" + letter.encode() + b"\0\0\x07\xa2")


NA = tagged_na("\0")


def _double(number):
    if isinstance(number, Double):
        return number
    return NA if number is None else Double(struct.pack(">d", number))


def _char(text, mark=UTF8):
    if text is None:
        return [_CHAR, -1]
    data = text if isinstance(text, bytes) else text.encode()
    return [_CHAR | mark << 12, len(data), data]


def _joined(objects):
    return [field for each in objects for field in each]


def _symbol(name):
    return [_SYMBOL, *_char(name)]


def _pairlist(items):
    return _joined([_PAIRLIST | _HAS_TAG, *_symbol(name), *value] for name, value in items.items()) + NULL


def _attributes(attributes):
    """In a name, `class_` is `class` and `__` is a full stop. A text or a tuple of texts stands for its vector."""
    items = {}
    for name, value in attributes.items():
        value = (value,) if isinstance(value, str) else value
        items[name.replace("__", ".").removesuffix("_")] = texts(*value) if isinstance(value, tuple) else value
    return _pairlist(items)


def _vector(kind, count, fields, attributes):
    return [kind | _HAS_ATTRIBUTES, count, *fields, *_attributes(attributes)] if attributes else [kind, count, *fields]


def integers(*numbers, **attributes):
    return _vector(_INTEGER, len(numbers), [NA_INTEGER if each is None else each for each in numbers], attributes)


def logicals(*truths, **attributes):
    return _vector(_LOGICAL, len(truths), [NA_INTEGER if each is None else int(each) for each in truths], attributes)


def doubles(*numbers, **attributes):
    return _vector(_DOUBLE, len(numbers), map(_double, numbers), attributes)


def integer64(*numbers):
    return doubles(*(Double(struct.pack(">q", -(2**63) if n is None else n)) for n in numbers), class_="integer64")


def complex_numbers(*numbers):
    return _vector(_COMPLEX, len(numbers), _joined([_double(n.real), _double(n.imag)] for n in numbers), {})


def raw(data):
    return _vector(_RAW, len(data), map(Raw, data), {})


def texts(*values, mark=UTF8, **attributes):
    return _vector(_STRING, len(values), _joined(_char(value, mark) for value in values), attributes)


def r_list(*items, **attributes):
    return _vector(_LIST, len(items), _joined(items), attributes)


def _altrep(name, kind, state, attributes):
    description = [_PAIRLIST, *_symbol(name), _PAIRLIST, *_symbol("base"), _PAIRLIST, *integers(kind), *NULL]
    return [_ALTREP, *description, *state, *_attributes(attributes)]


def sequence(count, start=1, step=1, **attributes):
    return _altrep("compact_intseq", _INTEGER, doubles(count, start, step), attributes)


def wrapped(vector, **attributes):
    return _altrep("wrap_real", _DOUBLE, [_PAIRLIST, *vector, *integers(0, 0)], attributes)


def deferred_texts(numbers):
    """What `as.character` makes of numbers."""
    return _altrep("deferred_string", _STRING, [_PAIRLIST, *numbers, *integers(0)], {})


def external_pointer():
    return [_POINTER, *NULL, *NULL]


def environment(**objects):
    return [_ENVIRONMENT, 0, _PACKAGE, 0, 1, *_char("package:stats"), *_pairlist(objects), *NULL, *NULL]


def compiled_function():
    """A function of base R, whose byte code has a call among its constants."""
    call = [_CALL, *NULL, 0, *_symbol("stop"), 0, *NULL]
    return [_CLOSURE | _HAS_TAG, *BASE_NAMESPACE, *NULL, _BYTECODE, 1, *integers(12, 1), 1, *call]


def data_frame(columns, rows, **attributes):
    usual = {"names": tuple(columns), "class_": "data.frame", "row__names": integers(None, -rows)}
    return r_list(*columns.values(), **usual | attributes)


def _as_xdr(field):
    if isinstance(field, Double):
        return field.bits
    if isinstance(field, Raw):
        return bytes(field)
    return field if isinstance(field, bytes) else struct.pack(">i", field)


def _as_ascii(field):
    if field in (NA, NA_INTEGER):
        return b"NA\n"
    if isinstance(field, Double):
        return b"%.16g\n" % struct.unpack(">d", field.bits)
    if isinstance(field, Raw):
        return b"%02x\n" % field
    return b"".join(b"\\%03o" % byte for byte in field) + b"\n" if isinstance(field, bytes) else b"%d\n" % field


def serialized(content, version=3, ascii=False, code_page="UTF-8"):
    """The bytes of `saveRDS`, or of `save` if `content` is a dict of objects. They are not compressed."""
    letter, spell = (b"A", _as_ascii) if ascii else (b"X", _as_xdr)
    header = [version, 0x40202, 0x20300, *([len(code_page), code_page.encode()] if version == 3 else [])]
    is_workspace = isinstance(content, dict)
    start = b"RD%b%d\n" % (letter, version) if is_workspace else b""
    return start + letter + b"\n" + b"".join(map(spell, header + (_pairlist(content) if is_workspace else content)))


def write_r(file, content, compress=gzip.compress, **options):
    file.write_bytes(compress(serialized(content, **options)))
    return file
