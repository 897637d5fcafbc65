"""What a worker does with one holding: check its files, hold its index against its receipt, and give its status."""

import os
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from fd2avid.avid.index_reader import FILE_INDEX, index_if_readable
from fd2avid.avid.package import Avid, medium_number
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import CannotRun, Unreadable, system_failures
from fd2avid.findings.printable import visible
from fd2avid.findings.results import BatchItem, Result, Status, failed_item
from fd2avid.model.arguments import Progress
from fd2avid.order import archive_index, xmlfiles
from fd2avid.privacy.hiding import with_cpr_numbers_hidden
from fd2avid.validation.fixity import Fixity, check_fixity, report_unreadable
from fd2avid.verbs import receipts
from fd2avid.verbs.audit.store import Holding


class AuditTask(NamedTuple):
    """One holding to audit, and how. It pickles, and its paths are absolute."""

    holding: Holding
    full: bool
    schemas: str | None
    hide_values: bool


class _Examined(NamedTuple):
    """What could be learnt of an AVID, besides the findings."""

    fixity: Fixity | None = None
    archive_index: xmlfiles.Element | None = None


def audit_holding(task: AuditTask, progress: Progress | None = None) -> BatchItem:
    """What is to be said of the holding. If the machine fails, and not the AVID, the holding has `failed`."""
    try:
        with system_failures():
            item = _check_holding(task, progress)
            return _validated(item, task) if task.full and item.status == "intact" else item
    except CannotRun as error:
        return failed_item(task.holding.path, task.holding.package_id, error)


def size_of(task: AuditTask) -> int:
    """The bytes of the holding's files, or 0 if they cannot be listed. Its audit will say what is wrong."""
    with suppress(Unreadable, CannotRun, OSError):
        avid = _open(task.holding)
        return sum(entry.size for entry in avid.source.files()) + avid.bytes_in_collections()
    return 0


def _check_holding(task: AuditTask, progress: Progress | None) -> BatchItem:
    holding = task.holding
    findings = Findings(hide_values=task.hide_values, of_avid=True)
    if not holding.media:
        findings.add(rules.AVID_MISSING, holding.receipt_name, id=holding.package_id)
        return _item("missing", holding, _Examined(), findings)
    examined = _examine(holding, progress, findings)
    recorded_md5 = _recorded_md5(holding, findings)
    status: Status = "damaged" if findings.failed else "intact"
    found_md5 = examined.fixity and examined.fixity.file_index_md5
    if recorded_md5 and found_md5 and recorded_md5 != found_md5:
        findings.add(rules.FILE_INDEX_REWRITTEN, FILE_INDEX.path, found=found_md5, recorded=recorded_md5)
        status = "rewritten" if status == "intact" else status
    return _item(status, holding, examined, findings)


def _open(holding: Holding) -> Avid:
    avid = Avid(holding.path, holding.media, list_documents=False)
    if holding.path in avid.path.parents:  # It has lost its folder Indices. A copy inside it must not pass for it.
        raise Unreadable(rules.MISSING_INDEX, FILE_INDEX.path)
    return avid


def _examine(holding: Holding, progress: Progress | None, findings: Findings) -> _Examined:
    """Check the AVID's files, and read its description."""
    if not os.path.isdir(holding.path):  # A file, or a link to nothing.
        findings.add(rules.MISSING_MEDIUM, number=medium_number(holding.path.name))
        return _Examined()
    examined = _Examined()
    try:
        avid = _open(holding)
        if progress:
            avid.source.follow(progress, unlisted_bytes=avid.bytes_in_collections())
        examined = _Examined(check_fixity(avid, findings))
        with suppress(OSError):  # The check has named the file.
            return examined._replace(archive_index=index_if_readable(avid, "archiveIndex"))
    except Unreadable as fault:
        fault.report(findings)
    except OSError as error:
        report_unreadable(_path_in_avid(error.filename, holding), error, findings)
    return examined


def _path_in_avid(path: str | None, holding: Holding) -> str | None:
    """A path of the system's as a finding gives it: from the first medium."""
    if not path:
        return None
    return Path(os.path.relpath(os.path.realpath(path), os.path.realpath(holding.path))).as_posix()


def _recorded_md5(holding: Holding, findings: Findings) -> str | None:
    """The MD5 of `fileIndex.xml` that the receipt records. None, and a finding, if none does."""
    if not holding.receipt:
        findings.add(rules.NO_RECEIPT)
        return None
    path = f"../{holding.receipt_name}"
    try:
        receipt = receipts.read(holding.receipt) if holding.receipt.is_file() else None
    except OSError as error:
        report_unreadable(path, error, findings)
        return None
    recorded_md5 = receipts.file_index_md5(receipt)
    if not recorded_md5:
        findings.add(rules.UNREADABLE_RECEIPT, path)
    return recorded_md5


def _item(status: Status, holding: Holding, examined: _Examined, findings: Findings) -> BatchItem:
    media = tuple(holding.folder / name for name in holding.media)
    result = Result(holding.path, findings.all(), media=media, receipt=holding.receipt)
    item = BatchItem(status, result, holding.package_id, size=examined.fixity and examined.fixity.size)
    if (index := examined.archive_index) is not None:
        item = replace(
            item,
            id=item.id or visible(xmlfiles.text(index, archive_index.ID)) or None,
            result=replace(result, study=archive_index.read_study(index)),
            access_flags=archive_index.access_flags(index),
        )
    return replace(item, result=with_cpr_numbers_hidden(item.result))


def _validated(item: BatchItem, task: AuditTask) -> BatchItem:
    """An intact AVID's item, with the findings of `validate`."""
    from fd2avid.verbs.validate import validate  # For speed: the rest of an audit needs no polars.

    validation = validate(item.result.source, schemas=task.schemas, hide_values=task.hide_values)
    on_the_receipt = [finding for finding in item.result.findings if finding.rule == rules.NO_RECEIPT.name]
    result = replace(item.result, findings=(*validation.findings, *on_the_receipt))
    return replace(item, status="intact" if validation.ok else "invalid", result=result)
