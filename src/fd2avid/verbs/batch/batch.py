"""`batch`: search the inbox, make a task of each package, and let workers convert those that need it."""

from contextlib import closing, suppress
from pathlib import Path

from fd2avid.avid.package import media_by_id
from fd2avid.decisions.draft import Draft, refuse_draft_inside
from fd2avid.fd.layout import open_source
from fd2avid.findings.errors import CannotRun, Unreadable, system_failures
from fd2avid.findings.results import BatchItem, BatchResult, failed_item
from fd2avid.findings.wording import Language
from fd2avid.model.arguments import AnyPath, Progress
from fd2avid.storage.delivery import refuse_output_inside
from fd2avid.storage.executors import run_on_workers, why_worker_failed
from fd2avid.storage.interrupts import cleared_up_by
from fd2avid.verbs.batch.expected import check_expected_folder, expected_but_not_made
from fd2avid.verbs.batch.inbox import search_inbox
from fd2avid.verbs.batch.task import Task, make_tasks, refuse_repeated_ids
from fd2avid.verbs.batch.worker import clear_up_after_worker, run_task
from fd2avid.verbs.options import Options


def batch(
    inbox: AnyPath,
    out: AnyPath,
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
    force: bool = False,
    verify: bool = False,
    expect: AnyPath | None = None,
    decisions: AnyPath | None = None,
    draft_decisions: AnyPath | None = None,
    draft_language: Language = "en",
    progress: Progress | None = None,
    schemas: AnyPath | None = None,
    strict: bool = False,
    encoding: str | None = None,
    serial_keys: bool = False,
    keep_dangling_keys: bool = False,
    medium_size: int | str | None = None,
    hide_values: bool = False,
) -> BatchResult:
    """Convert every FD package under `inbox` that needs it, several at a time.

    A package is skipped if its AVID is whole, and its receipt shows the same input, options, decisions, schemas and
    version. An earlier AVID with added or altered files is not removed, but moved to a new folder under `set-aside` in
    `out`. A package that is refused, or that fails, does not stop the others. The work is done in new processes, so a
    script must call this under `if __name__ == "__main__":`.

    Args:
        inbox: The folder to search, at any depth, for packages as folders or zip files.
        out: The folder for the AVIDs and their receipts.
        jobs: How many packages to convert at a time. By default one for each core, or all of them on a cluster.
        scheduler: The address of a Dask cluster to run on. Its machines must see the files under the same paths.
        force: Also replace AVIDs that have no receipt, or whose receipt is for another AVID. Without `decisions`,
            also replace those that were made with some.
        verify: Read each source a second way, and hold every cell of the AVID against it.
        expect: A folder of AVIDs. Each result is compared with the one that has its ID. One that no package gave gets
            a warning.
        decisions: The archivist's decisions: a folder with a file such as FD.18999.decisions.toml for each package that
            has any. Or one file, which is for the package that it is named after, or else for all.
        draft_decisions: A folder in which to draft a decisions file for each refused package. No file is replaced.
        draft_language: The language of the drafts' explanations: "en" or "da".
        progress: Called after each package, with the bytes of the packages that are finished, and of all of them.
        schemas: The folder of the official schemas, if they are not imported.
        strict: Treat every warning as an error.
        encoding: The code page of files that are not UTF-8, such as "cp1252".
        serial_keys: Number the rows where a declared key repeats or is missing.
        keep_dangling_keys: Declare foreign keys that the data does not bear out.
        medium_size: Spread the tables over media of this size, in bytes or as a text such as "25GB".
        hide_values: Keep the values of cells out of the findings, the differences and the receipts.

    Returns:
        For each package, whether it was converted, skipped or refused, or failed, and its result. The batch's own
        findings name what lay in the inbox and could not be taken, and the expected AVIDs that were not made.

    Raises:
        CannotRun: An option is wrong, `inbox` holds no package, `out` is inside a package, `expect` is not a folder or
            is `out`, the cluster cannot be reached, or the system fails.
    """
    options = Options(
        schemas=schemas,
        strict=strict,
        encoding=encoding,
        serial_keys=serial_keys,
        keep_dangling_keys=keep_dangling_keys,
        medium_size=medium_size,
        hide_values=hide_values,
    )
    with system_failures():
        searched = search_inbox(Path(inbox))
        for package in searched.packages:
            refuse_output_inside(package, Path(out))
        drafts = None if draft_decisions is None else Draft(Path(draft_decisions), draft_language)
        if drafts:
            _check_folder_of_drafts(drafts.path, searched.packages)
        if expect is not None:
            check_expected_folder(expect, Path(out))
        expected = None if expect is None else Path(expect)
        expected_media = media_by_id(expected) if expected else {}
        tasks = make_tasks(
            searched.packages,
            Path(out),
            options,
            decisions,
            force=force,
            verify=verify,
            expect=expected,
            expected_media=expected_media,
            drafts=drafts,
        )
        items = refuse_repeated_ids(tasks, Path(inbox))
        waiting = [task for task in tasks if task.source not in items]
        items |= _run_tasks(waiting, jobs, scheduler, progress)
        packages = tuple(items[task.source] for task in tasks)
        findings = searched.findings([task.package_id for task in tasks], strict=options.strict)
        if expected:
            findings += expected_but_not_made(expected, expected_media, packages, strict=options.strict)
    return BatchResult(source=Path(inbox), output=Path(out), packages=packages, findings=findings, expected=expected)


def _check_folder_of_drafts(folder: Path, packages: list[Path]) -> None:
    if folder.exists() and not folder.is_dir():
        raise CannotRun(
            f"{folder} is not a folder, and a batch writes a draft for each package.",
            f"{folder} er ikke en mappe, og der skrives et udkast til hver pakke.",
        )
    for package in packages:
        refuse_draft_inside(folder, package)


def _run_tasks(
    tasks: list[Task], jobs: int | None, scheduler: str | None, progress: Progress | None
) -> dict[Path, BatchItem]:
    """What came of each task, by the path of its package."""
    items: dict[Path, BatchItem] = {}

    def clear_up_unfinished() -> None:
        for task in tasks:
            if task.source not in items:  # The batch was interrupted, and its workers ended at once.
                clear_up_after_worker(task)

    outcomes = run_on_workers(run_task, tasks, jobs=jobs, scheduler=scheduler, progress=progress, size_of=_size_of)
    with cleared_up_by(clear_up_unfinished), closing(outcomes):
        for task, outcome in outcomes:
            if isinstance(outcome, BaseException):
                clear_up_after_worker(task)
                outcome = failed_item(task.source, task.package_id, why_worker_failed(outcome, task.source))
            items[task.source] = outcome
    return items


def _size_of(task: Task) -> int:
    """The bytes of a package's files, or 0 if it cannot be opened. Its own run will say what is wrong."""
    with suppress(Unreadable, CannotRun, OSError), closing(open_source(task.source)) as source:
        return sum(entry.size for entry in source.files())
    return 0
