"""The AVID that a package has already: whether fd2avid made it, whether it is whole, and whether it is up to date.

A receipt holds the MD5 of `fileIndex.xml`, which holds that of every other file. So a receipt with the right MD5 is
known to be this very AVID's, and is said to account for it.

An AVID that holds what fd2avid did not write is never destroyed. Its media and its receipt are *set aside* as they are,
in a folder such as `out/set-aside/AVID.SA.18999_2026-03-01/`.
"""

import itertools
import os
from contextlib import closing, suppress
from datetime import date
from pathlib import Path
from typing import NamedTuple

from fd2avid.avid.index_reader import FILE_INDEX, listed_checksums
from fd2avid.avid.package import SET_ASIDE, Avid
from fd2avid.decisions.decisions import NO_DECISIONS
from fd2avid.decisions.reading import read_decisions
from fd2avid.fd.layout import open_source
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import CannotRun, Unreadable
from fd2avid.findings.finding import Finding
from fd2avid.findings.results import Result
from fd2avid.order.schemas import schemas_in_use
from fd2avid.storage.source import Source
from fd2avid.verbs import receipts
from fd2avid.verbs.batch.task import Task
from fd2avid.verbs.receipts import Receipt


class EarlierAvid(NamedTuple):
    """What lies in the output folder under a package's ID."""

    media: list[str]
    avid: Avid | None
    """The AVID, opened. None if its first medium is no folder."""
    file_index_md5: str | None
    is_intact: bool
    """Whether the AVID has just the files that `fileIndex.xml` lists, with their MD5s."""
    receipt: Receipt | None
    """The receipt that accounts for the AVID, if one does."""
    foreign: dict[str, str | None]
    """What no receipt says that fd2avid wrote, by its path from the output folder, with its MD5 if it is a file."""

    def differs_from(self, file_index_md5: str | None) -> bool:
        """Whether any byte differs from a whole AVID whose `fileIndex.xml` has this MD5."""
        return not self.is_intact or self.file_index_md5 != file_index_md5

    def has_changed_since(self, media_now: list[str]) -> bool:
        """Whether anything has come, gone or been written to since it was examined."""
        return media_now != self.media or not self.avid or bool(self.avid.source.changed())


def examine_earlier_avid(task: Task, media: list[str]) -> EarlierAvid | None:
    """Read all of the AVID whose media have these names. None if there is none."""
    if not (task.package_id and media):
        return None
    first_medium = task.out / media[0]
    if not first_medium.is_dir():
        return EarlierAvid(media, None, None, is_intact=False, receipt=None, foreign=dict.fromkeys(media))
    avid = Avid(first_medium, media)
    checksums: dict[str | None, str] = {entry.path: avid.md5(entry.path) for entry in avid.source.files()}
    file_index_md5 = checksums.get(FILE_INDEX.path)
    listed = listed_checksums(avid) | {FILE_INDEX.path: file_index_md5}
    receipt = receipts.read(task.out / receipts.name(task.package_id))
    if not (file_index_md5 and receipts.file_index_md5(receipt) == file_index_md5):
        receipt = None
    unread = _what_has_no_checksum(avid, media)
    foreign: dict[str, str | None] = dict.fromkeys(unread)
    for path, md5 in checksums.items():
        if path and not (receipt and listed.get(path) == md5):
            foreign[avid.path_with_medium(path)] = md5
    # An empty folder is in no index.
    is_intact = checksums == listed and not unread and "Schemas/localShared" in avid.source.listing
    return EarlierAvid(media, avid, file_index_md5, is_intact, receipt, foreign)


def _what_has_no_checksum(avid: Avid, media: list[str]) -> list[str]:
    """Links, folders that are too deep to be listed, and what only has a medium's name, from the output folder."""
    entries = [entry for entry in avid.source.listing.values() if entry.kind in ("link", "too deep")]
    return [avid.path_with_medium(entry.path) for entry in entries] + [name for name in media if name not in avid.media]


