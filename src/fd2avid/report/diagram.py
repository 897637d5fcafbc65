"""Where to draw the tables and their relations. A main table's code tables share one box, so width does not matter.

       ╭──► [ main table ] ──► [ its code tables ]
       ╰─── [ main table ]
    margin     _BOX_WIDTH          _BOX_WIDTH

All measures are in pixels, from the top left corner. parts/relations.html does the drawing.
"""

from collections.abc import Sequence
from typing import NamedTuple

from fd2avid.avid.code_tables import TableGroups
from fd2avid.findings.wording import Wording
from fd2avid.model.table import ForeignKey, Table
from fd2avid.order.sql import bare

_MAX_TABLES = 60
_BOX_WIDTH = 230
_BOX_HEIGHT = 58
_ROW_HEIGHT = _BOX_HEIGHT + 22
_MARGIN = 150  # To the left of the main tables, for the arrows between them.
_CODE_TABLES_X = _MARGIN + _BOX_WIDTH + 50
_BORDER = 1  # Room for the line around a box, at the edge of the picture.
_START_INSET = 8  # From the bottom of a box to its first arrow.
_END_INSET = 12  # From the top of a box to the arrows that point at it.
_MIN_SWING = 70  # How far an arrow's curve is pulled out into the margin.
_MAX_SWING = _MARGIN + 20
_LABEL_HEIGHT = 13
_LABEL_GAP = 6  # Between an arrow's label and its box.
_LONGEST_NAME = 28
_LONGEST_LABEL = 20
_ROW = Wording("row", "række")
_ROWS = Wording("rows", "rækker")
_COLUMN = Wording("column", "kolonne")
_COLUMNS = Wording("columns", "kolonner")


class TableBox(NamedTuple):
    """A main table, with its texts cut to fit."""

    table: Table
    y: int
    """The upper edge of the box."""
    name: str
    key: str
    """The columns of the table's primary key."""
    code_tables: list[str]
    """The names of the table's code tables, for the box beside this one."""

    def rows_noun(self) -> Wording:
        return _ROW if self.table.rows == 1 else _ROWS

    def columns_noun(self) -> Wording:
        return _COLUMN if len(self.table.columns) == 1 else _COLUMNS


class Arrow(NamedTuple):
    """A foreign key from one main table to another."""

    path: str
    """The curve, as SVG writes one."""
    label: str
    """The columns that point."""
    title: str
    """The whole relation, which is shown under the mouse."""
    label_x: int
    label_y: int


class Diagram(NamedTuple):
    """All that is to be drawn, and the measures that are the same for every box."""

    boxes: list[TableBox]
    arrows: list[Arrow]
    left_out: int
    """How many main tables got no box."""
    main_tables_x: int = _MARGIN
    code_tables_x: int = _CODE_TABLES_X
    box_width: int = _BOX_WIDTH
    box_height: int = _BOX_HEIGHT
    width: int = _CODE_TABLES_X + _BOX_WIDTH + 2 * _BORDER

    @property
    def height(self) -> int:
        return len(self.boxes) * _ROW_HEIGHT


def lay_out(groups: TableGroups) -> Diagram:
    """A box for each data set, and an arrow for each foreign key between two boxes."""
    boxes = []
    for row, table in enumerate(groups.data_sets[:_MAX_TABLES]):
        box = TableBox(
            table=table,
            y=_BORDER + row * _ROW_HEIGHT,
            name=shortened(bare(table.name)),
            key=shortened(_listed(table.key)),
            code_tables=[bare(code_table.name) for code_table in groups.code_tables_of.get(table.name, ())],
        )
        boxes.append(box)

    boxes_by_name = {box.table.name: box for box in boxes}
    arrows = []
    for box in boxes:
        drawn_keys = [key for key in box.table.foreign_keys if key.target in boxes_by_name]
        for number, key in enumerate(drawn_keys):
            arrows.append(_arrow(key, number, box, boxes_by_name[key.target]))
    return Diagram(boxes, arrows, left_out=len(groups.data_sets) - len(boxes))


def _arrow(key: ForeignKey, number: int, source: TableBox, target: TableBox) -> Arrow:
    """A curve through the margin, from low on `source` to high on `target`. `number` counts the source's arrows."""
    lowest_start_y = source.y + _BOX_HEIGHT - _START_INSET
    start_y = lowest_start_y - _LABEL_HEIGHT * (number % 3)  # There is room for three labels, one above the other.
    end_y = target.y + _END_INSET
    swing = min(_MAX_SWING, _MIN_SWING + abs(start_y - end_y) // 4)  # A long arrow goes around the short ones.
    bend_x = _MARGIN - swing
    columns = _listed(key.columns)
    return Arrow(
        path=f"M{_MARGIN} {start_y} C{bend_x} {start_y} {bend_x} {end_y} {_MARGIN - 2} {end_y}",
        label=shortened(columns, _LONGEST_LABEL),
        title=f"{bare(source.table.name)}({columns}) → {bare(key.target)}({_listed(key.referenced)})",
        label_x=_MARGIN - _LABEL_GAP,
        label_y=start_y + _LABEL_HEIGHT - 1,
    )


def shortened(text: str, longest: int = _LONGEST_NAME) -> str:
    """`text`, cut at the end if it would not fit in a box."""
    return text if len(text) <= longest else text[: longest - 1] + "…"


def _listed(names: Sequence[str]) -> str:
    return ", ".join(map(bare, names))
