"""Sweden's FGS Databas: a delimited flat file per table, described in ADDML 8.3."""

import os
from datetime import UTC, datetime

from fd2avid.avid.contents import AvidContents
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import CannotRun
from fd2avid.formats.delimited import write_rows
from fd2avid.formats.export_folder import ExportFolder
from fd2avid.formats.export_format import ExportFormat
from fd2avid.formats.fgs.document import FlatFile, addml_document
from fd2avid.formats.fgs.names import ascii_names


def write(contents: AvidContents, folder: ExportFolder, findings: Findings) -> None:
    """Write each table in `content/`, and then `addml.xml`."""
    created = _time_of_creation()
    findings.add(rules.TABLES_ONLY)
    names = ascii_names(contents, findings)
    flat_files = []
    for table in contents.tables:
        name = names[table.name].table
        path = f"content/{name}.txt"
        with folder.sink.stream(path) as out:
            row_count = write_rows(contents, table, out, findings, column_count=len(table.columns))
        flat_files.append(FlatFile(path, name, row_count))
    folder.sink.write("addml.xml", addml_document(contents, flat_files, names, created, findings))


FORMAT = ExportFormat(write)


def _time_of_creation() -> str:
    """Now, unless `SOURCE_DATE_EPOCH` fixes it, so that two exports can have the same bytes."""
    seconds = os.environ.get("SOURCE_DATE_EPOCH")
    try:
        moment = datetime.fromtimestamp(int(seconds), UTC) if seconds else datetime.now(UTC)
        return moment.strftime("%Y-%m-%d %H:%M:%S")
    except (ValueError, OverflowError, OSError):
        raise CannotRun(
            f"SOURCE_DATE_EPOCH is '{seconds}', not a number of seconds since 1970.",
            f"SOURCE_DATE_EPOCH er '{seconds}' og ikke et antal sekunder siden 1970.",
        ) from None
