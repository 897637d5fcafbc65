"""The two ways in which SAS compresses a row. Each raises `IndexError` at a row that is cut."""

_FILLERS = (b"@", b" ", b"\0")
_SHORT_COPIES = {2: 96, 8: 1, 9: 17, 10: 33, 11: 49}
"""The least that each of these commands copies."""


def expand_rle(data: bytes) -> bytes:
    """COMPRESS=CHAR. Half of a command's first byte says what to copy or repeat, and the other half adds to a count."""
    parts = []
    place = 0
    while place < len(data):
        command, count = divmod(data[place], 16)
        place += 1
        if command in _SHORT_COPIES:
            count += _SHORT_COPIES[command]
            parts.append(data[place : place + count])
            place += count
        elif command > 12:
            parts.append(_FILLERS[command - 13] * (count + 2))
        elif command == 12:
            parts.append(data[place : place + 1] * (count + 3))
            place += 1
        elif command > 4:
            parts.append(_FILLERS[command - 5] * (256 * count + data[place] + 17))
            place += 1
        elif command == 4:
            parts.append(data[place + 1 : place + 2] * (256 * count + data[place] + 18))
            place += 2
        elif command < 2:
            count = 4096 * command + 256 * count + data[place] + 64
            parts.append(data[place + 1 : place + 1 + count])
            place += 1 + count
    return b"".join(parts)


def expand_rdc(data: bytes) -> bytes:
    """COMPRESS=BINARY, or Ross's compression. 16 bits say which of the next items are commands and not plain bytes."""
    row = bytearray()
    place = 0
    while place < len(data):
        plain_runs = f"{int.from_bytes(data[place : place + 2]):016b}".split("1")
        place += 2
        for number, run in enumerate(plain_runs):
            if number and place < len(data):
                place = _obey(data, place, row)
            row += data[place : place + len(run)]
            place += len(run)
    return bytes(row)


def _obey(data: bytes, place: int, row: bytearray) -> int:
    """Add to `row` what the command of Ross's at `place` stands for, and return the place after the command."""
    command, count = divmod(data[place], 16)
    if command == 0:
        row += data[place + 1 : place + 2] * (count + 3)
        return place + 2
    count += 16 * data[place + 1]
    if command == 1:
        row += data[place + 2 : place + 3] * (count + 19)
        return place + 3
    start = len(row) - count - 3
    row += row[start : start + (data[place + 2] + 16 if command == 2 else command)]
    return place + (3 if command == 2 else 2)
