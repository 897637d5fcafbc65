"""The verb `pack`.

read the study file ─► write the data sets ─► the documents ─► the index files ─► check the package ─► deliver
"""

from functools import partial
from pathlib import Path

from fd2avid.fd.layout import folder_name
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import system_failures
from fd2avid.findings.results import Result
from fd2avid.model.arguments import AnyPath, NamedFile, Progress
from fd2avid.packing.accepted import is_accepted, report_unused_acceptances
from fd2avid.packing.asta import report_refused_package
from fd2avid.packing.data_sets import write_data_sets
from fd2avid.packing.documents import write_documents
from fd2avid.packing.indices import write_indices
from fd2avid.packing.progress import PackProgress
from fd2avid.packing.staged_check import for_the_researcher, report_check
from fd2avid.packing.study.reading import read_study_file
from fd2avid.packing.study.study_file import StudyFile
from fd2avid.privacy.hiding import with_cpr_numbers_hidden
from fd2avid.storage.delivery import folders_to_replace, staged
from fd2avid.storage.sink import Sink
from fd2avid.verbs.convert.check import check

_WITHOUT_AN_ID = "FD.0"
"""What the package is staged as while its ID is blank, so that the other faults are still found."""


def pack(
    study: AnyPath,
    out: AnyPath = ".",
    *,
    force: bool = False,
    strict: bool = False,
    hide_values: bool = False,
    progress: Progress | None = None,
) -> Result:
    """Make a research-data package (FD) from a researcher's own data files and documents.

    The package is written only if `check` has no warning on it, but for those that the study file accepts and those on
    the caseworker's index files. Whatever had to change on the way is a warning.

    Args:
        study: The study file, which names the files and says what they do not. `fd2avid pack --draft` drafts one.
        out: The folder to write in. The package's name, such as FD.18999, comes from its ID.
        force: Replace the package if `out` has it already.
        strict: Treat every warning that is not accepted as an error, so that nothing is delivered.
        hide_values: Keep the values of cells out of the findings.
        progress: Called now and then with the bytes done so far and the bytes to do in all.

    Returns:
        The findings, which name the researcher's own files, and the package's path as `output`. If the study file or
        another file is at fault, `output` is None and `ok` is false.

    Raises:
        CannotRun: The study file is missing, the extra "pack" is not installed, the package exists, or the system
            failed.
    """
    path = Path(study)
    out = Path(out)
    findings = Findings(strict=strict, hide_values=hide_values)
    with system_failures():
        plan = read_study_file(path, findings)
        if plan is None:
            return with_cpr_numbers_hidden(Result(path, findings.all()))
        findings.accept(partial(is_accepted, plan))
        name = folder_name(plan.package_id) if plan.package_id else _WITHOUT_AN_ID
        meter = PackProgress([file.path for file in plan.main_files], progress)
        stamps = _stamps(plan)
        with staged(out, name) as stage:
            replaced = folders_to_replace(out, [name], force, in_use=[path, *(file.path for file in plan.files)])
            package = stage.new / name
            sink = Sink(package)
            sink.make_folder("Indices")
            data_sets = write_data_sets(plan, sink, stage.scratch, meter, findings)
            documents = write_documents(plan, sink, meter, findings)
            write_indices(plan, sink, findings)
            report_refused_package(plan.package_id, len(plan.documents), plan.place.file, findings)
            meter.begin_check()
            checked = check(package, hide_values=hide_values, progress=meter.follow)
            meter.move(1)
            report_check(checked, plan, data_sets, documents, findings)
            _report_changed_files(stamps, _stamps(plan), findings)
            report_unused_acceptances(plan, findings)
            if findings.failed:
                return with_cpr_numbers_hidden(Result(path, findings.all()))
            stage.deliver([name], replaced)
    result = Result(path, findings.all(), output=out / name, tables=checked.tables, study=checked.study)
    return with_cpr_numbers_hidden(result)


def _stamps(plan: StudyFile) -> dict[NamedFile, tuple[int, int]]:
    """Each file's size and time of change."""
    statuses = {file: file.path.stat() for file in plan.files}
    return {file: (status.st_size, status.st_mtime_ns) for file, status in statuses.items()}


def _report_changed_files(
    before: dict[NamedFile, tuple[int, int]], after: dict[NamedFile, tuple[int, int]], findings: Findings
) -> None:
    """Report each file that has changed, since the pieces that were read of it could be of different versions."""
    changes = findings.fresh()
    for file, stamp in before.items():
        if after[file] != stamp:
            changes.add(rules.INPUT_CHANGED, file.name)
    findings.extend(map(for_the_researcher, changes.all()))
