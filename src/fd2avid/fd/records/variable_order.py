"""From the order of the header to that of the metadata file."""

from dataclasses import replace

from fd2avid.columnar.block import Block
from fd2avid.columnar.column_group import ColumnGroup
from fd2avid.fd.records.header import Dialect


class VariableOrder:
    """Turns a block with a column for each field of the file into one with a column for each variable."""

    def __init__(self, dialect: Dialect) -> None:
        places = dialect.places
        self._variable_count = len(places)
        self._is_as_written = places == tuple(range(dialect.width))
        # A variable that the header lacks borrows the first field, and is then made NULL.
        self._fields = ColumnGroup(dialect.width, (0 if place is None else place for place in places))
        absent_variables = (number for number, place in enumerate(places) if place is None)
        self._absent = ColumnGroup(self._variable_count, absent_variables)

    def arranged(self, block: Block) -> Block:
        """The same rows, with NULL for each variable that the header lacks."""
        if self._is_as_written:
            return block
        texts = self._fields.cells(block).texts
        if self._absent:
            texts.scatter(self._absent.positions(block.row_count).places, None)
        return replace(block, texts=texts, width=self._variable_count)
