"""The verb `convert`.

open ─► make documents ─► write the data sets ─► relate them ─► account for decisions ─► assemble ─► verify ─► deliver
"""

from datetime import UTC, datetime
from pathlib import Path

from fd2avid.avid.index_reader import open_tables
from fd2avid.avid.package import Avid, first_medium, media_in, medium_name
from fd2avid.decisions.draft import Draft
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable, system_failures
from fd2avid.findings.results import Result
from fd2avid.model.arguments import AnyPath, Progress
from fd2avid.privacy.hiding import with_cpr_numbers_hidden
from fd2avid.storage.delivery import Delivery, folders_to_replace, recover, refuse_output_inside, staged
from fd2avid.storage.sink import Sink
from fd2avid.verbs.compare import with_comparison
from fd2avid.verbs.convert.assembly import AssembledAvid
from fd2avid.verbs.convert.conversion import Conversion, open_package
from fd2avid.verbs.convert.data_sets import WrittenDataSets
from fd2avid.verbs.convert.delivery import Keeper, deliver
from fd2avid.verbs.convert.proposals import with_draft
from fd2avid.verbs.convert.steps import examine, write_avid
from fd2avid.verbs.options import Options
from fd2avid.verification.agreement import verify_code_table, verify_main_table
from fd2avid.verification.csv_records import FileLayout


def convert(
    source: AnyPath,
    out: AnyPath = ".",
    *,
    force: bool = False,
    verify: bool = False,
    expect: AnyPath | None = None,
    decisions: AnyPath | None = None,
    progress: Progress | None = None,
    schemas: AnyPath | None = None,
    strict: bool = False,
    encoding: str | None = None,
    serial_keys: bool = False,
    keep_dangling_keys: bool = False,
    medium_size: int | str | None = None,
    hide_values: bool = False,
) -> Result:
    """Convert a research-data package (FD) to an archival version (AVID), and write a receipt beside it.

    The AVID is delivered whole or not at all. The package is never changed.

    Args:
        source: The package: a folder such as FD.18999, or a zip file of one.
        out: The folder to write in. The AVID's name comes from the package's archiveIndex.xml.
        force: Replace the package's AVID if `out` has it already.
        verify: Read the package once more by another route, and hold every cell against the AVID before delivery.
        expect: An AVID to compare the new one with, for the result's `differences`. The new one is delivered anyway.
        decisions: The archivist's decisions: a file, or a folder that has the package's, as FD.18999.decisions.toml.
        progress: Called now and then with the bytes read so far and the bytes to read in all.
        schemas: A folder, zip file or AVID with the official schemas. By default, those that were imported.
        strict: Treat every warning as an error.
        encoding: The code page of the files that are not UTF-8, such as "cp1252".
        serial_keys: Number the rows of a table whose declared key repeats or is missing, in place of refusing it.
        keep_dangling_keys: Declare foreign keys that the data does not bear out. The archive's test rejects them.
        medium_size: Spread the tables over media of this size: a number of bytes, or a text such as "25GB".
        hide_values: Keep the values of cells out of the findings and the receipt.

    Returns:
        The findings, and the AVID's path as `output`. If the package is refused, `output` is None and `ok` is false.

    Raises:
        CannotRun: An argument or a decision is wrong, a path is missing, the AVID exists, or the system failed.
    """
    expected = None if expect is None else first_medium(Path(expect))
    options = Options(
        schemas=schemas,
        strict=strict,
        encoding=encoding,
        serial_keys=serial_keys,
        keep_dangling_keys=keep_dangling_keys,
        medium_size=medium_size,
        hide_values=hide_values,
    )
    result = convert_package(
        Path(source), Path(out), options, decisions, force=force, verify=verify, expected=expected, progress=progress
    )
    if expected and result.output:
        with system_failures():
            return with_comparison(result, Avid(_matching(expected, result.output.name)), hide_values)
    return result


def convert_package(
    source: Path,
    out: Path,
    options: Options,
    decisions: AnyPath | None,
    *,
    force: bool,
    verify: bool,
    expected: Path | None = None,
    progress: Progress | None = None,
    keeper: Keeper | None = None,
    draft: Draft | None = None,
) -> Result:
    """All of `convert` but the comparison. The AVID at `expected` is only kept from being replaced.

    The `draft` is written only if the package is refused.
    """
    started = datetime.now(UTC)
    refuse_output_inside(source, out)
    findings = Findings(strict=options.strict, hide_values=options.hide_values)
    try:
        with (
            system_failures(),
            open_package(
                source, options, decisions, findings, progress, for_a_receipt=True, for_a_draft=bool(draft)
            ) as conversion,
        ):
            package_id = conversion.package.id
            if findings.failed or not package_id:  # Nothing can be delivered, but every other fault is still wanted.
                if package_id:
                    recover(out, package_id)
                result = examine(conversion)
            else:
                with staged(out, package_id) as stage:
                    in_use = filter(None, [source, expected and _matching(expected, medium_name(package_id))])
                    replaced = folders_to_replace(out, media_in(out, package_id), force, in_use)
                    avid = _stage_avid(conversion, stage, stage.new / medium_name(package_id), verify)
                    result = deliver(conversion, avid, stage, replaced, started=started, verified=verify, keeper=keeper)
            return with_draft(result, draft, conversion) if draft and not result.output else result
    except Unreadable as fault:
        fault.report(findings)
        return with_cpr_numbers_hidden(Result(source, findings.all()))


def _matching(expected: Path, first_medium_name: str) -> Path:
    """The expected AVID. In a folder of several, it is the one with this first medium."""
    return expected / first_medium_name if (expected / first_medium_name).is_dir() else expected


def _stage_avid(conversion: Conversion, stage: Delivery, first_medium: Path, verify: bool) -> AssembledAvid:
    """Write the AVID in the staging folder, and verify it there if that is asked for."""
    avid, data_sets = write_avid(conversion, Sink(first_medium), stage.scratch)
    if verify and not conversion.findings.failed:
        _verify_tables(conversion, data_sets, first_medium)
    return avid


def _verify_tables(conversion: Conversion, data_sets: WrittenDataSets, first_medium: Path) -> None:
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
