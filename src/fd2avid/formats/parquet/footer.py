"""Adding a key to a Parquet file's metadata, for which polars has only an experimental argument.

The file ends with its footer, the footer's length, and `PAR1`. The footer is a struct in Thrift's compact protocol.
Its fields are kept byte for byte, but for the list of keys and values.
"""

import io
import os
from collections.abc import Iterator
from enum import IntEnum
from typing import BinaryIO, NamedTuple

_MAGIC = b"PAR1"
_LENGTH_BYTES = 4
_KEYS_AND_VALUES = 5  # The field's number in Parquet's FileMetaData.
_KEY, _VALUE = 1, 2  # The fields' numbers in its KeyValue.
_STOP = b"\0"
_LONG_LIST = 15  # In place of a size that follows.


class _ThriftType(IntEnum):
    """The types of Thrift that Parquet uses."""

    TRUE = 1
    FALSE = 2
    BYTE = 3
    I16 = 4
    I32 = 5
    I64 = 6
    DOUBLE = 7
    BINARY = 8
    LIST = 9
    STRUCT = 12


class _ThriftField(NamedTuple):
    type: _ThriftType
    encoded: bytes


def add_metadata(file: BinaryIO, key: str, value: str) -> None:
    """Add the key and its value to a whole Parquet file, which is open for reading and writing."""
    end = file.seek(-_LENGTH_BYTES - len(_MAGIC), os.SEEK_END)
    start = end - int.from_bytes(file.read(_LENGTH_BYTES), "little")
    file.seek(start)
    fields = _read_struct(file.read(end - start))
    pair = _struct({_KEY: _text(key), _VALUE: _text(value)})
    fields[_KEYS_AND_VALUES] = _appended(fields.get(_KEYS_AND_VALUES), pair)
    footer = _struct(fields)
    file.seek(start)
    file.write(footer + len(footer).to_bytes(_LENGTH_BYTES, "little") + _MAGIC)
    file.truncate()


def _read_struct(data: bytes) -> dict[int, _ThriftField]:
    stream = io.BytesIO(data)
    fields = {}
    for number, kind in _field_headers(stream):
        start = stream.tell()
        _skip(stream, kind)
        fields[number] = _ThriftField(kind, data[start : stream.tell()])
    return fields


def _field_headers(stream: BinaryIO) -> Iterator[tuple[int, _ThriftType]]:
    """The number and type of each field of a struct. The caller reads or skips its value."""
    number = 0
    while header := stream.read(1)[0]:
        step, kind = divmod(header, 16)
        number = number + step if step else _read_varint(stream) // 2  # Zigzag coding doubles a positive number.
        yield number, _ThriftType(kind)


def _skip(stream: BinaryIO, kind: _ThriftType) -> None:
    """Move past a value. A Boolean field has nothing to skip, since its type is its value."""
    if kind in (_ThriftType.I16, _ThriftType.I32, _ThriftType.I64):
        _read_varint(stream)
    elif kind is _ThriftType.BYTE:
        stream.read(1)
    elif kind is _ThriftType.DOUBLE:
        stream.read(8)
    elif kind is _ThriftType.BINARY:
        stream.read(_read_varint(stream))
    elif kind is _ThriftType.STRUCT:
        for _, field_kind in _field_headers(stream):
            _skip(stream, field_kind)
    elif kind is _ThriftType.LIST:
        size, item_kind = _read_list_header(stream)
        for _ in range(size):
            _skip(
                stream,
                _ThriftType.BYTE if item_kind in (_ThriftType.TRUE, _ThriftType.FALSE) else _ThriftType(item_kind),
            )


def _read_list_header(stream: BinaryIO) -> tuple[int, int]:
    """A list's size, and the type of its items."""
    size, item_kind = divmod(stream.read(1)[0], 16)
    return _read_varint(stream) if size == _LONG_LIST else size, item_kind


def _read_varint(stream: BinaryIO) -> int:
    number = shift = 0
    while True:
        has_more, bits = divmod(stream.read(1)[0], 128)
        number |= bits << shift
        if not has_more:
            return number
        shift += 7


def _varint(number: int) -> bytes:
    rest, bits = divmod(number, 128)
    return bytes([bits + 128]) + _varint(rest) if rest else bytes([bits])


def _text(text: str) -> _ThriftField:
    data = text.encode()
    return _ThriftField(_ThriftType.BINARY, _varint(len(data)) + data)


def _appended(structs: _ThriftField | None, one_more: bytes) -> _ThriftField:
    """A list of structs, with one more at its end."""
    stream = io.BytesIO(structs.encoded if structs else bytes([_ThriftType.STRUCT]))
    size = _read_list_header(stream)[0] + 1
    header = bytes([16 * min(size, _LONG_LIST) + _ThriftType.STRUCT])
    if size >= _LONG_LIST:
        header += _varint(size)
    return _ThriftField(_ThriftType.LIST, header + stream.read() + one_more)


def _struct(fields: dict[int, _ThriftField]) -> bytes:
    parts = []
    previous = 0
    for number, field in sorted(fields.items()):
        step = number - previous
        header = bytes([16 * step + field.type]) if step < 16 else bytes([field.type]) + _varint(2 * number)
        parts += [header, field.encoded]
        previous = number
    return b"".join(parts) + _STOP
