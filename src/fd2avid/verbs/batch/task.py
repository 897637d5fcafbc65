"""A task is one package of a batch, with all that a worker needs to know."""

from collections.abc import Mapping
from contextlib import closing, suppress
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from fd2avid.avid.package import media_by_id
from fd2avid.decisions.decisions import NO_DECISIONS, Decisions
from fd2avid.decisions.draft import Draft
from fd2avid.decisions.reading import DecisionFiles, file_name_for, read_decisions
from fd2avid.fd.layout import open_source
from fd2avid.fd.package import read_package_id
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import CannotRun, Unreadable
from fd2avid.findings.results import BatchItem, Result
from fd2avid.model.arguments import AnyPath
from fd2avid.order.schemas import path_for_workers
from fd2avid.verbs.options import Options


class Task(NamedTuple):
    """One package to convert. A task goes to another process or machine, so it pickles, and its paths are absolute."""

    source: Path
    package_id: str | None
    """The AVID's ID, such as `AVID.SA.18999`. None if it could not be read."""
    out: Path
    options: Options
    decisions: Path | None
    """The package's decisions file."""
    draft: Draft | None
    """The draft to write if the package is refused."""
    force: bool
    verify: bool
    expect: Path | None
    media: list[str]
    """The names of the package's media in `out` when the batch began."""
    expected_media: list[str]
    """The names of the package's media in `expect`."""


def make_tasks(
    packages: list[Path],
    out: Path,
    options: Options,
    decisions: AnyPath | None,
    *,
    force: bool,
    verify: bool,
    expect: Path | None,
    expected_media: Mapping[str, list[str]],
    drafts: Draft | None,
) -> list[Task]:
    """A task for each package, in the same order. The path of `drafts` is their folder.

    `expected_media` is what `media_by_id` finds in the folder `expect`.
    """
    options = replace(options, schemas=path_for_workers(options.schemas))
    # For speed, the folder is listed once, here. A listing for each package would make the batch quadratic.
    media = media_by_id(out)
    files = None if decisions is None else DecisionFiles(Path(decisions).absolute())
    tasks = []
    for package in packages:
        package_id, decisions_file = _identify(package, options, files)
        task = Task(
            source=package.absolute(),
            package_id=package_id,
            out=out.absolute(),
            options=options,
            decisions=decisions_file,
            draft=drafts and drafts._replace(path=drafts.path.absolute() / file_name_for(package.absolute())),
            force=force,
            verify=verify,
            expect=expect and expect.absolute(),
            media=media.get(package_id or "", []),
            expected_media=expected_media.get(package_id or "", []),
        )
        tasks.append(task)
    if files and not files.is_folder and not any(task.decisions for task in tasks):
        raise CannotRun(
            f"{decisions} is named after a package that is not in the inbox.",
            f"{decisions} er opkaldt efter en pakke, der ikke er i indbakken.",
        )
    return tasks


def refuse_repeated_ids(tasks: list[Task], inbox: Path) -> dict[Path, BatchItem]:
    """A refusal for each package whose ID another has too, by its path. One's AVID would replace the other's."""
    sources_by_id: dict[str, list[Path]] = {}
    for task in tasks:
        if task.package_id:
            sources_by_id.setdefault(task.package_id, []).append(task.source)
    refusals = {}
    for package_id, sources in sources_by_id.items():
        if len(sources) == 1:
            continue
        for source in sources:
            rival = next(path for path in sources if path != source)
            findings = Findings()
            findings.add(rules.REPEATED_PACKAGE_ID, other=rival.relative_to(inbox.absolute()).as_posix(), id=package_id)
            refusals[source] = BatchItem("refused", Result(source, findings.all()), package_id)
    return refusals


def _identify(package: Path, options: Options, files: DecisionFiles | None) -> tuple[str | None, Path | None]:
    """The package's ID and its decisions file. The ID is None if it cannot be read; the package's run will say why."""
    decisions_file = files.in_a_batch(package, None) if files else None
    with suppress(Unreadable, CannotRun, OSError), closing(open_source(package)) as source:
        decisions_file = files.in_a_batch(package, source.name) if files else None
        decisions = _readable_decisions(decisions_file)
        return read_package_id(source, options.completed_by(decisions.options).encoding, decisions), decisions_file
    return None, decisions_file


def _readable_decisions(file: Path | None) -> Decisions:
    """A package's decisions, which may give its ID or the code page of its index. Its run reports any mistake."""
    if file:
        with suppress(CannotRun, OSError):
            return read_decisions(file)
    return NO_DECISIONS