def result_if_up_to_date(task: Task, earlier: EarlierAvid) -> Result | None:
    """The earlier run's result, as its receipt has it, if a new run could only repeat it."""
    receipt = earlier.receipt
    if not (task.package_id and receipt and earlier.is_intact):
        return None
    if not _was_run_the_same_way(receipt, task, earlier.media):
        return None
    # A receipt that someone has edited out of shape accounts for nothing.
    with suppress(Unreadable, KeyError, TypeError), closing(open_source(task.source)) as source:
        if not _had_the_same_input(receipt, source):
            return None
        findings = tuple(map(Finding.from_json, receipt["findings"]))
        if all(finding.message for finding in findings):  # An unknown rule, or a missing detail, raises here.
            media = tuple(task.out / name for name in earlier.media)
            receipt_path = task.out / receipts.name(task.package_id)
            return Result(task.source, findings, output=media[0], media=media, receipt=receipt_path)
    return None


def _was_run_the_same_way(receipt: Receipt, task: Task, media: list[str]) -> bool:
    if task.verify and not receipt.get("verified"):
        return False
    decisions = read_decisions(task.decisions) if task.decisions else NO_DECISIONS
    if receipts.decisions_sha256(receipt) != decisions.sha256:
        return False
    if receipt.get("decisions", []) != receipts.decision_entries(decisions, task.options.hide_values):
        return False  # A document that a decision adds has changed.
    wanted = receipts.recipe(task.options.completed_by(decisions.options), schemas_in_use(task.options.schemas))
    wanted["media"] = media
    wanted["source"] = receipts.source_name(task.source)
    return all(receipt.get(key) == value for key, value in wanted.items())


def _had_the_same_input(receipt: Receipt, source: Source) -> bool:
    """Whether the package's files are those in the receipt. It cannot vouch for a link, which has no checksum."""
    if any(entry.kind == "link" for entry in source.listing.values()):
        return False
    return bool(receipts.inputs(source.digests()) == receipt["inputs"])


class SetAside:
    """Decides what becomes of a package's earlier AVID. Its `findings` name the files for whose sake it is kept."""

    def __init__(self, task: Task, earlier: EarlierAvid | None) -> None:
        self._task = task
        self._earlier = earlier
        self.findings = Findings(strict=task.options.strict)

    def folder_for(self, media: list[str], new_medium: Path) -> str | None:
        """The new folder that `media` must move to when `new_medium` takes their place. None if nothing is lost."""
        earlier = self._earlier
        if not earlier or earlier.has_changed_since(media):  # A conversion can take hours.
            earlier = examine_earlier_avid(self._task, media)
        if not earlier or not earlier.foreign:
            return None
        new_checksums = _checksums_by_path(Avid(new_medium))
        lost = [path for path, md5 in earlier.foreign.items() if not md5 or new_checksums.get(path) != md5]
        if not lost:
            return None
        folder = self._unused_folder()
        for path in lost:
            self.findings.add(rules.AVID_SET_ASIDE, path, folder=folder)
        return folder

    def _unused_folder(self) -> str:
        """A new folder's path from the output folder. The package's lock keeps other runs from choosing the same."""
        out = self._task.out
        (out / SET_ASIDE).mkdir(exist_ok=True)
        if (out / SET_ASIDE).stat().st_dev != out.stat().st_dev:
            raise CannotRun(
                f"{out / SET_ASIDE} is on another disk than {out}, so nothing can be set aside in it. Rename it.",
                f"{out / SET_ASIDE} ligger på en anden disk end {out}, så intet kan lægges til side i den. Omdøb den.",
            )
        first = f"{SET_ASIDE}/{self._task.package_id}_{date.today()}"
        later = (f"{first}_{number}" for number in itertools.count(2))
        return next(folder for folder in itertools.chain([first], later) if not os.path.lexists(out / folder))


def _checksums_by_path(new: Avid) -> dict[str, str]:
    """The MD5 of each file of an AVID that was just written, by its path from the output folder."""
    checksums = listed_checksums(new) | {FILE_INDEX.path: new.md5(FILE_INDEX.path)}
    return {new.path_with_medium(path): md5 for path, md5 in checksums.items() if path}
