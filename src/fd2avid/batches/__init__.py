"""Many packages in one run, each converted only if its receipt does not already account for it."""

import os
from collections.abc import Iterator
from contextlib import closing, suppress
from pathlib import Path
from typing import Unpack

from fd2avid import rules
from fd2avid.batches.executors import cluster, local_processes, run_all
from fd2avid.batches.task import Task, process, recover
from fd2avid.errors import CannotRun, system_failures
from fd2avid.fd.layout import open_source
from fd2avid.fd.package import read_package_id
from fd2avid.findings import Findings, Unreadable
from fd2avid.options import AnyPath, Options, Progress, Settings
from fd2avid.parallel import CORES
from fd2avid.results import BatchItem, BatchResult, Result
from fd2avid.schemas import schemas_in_use, stand_ins
from fd2avid.storage.delivery import refuse_output_inside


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
        paths = _packages_in(Path(inbox), Path(out))
        if expect is not None and not Path(expect).is_dir():
            raise CannotRun(f"{expect} is not a folder.")
        if expect is not None and Path(expect).resolve() == Path(out).resolve():
            raise CannotRun("--expect names the output folder, so each AVID would be compared with itself.")
        # Workers may run elsewhere, so they are told where everything is.
        if (schemas := schemas_in_use(options.schemas)) is not stand_ins():
            settings["schemas"] = os.path.abspath(schemas.origin)
        expected = None if expect is None else Path(expect).absolute()
        tasks = [
            Task(p.absolute(), _id(p, options), Path(out).absolute(), settings, force, verify, expected) for p in paths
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
    return BatchResult(Path(inbox), Path(out), tuple(items[task.source] for task in tasks))


def _packages_in(inbox: Path, out: Path) -> list[Path]:
    if not inbox.is_dir():
        raise CannotRun(f"{inbox} is not a folder." if inbox.exists() else f"{inbox} does not exist.")
    paths = list(_search(inbox))
    if not paths:
        raise CannotRun(f"{inbox} holds no FD packages: no folder FD.<number>, and no file FD.<number>.zip.")
    for path in paths:
        refuse_output_inside(path, out)
    return paths


def _search(folder: Path) -> Iterator[Path]:
    names = sorted(os.listdir(folder))
    if {"data", "indices"} <= {name.lower() for name in names}:
        yield folder
        return
    for path in (folder / name for name in names if not name.startswith((".", "AVID.", "__MACOSX"))):
        named = path.name.upper().startswith("FD.")
        if path.is_dir():
            # A zip file unpacked into a folder of its own name gives FD.1/FD.1.
            inner = [] if path.is_symlink() else list(_search(path))
            yield from inner or [path] * named
        elif named and path.suffix.lower() == ".zip":
            yield path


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
