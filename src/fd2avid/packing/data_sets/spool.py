"""A data set's texts on disk between the two passes, so that its source is read once and never held whole."""

import io
from collections.abc import Iterator
from pathlib import Path

import polars as pl

from fd2avid.storage import system


class Spool:
    """Keeps chunks in `folder`. It also remembers where in the source each record came from."""

    def __init__(self, folder: Path) -> None:
        folder.mkdir()
        self._folder = folder
        self._row_counts: list[int] = []

    @property
    def row_count(self) -> int:
        return sum(self._row_counts)

    def add(self, columns: list[pl.Series], lines: pl.Series) -> None:
        number = len(self._row_counts)
        self._write(f"{number}.texts", columns)
        self._write(f"{number}.lines", [lines])
        self._row_counts.append(len(lines))

    def drain(self) -> Iterator[tuple[list[pl.Series], pl.Series]]:
        """The columns and the lines of each chunk, once."""
        for number in range(len(self._row_counts)):
            columns = self._read(f"{number}.texts")
            system.remove_file(self._folder / f"{number}.texts")
            yield columns, self._read(f"{number}.lines")[0]

    def source_line(self, line: int) -> int | None:
        """That of the record on this line of the data file. None for the header."""
        row = line - 2
        for number, row_count in enumerate(self._row_counts):
            if 0 <= row < row_count:
                return int(self._read(f"{number}.lines")[0][row])
            row -= row_count
        return None

    def _write(self, name: str, columns: list[pl.Series]) -> None:
        frame = pl.DataFrame({str(number): column for number, column in enumerate(columns)})
        data = io.BytesIO()  # Python writes the file, so that a full disk is the error that it usually is.
        frame.write_ipc_stream(data, compression="uncompressed")
        (self._folder / name).write_bytes(data.getbuffer())

    def _read(self, name: str) -> list[pl.Series]:
        return pl.read_ipc_stream((self._folder / name).read_bytes()).get_columns()
