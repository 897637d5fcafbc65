"""Many packages in one run, each converted only if its receipt does not already account for it."""

import os
from collections.abc import Iterator
from contextlib import closing, suppress
from pathlib import Path
from typing import Unpack

from fd2avid.avid.media import media_by_id
from fd2avid.columnar.parallel import CORES
from fd2avid.fd.layout import open_source
from fd2avid.fd.package import read_package_id
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import CannotRun, Unreadable, system_failures
from fd2avid.findings.results import BatchItem, BatchResult, Result
from fd2avid.model.arguments import AnyPath, Progress
from fd2avid.order.schemas.sets import stand_ins
from fd2avid.order.schemas.store import schemas_in_use
from fd2avid.storage.delivery import refuse_output_inside
from fd2avid.verbs.batch.executors import cluster, local_processes, run_all
from fd2avid.verbs.batch.inbox import Inbox, search
from fd2avid.verbs.batch.task import Task, process, recover
from fd2avid.verbs.options import Options, Settings


def batch(
    inbox: AnyPath,
    out: AnyPath,
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
    force: bool = False,
    verify: bool = False,
    expect: AnyPath | None = None,
    progress: Progress | None = None,
    **settings: Unpack[Settings],
) -> BatchResult:
    """Convert every package under `inbox`, in `jobs` processes or on the Dask cluster at `scheduler`."""
    options = Options(**settings)
    with system_failures():
        found = _searched(Path(inbox), Path(out))
        if expect is not None and not Path(expect).is_dir():
            raise CannotRun(f"{expect} is not a folder.")
        if expect is not None and Path(expect).resolve() == Path(out).resolve():
            raise CannotRun("--expect names the output folder, so each AVID would be compared with itself.")
        # Workers may run elsewhere, so they are told where everything is.
        if (schemas := schemas_in_use(options.schemas)) is not stand_ins():
            settings["schemas"] = os.path.abspath(schemas.origin)
        expected = None if expect is None else Path(expect).absolute()
        # Each folder is listed once, here. A listing for each package would make the batch quadratic.
        media, expected_media = media_by_id(Path(out)), media_by_id(expected) if expected else {}
        ids = [_id(path, options) for path in found.packages]
        tasks = [
            Task(
                source=path.absolute(),
                id=package_id,
                out=Path(out).absolute(),
                settings=settings,
                force=force,
                verify=verify,
                expect=expected,
                media=media.get(package_id or "", []),
                expected_media=expected_media.get(package_id or "", []),
            )
            for path, package_id in zip(found.packages, ids, strict=True)
        ]
        items = dict(_repeated_ids(tasks))
        waiting = [task for task in tasks if task.source not in items]
        sizes = {task.source: _size(task.source) if progress else 0 for task in waiting}
        done, total = 0, sum(sizes.values())
        jobs = jobs or (len(waiting) if scheduler else CORES) or 1
        for task, outcome in run_all(
            process, waiting, cluster(scheduler) if scheduler else local_processes(jobs), jobs
        ):
            if isinstance(outcome, BaseException):
                with suppress(CannotRun, OSError):
                    recover(task)
                reason = f"The worker died or failed: {type(outcome).__name__}: {outcome}"
                outcome = BatchItem("failed", Result(task.source, ()), task.id, error=reason)
            items[task.source] = outcome
            if progress:
                progress(done := done + sizes[task.source], total)
    packages = tuple(items[task.source] for task in tasks)
    return BatchResult(Path(inbox), Path(out), packages, found.findings(ids, strict=options.strict))


def _searched(folder: Path, out: Path) -> Inbox:
    if not folder.is_dir():
        raise CannotRun(f"{folder} is not a folder." if folder.exists() else f"{folder} does not exist.")
    inbox = search(folder)
    if not inbox.packages:
        not_taken = ", ".join(finding.file or "" for finding in inbox.findings([]))
        raise CannotRun(
            f"{folder} holds no FD packages: no folder FD.<number>, and no file FD.<number>.zip."
            + (f" These could not be taken or searched: {not_taken}" if not_taken else "")
        )
    for path in inbox.packages:
        refuse_output_inside(path, out)
    return inbox


def _id(path: Path, options: Options) -> str | None:
    """None for a package whose own run will say what is wrong."""
    with suppress(Unreadable, CannotRun, OSError), closing(open_source(path)) as source:
        return read_package_id(source, options.encoding)
    return None


def _size(path: Path) -> int:
    with suppress(Unreadable, CannotRun, OSError), closing(open_source(path)) as source:
        return sum(entry.size for entry in source.files())
    return 0


def _repeated_ids(tasks: list[Task]) -> Iterator[tuple[Path, BatchItem]]:
    by_id: dict[str, list[Path]] = {}
    for task in tasks:
        if task.id:
            by_id.setdefault(task.id, []).append(task.source)
    for package_id, paths in by_id.items():
        for path in paths if len(paths) > 1 else ():
            findings = Findings()
            findings.add(
                rules.REPEATED_PACKAGE_ID, other=next(other for other in paths if other != path), id=package_id
            )
            yield path, BatchItem("refused", Result(path, findings.all()), package_id)
