"""`audit`: search the store, and let workers hold each AVID against its `fileIndex.xml` and its receipt."""

from contextlib import closing
from pathlib import Path

from fd2avid.findings.errors import system_failures
from fd2avid.findings.results import BatchItem, BatchResult, failed_item
from fd2avid.model.arguments import AnyPath, Progress
from fd2avid.order.schemas import path_for_workers
from fd2avid.storage.executors import run_on_workers, why_worker_failed
from fd2avid.verbs.audit.store import search_store
from fd2avid.verbs.audit.worker import AuditTask, audit_holding, size_of


def audit(
    store: AnyPath,
    *,
    full: bool = False,
    jobs: int | None = None,
    scheduler: str | None = None,
    schemas: AnyPath | None = None,
    hide_values: bool = False,
    progress: Progress | None = None,
) -> BatchResult:
    """Check that every AVID under `store` is as it was stored, whoever made it. Nothing is written there.

    Each file is held against its MD5 in `fileIndex.xml`, and that file against the receipt beside the AVID. An AVID
    that cannot be read stops no other. The work is done in new processes, so a script must call this under
    `if __name__ == "__main__":`.

    Args:
        store: The folder to search, at any depth, for AVIDs and receipts. Or a medium, to audit only its AVID.
        full: Also validate each AVID that is intact.
        jobs: How many AVIDs to audit at a time. By default one for each core, or all of them on a cluster.
        scheduler: The address of a Dask cluster to run on. Its machines must see the files under the same paths.
        schemas: The folder of the official schemas, if they are not imported. Only `full` needs them.
        hide_values: Keep the values of cells out of the findings.
        progress: Called now and then with the bytes that have been audited, and the bytes in all.

    Returns:
        For each AVID, whether it is intact, damaged, rewritten, missing or invalid, with its findings, its study and
        its size. The audit's own findings name what could not be searched.

    Raises:
        CannotRun: `store` holds neither an AVID nor a receipt, the schemas cannot be used, the cluster cannot be
            reached, or the system fails.
    """
    with system_failures():
        searched = search_store(Path(store))
        schemas_path = path_for_workers(schemas) if full else None
        tasks = [AuditTask(holding, full, schemas_path, hide_values) for holding in searched.holdings]
        if len(tasks) == 1 and not scheduler:  # For speed: a worker would add a third to the audit of a register.
            packages = [audit_holding(tasks[0], progress)]
        else:
            packages = _run_tasks(tasks, jobs, scheduler, progress)
    return BatchResult(source=Path(store), output=None, packages=tuple(packages), findings=searched.findings())


def _run_tasks(
    tasks: list[AuditTask], jobs: int | None, scheduler: str | None, progress: Progress | None
) -> list[BatchItem]:
    """What is to be said of each task's holding, in the order of the tasks."""
    items = {}
    outcomes = run_on_workers(audit_holding, tasks, jobs=jobs, scheduler=scheduler, progress=progress, size_of=size_of)
    with closing(outcomes):
        for task, outcome in outcomes:
            holding = task.holding
            if isinstance(outcome, BaseException):
                outcome = failed_item(holding.path, holding.package_id, why_worker_failed(outcome, holding.path))
            items[holding.path] = outcome
    return [items[task.holding.path] for task in tasks]
