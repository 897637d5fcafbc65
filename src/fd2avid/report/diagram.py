"""Where to draw the tables and their relations. A main table's code tables share one box, so width does not matter."""

from collections.abc import Sequence
from typing import NamedTuple

from fd2avid.model.table import Table
from fd2avid.order.sql import bare

MAX_TABLES = 60
_WIDTH, _HEIGHT, _GAP, _MARGIN, _CODES_GAP = 230, 58, 22, 150, 50
_LONGEST = 28


class Box(NamedTuple):
    table: Table
    y: int
    name: str
    key: str
    code_tables: list[str]


class Arrow(NamedTuple):
    path: str
    label: str
    title: str
    x: int
    y: int


class Diagram(NamedTuple):
    boxes: list[Box]
    arrows: list[Arrow]
    left_out: int
    x: int = _MARGIN
    codes_x: int = _MARGIN + _WIDTH + _CODES_GAP
    box_width: int = _WIDTH
    box_height: int = _HEIGHT

    @property
    def size(self) -> tuple[int, int]:
        return self.codes_x + _WIDTH + 2, len(self.boxes) * (_HEIGHT + _GAP)


def shortened(text: str, longest: int = _LONGEST) -> str:
    return text if len(text) <= longest else text[: longest - 1] + "…"


def lay_out(mains: Sequence[Table], codes_of: dict[str, list[Table]]) -> Diagram:
    boxes = [
        Box(
            table,
            1 + place * (_HEIGHT + _GAP),
            shortened(bare(table.name)),
            shortened(", ".join(map(bare, table.key))),
            [bare(codes.name) for codes in codes_of.get(table.name, ())],
        )
        for place, table in enumerate(mains[:MAX_TABLES])
    ]
    heights = {box.table.name: box.y for box in boxes}
    arrows = []
    for box in boxes:
        keys = [key for key in box.table.foreign_keys if key.target in heights]
        for place, key in enumerate(keys):
            start, end = box.y + _HEIGHT - 8 - 13 * (place % 3), heights[key.target] + 12
            bend = _MARGIN - min(_MARGIN + 20, 70 + abs(start - end) // 4)
            columns = ", ".join(map(bare, key.columns))
            title = f"{bare(box.table.name)}({columns}) → {bare(key.target)}({', '.join(map(bare, key.referenced))})"
            path = f"M{_MARGIN} {start} C{bend} {start} {bend} {end} {_MARGIN - 2} {end}"
            arrows.append(Arrow(path, shortened(columns, 20), title, _MARGIN - 6, start + 12))
    return Diagram(boxes, arrows, len(mains) - len(boxes))
