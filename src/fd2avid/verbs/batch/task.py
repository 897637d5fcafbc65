"""One package of a batch, as a worker deals with it."""

from contextlib import closing, suppress
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from fd2avid.avid.index_reader import index_path, listed_checksums
from fd2avid.avid.media import media_in, medium_name
from fd2avid.avid.package import Avid
from fd2avid.fd.layout import open_source
from fd2avid.findings import rules
from fd2avid.findings.errors import CannotRun, Unreadable, system_failures
from fd2avid.findings.finding import Finding
from fd2avid.findings.printable import visible
from fd2avid.findings.results import BatchItem, Difference, Mismatch, Result
from fd2avid.order.schemas.store import schemas_in_use
from fd2avid.storage import delivery
from fd2avid.verbs import receipts
from fd2avid.verbs.options import Options, Settings


class Task(NamedTuple):
    source: Path
    id: str | None
    out: Path
    settings: Settings
    force: bool
    verify: bool
    expect: Path | None
    media: list[str]
    """The package's media in `out` when the batch began."""
    expected_media: list[str]


class _Earlier(NamedTuple):
    """The AVID that is there already."""

    media: list[str]
    fingerprint: str | None
    """The MD5 of its `fileIndex.xml`, which covers every other file."""
    intact: bool
    receipt: dict[str, Any] | None
    """The receipt that accounts for it."""


def process(task: Task) -> BatchItem:
    try:
        with system_failures():
            return _compared(task, _converted(task))
    except CannotRun as error:
        return BatchItem("failed", Result(task.source, ()), task.id, error=visible(str(error)))


def recover(task: Task) -> bool:
    """Finish or undo what a killed run left of the package's AVID, and say whether there was any such thing."""
    return delivery.recover(task.out, task.id) if task.id else False


def _converted(task: Task) -> BatchItem:
    media = _media_now(task) if recover(task) else task.media
    earlier = _earlier(task, media)
    if earlier and (kept := _unchanged(task, earlier)):
        return BatchItem("skipped", kept, task.id, changed=False)
    if (now := _media_now(task)) != media:  # A long batch must not replace anything by an old listing.
        earlier = _earlier(task, now)
    if earlier and not (earlier.receipt or task.force):
        raise CannotRun(
            f"{task.out / earlier.media[0]} exists, and no receipt accounts for it. Use --force to replace it."
        )
    from fd2avid.verbs.convert.convert import convert

    result = convert(task.source, task.out, force=earlier is not None, verify=task.verify, **task.settings)
    result = replace(result, tables=(), changes={})
    if not result.receipt:
        return BatchItem("refused", result, task.id)
    fingerprint = (receipts.read(result.receipt) or {}).get("file_index_md5")
    return BatchItem(
        "converted", result, task.id, earlier and (not earlier.intact or earlier.fingerprint != fingerprint)
    )


def _media_now(task: Task) -> list[str]:
    return media_in(task.out, task.id) if task.id else []


def _earlier(task: Task, media: list[str]) -> _Earlier | None:
    out, package_id = task.out, task.id
    if not (package_id and media):
        return None
    if not (out / media[0]).is_dir():
        return _Earlier(media, None, False, None)
    avid, index = Avid(out / media[0], media), index_path("fileIndex")
    found: dict[str | None, str] = {entry.path: avid.md5(entry.path) for entry in avid.source.files()}
    fingerprint = found.pop(index, None)
    intact = found == listed_checksums(avid) and "Schemas/localShared" in avid.source.listing
    receipt = receipts.read(out / receipts.name(package_id))
    accounted = receipt and fingerprint and receipt.get("file_index_md5") == fingerprint
    return _Earlier(media, fingerprint, intact, receipt if accounted else None)


def _unchanged(task: Task, earlier: _Earlier) -> Result | None:
    """The earlier run's result, if a new run could only repeat it."""
    receipt, options = earlier.receipt, Options(**task.settings)
    if not (task.id and receipt and earlier.intact and (receipt.get("verified") or not task.verify)):
        return None
    wanted = receipts.recipe(options, schemas_in_use(options.schemas))
    wanted |= {"media": earlier.media, "source": receipts.source_name(task.source)}
    if any(receipt.get(key) != value for key, value in wanted.items()):
        return None
    # A receipt that someone has edited out of shape accounts for nothing.
    with suppress(Unreadable, KeyError, TypeError), closing(open_source(task.source)) as source:
        has_links = any(entry.kind == "link" for entry in source.listing.values())
        if not has_links and receipts.inputs(source.digests()) == receipt["inputs"]:
            findings, media = (
                tuple(map(Finding.from_json, receipt["findings"])),
                tuple(task.out / m for m in earlier.media),
            )
            if all(finding.message for finding in findings):
                return Result(task.source, findings, media[0], media=media, receipt=task.out / receipts.name(task.id))
    return None


def _compared(task: Task, item: BatchItem) -> BatchItem:
    if not (task.expect and task.id and item.result.output):
        return item
    from fd2avid.verbs.compare.compare import with_comparison

    counterpart = task.expect / medium_name(task.id)
    if counterpart.is_dir():
        expected, hide_values = Avid(counterpart, task.expected_media), task.settings.get("hide_values", False)
        return replace(item, result=with_comparison(item.result, expected, hide_values))
    alone = Difference(rules.ONLY_IN_ACTUAL.name, None, None, None, "ID", 1, (Mismatch(None, None, None, task.id),))
    return replace(item, result=replace(item.result, differences=(alone,)))
