"""The step `verify`: each table of an AVID that is about to be delivered, against the second reading of its source."""

from pathlib import Path

from fd2avid.avid.index_reader import open_tables
from fd2avid.avid.package import Avid
from fd2avid.verbs.convert.conversion import Conversion
from fd2avid.verbs.convert.data_sets import WrittenDataSets
from fd2avid.verification.agreement import verify_code_table, verify_main_table
from fd2avid.verification.csv_records import FileLayout


def verify_tables(conversion: Conversion, data_sets: WrittenDataSets, first_medium: Path) -> None:
    """Report each cell of the AVID at `first_medium` that is not as the second reading has it."""
    source, findings = conversion.package.source, conversion.findings
    avid = Avid(first_medium)
    by_folder = {table.folder: table for table in open_tables(avid).tables}
    for written in data_sets.readable:
        main, dialect = written.table, written.dialect
        layout = FileLayout(written.encoding, dialect.separator, dialect.header_line, dialect.fewest_fields)
        verify_main_table(source, main.data_set, layout, avid, by_folder[f"table{main.number}"], findings)
        for number, code_table in enumerate(main.code_tables, main.number + 1):
            verify_code_table(main.data_set, code_table, avid, by_folder[f"table{number}"], findings)
