"""What a worker does with one task: skip the package or convert it, and compare the AVID with the expected one."""

import os
from contextlib import suppress
from dataclasses import replace

from fd2avid.avid.package import Avid, media_in, medium_name
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import CannotRun, system_failures
from fd2avid.findings.results import BatchItem, Difference, Mismatch, failed_item
from fd2avid.storage import delivery
from fd2avid.verbs import receipts
from fd2avid.verbs.batch.earlier_avid import EarlierAvid, SetAside, examine_earlier_avid, result_if_up_to_date
from fd2avid.verbs.batch.task import Task


def run_task(task: Task) -> BatchItem:
    """What came of the task. A package that cannot be run has `failed`, and the batch goes on."""
    try:
        with system_failures():
            item = _skip_or_convert(task)
            return _compare_with_expected(task, item)
    except CannotRun as error:
        return failed_item(task.source, task.package_id, error)


def clear_up_after_worker(task: Task) -> None:
    """Remove what a worker that did not finish has left in the output folder. This runs in the batch's own process."""
    with suppress(CannotRun, OSError):
        _recover(task)


def _skip_or_convert(task: Task) -> BatchItem:
    was_interrupted = _recover(task)
    media = _list_media(task) if was_interrupted else task.media
    earlier = examine_earlier_avid(task, media)
    earlier_result = result_if_up_to_date(task, earlier) if earlier else None
    if earlier_result:
        return BatchItem("skipped", earlier_result, task.package_id, changed=False)
    media_now = _list_media(task)  # A long batch must not replace anything by an old listing.
    if media_now != media:
        earlier = examine_earlier_avid(task, media_now)
    if earlier and not task.force:
        _refuse_to_lose(earlier, task)
    return _convert(task, earlier)


def _refuse_to_lose(earlier: EarlierAvid, task: Task) -> None:
    """Raise `CannotRun` for an AVID that this batch could not make again."""
    first_medium = task.out / earlier.media[0]
    if not earlier.receipt:
        raise CannotRun(
            f"{first_medium} exists, and no receipt accounts for it. Use --force to replace it.",
            f"{first_medium} findes, og ingen kvittering gør rede for den. Brug --force for at erstatte den.",
        )
    if receipts.has_decisions(earlier.receipt) and not task.decisions:
        raise CannotRun(
            f"{first_medium} was made with decisions, and this run has no file of them. Name it or its folder with "
            "--decisions, or use --force to convert without.",
            f"{first_medium} er dannet med beslutninger, og denne kørsel har ingen fil med dem. Angiv filen eller dens "
            "mappe med --decisions, eller brug --force for at konvertere uden.",
        )


def _convert(task: Task, earlier: EarlierAvid | None) -> BatchItem:
    from fd2avid.verbs.convert.convert import convert_package  # For speed: skipping needs no polars, which takes 0.2 s.

    set_aside = SetAside(task, earlier)
    draft_in_the_way = task.draft.path if task.draft and os.path.lexists(task.draft.path) else None
    result = convert_package(
        task.source,
        task.out,
        task.options,
        task.decisions,
        force=earlier is not None,
        verify=task.verify,
        keeper=set_aside.folder_for,
        draft=None if draft_in_the_way else task.draft,
    )
    result = replace(result, findings=(*set_aside.findings.all(), *result.findings))
    result = replace(result, tables=(), changes={})  # They can be large, and a skipped package has none either.
    if not result.receipt:
        if draft_in_the_way:
            not_drafted = Findings()
            not_drafted.add(rules.DRAFT_NOT_WRITTEN, draft_in_the_way.name)
            result = replace(result, findings=(*result.findings, *not_drafted.all()))
        return BatchItem("refused", result, task.package_id)
    receipt = receipts.read(result.receipt)
    changed = earlier.differs_from(receipts.file_index_md5(receipt)) if earlier else None
    return BatchItem("converted", result, task.package_id, changed=changed)


def _compare_with_expected(task: Task, item: BatchItem) -> BatchItem:
    if not (task.expect and task.package_id and item.result.output):
        return item
    from fd2avid.verbs.compare import with_comparison  # For speed, as in `_convert`.

    counterpart = task.expect / medium_name(task.package_id)
    if counterpart.is_dir():
        result = with_comparison(item.result, Avid(counterpart, task.expected_media), task.options.hide_values)
    else:
        result = replace(item.result, differences=(_no_counterpart(task.package_id),))
    return replace(item, result=result)


def _no_counterpart(package_id: str) -> Difference:
    example = Mismatch(row=None, key=None, expected=None, actual=package_id)
    return Difference(
        kind=rules.ONLY_IN_ACTUAL.name, file=None, table=None, column=None, aspect="ID", count=1, examples=(example,)
    )


def _recover(task: Task) -> bool:
    """Finish or undo what a killed run left of the package's AVID, and say whether there was any such thing."""
    return delivery.recover(task.out, task.package_id) if task.package_id else False


def _list_media(task: Task) -> list[str]:
    return media_in(task.out, task.package_id) if task.package_id else []
