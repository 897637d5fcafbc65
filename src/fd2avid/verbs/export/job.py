"""What a format gets to work with: the AVID's tables, how they belong together, and a folder to write in."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path

import polars as pl

from fd2avid.avid.index_reader import index_path, listed_checksums, open_tables, parse_index
from fd2avid.avid.package import Avid
from fd2avid.avid.rows import Rows
from fd2avid.avid.table_reader import TableReader
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.model.data_set import Code
from fd2avid.model.table import Table
from fd2avid.order import conventions, xmlfiles
from fd2avid.order.archive_index import PACKAGE_ID
from fd2avid.order.sql import Names, bare
from fd2avid.storage.sink import Sink

DEVICES = ("con", "prn", "aux", "nul", *(f"{port}{n}" for port in ("com", "lpt") for n in range(10)))
"""Windows has no files of these names."""


class Job:
    root: Path
    scratch: Path
    sink: Sink

    def __init__(self, avid: Avid, findings: Findings) -> None:
        self.avid, self.findings = avid, findings
        avid.require_folders()
        avid.source.report_oddities(findings, side_files=False)
        self.tables = open_tables(avid)[1]
        _refuse_repeated_names(self.tables)
        self.mains = [table for table in self.tables if table.source is not None]
        self._code_tables = {
            bare(table.name): table
            for table in self.tables
            if self.mains and table.source is None and len(table.columns) == 2 and table.key == (table.columns[0].name,)
        }
        self._codes: dict[str, list[Code]] = {}
        self._file_names = Names(longest=100)

    @cached_property
    def id(self) -> str:
        if self.avid.id:
            return self.avid.id
        index = parse_index(self.avid, "archiveIndex")
        found = "" if index is None else xmlfiles.text(index, "archiveInformationPackageID")
        if not re.fullmatch(PACKAGE_ID, found):
            raise Unreadable(rules.MEDIUM_NAME, None, name=self.avid.name)
        return found

    def start(self, root: Path, scratch: Path) -> None:
        # pyreadstat and polars read the start of a relative path in their own way, as with `~` and `s3:`.
        self.root = root.absolute()
        self.scratch = scratch.absolute()
        self.sink = Sink(self.root)
        self.sink.make_folder("")

    def finish(self) -> None:
        for path, listed in listed_checksums(self.avid).items():
            if path in self.avid.hashed and self.avid.hashed[path] != listed:
                self.findings.add(rules.EXPORTED_FILE_ALTERED, path)
        if any(self.avid.spread("Documents")):
            self.findings.add(rules.DOCUMENTS_NOT_EXPORTED)
        for path in self.avid.source.changed():
            self.findings.add(rules.INPUT_CHANGED, path)

    def file(self, table: Table) -> str:
        return self.avid.require_table_file(table)

    def blocks(self, table: Table) -> Iterator[Rows]:
        reader = TableReader(self.avid.chunks(self.file(table)), self.file(table), table, self.findings)
        yield from (rows for rows in reader if len(rows.lines))
        reader.check_count()

    def frames(self, table: Table, cells: int) -> Iterator[pl.DataFrame]:
        """The table as text, about `cells` at a time, in columns `0`, `1`, … and `line`. At least one frame."""
        width, held, size = len(table.columns), [Rows(pl.Series(dtype=pl.String), pl.Series(dtype=pl.Int64))], 0

        def frame() -> pl.DataFrame:
            text = pl.concat([rows.cells for rows in held], rechunk=True)
            columns = {str(number): text.gather_every(width, number) for number in range(width)}
            return pl.DataFrame(columns | {"line": pl.concat([rows.lines for rows in held])})

        for rows in self.blocks(table):
            if size >= cells:
                yield frame()
                held, size = [], 0
            held.append(rows)
            size += len(rows.cells) + int(rows.cells.estimated_size()) // 16
        yield frame()

    def data_sets(self) -> list[Table]:
        """Every table that is not a code table."""
        used = {table.name for main in self.mains for table in self.code_tables_of(main)}
        return [table for table in self.tables if table.name not in used]

    @cached_property
    def _owned(self) -> dict[str, dict[str, tuple[str, ...]]]:
        """By main table: the code tables whose description names it, and the columns that each names."""
        owned: dict[str, dict[str, tuple[str, ...]]] = {}
        for name, table in self._code_tables.items():
            if said := conventions.read_code_table_description(table.description):
                owned.setdefault(said[0], {})[name] = said[1]
        return owned

    def code_uses(self, table: Table) -> dict[int, Table]:
        """The code table of each column that has one, with or without a foreign key."""
        places = {bare(name): number for name, number in table.places().items()}
        uses = [(column, name) for name, columns in self._owned.get(bare(table.name), {}).items() for column in columns]
        uses += [(bare(key.columns[0]), bare(key.target)) for key in table.foreign_keys if len(key.columns) == 1]
        return {places[c]: self._code_tables[name] for c, name in uses if c in places and name in self._code_tables}

    def code_tables_of(self, table: Table) -> list[Table]:
        names = [*self._owned.get(bare(table.name), ()), *(bare(used.name) for used in self.code_uses(table).values())]
        return [self._code_tables[name] for name in dict.fromkeys(names)]

    def codes(self, table: Table) -> list[Code]:
        if table.name not in self._codes:
            cells = [cell or "" for rows in self.blocks(table) for cell in rows.cells.to_list()]
            self._codes[table.name] = list(map(Code, cells[::2], cells[1::2]))
        return self._codes[table.name]

    def file_name(self, table: Table, extension: str) -> str:
        """A name that every file system takes, and that no other table has."""
        name = unicodedata.normalize("NFC", bare(table.name))
        safe = re.sub(r"[^\w-]", "_", name).encode()[:200].decode(errors="ignore") or table.folder
        safe = self._file_names.claim(f"{safe}_" if safe.lower() in DEVICES else safe)
        if safe != name:
            self.findings.add(rules.NAME_CHANGED, self.file(table), name=name, new=safe)
        return f"{safe}.{extension}"


def _refuse_repeated_names(tables: list[Table]) -> None:
    scopes = [(f"'{table.name}'", [column.name for column in table.columns]) for table in tables]
    for scope, names in [("<tables>", [table.name for table in tables]), *scopes]:
        name, count = Counter(names).most_common(1)[0]
        if count > 1:
            raise Unreadable(rules.REPEATED_NAME, index_path("tableIndex"), name=name, scope=scope)
