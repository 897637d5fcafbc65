"""The first step of `convert` and `check`: opening the package, and reading everything in it but the records."""

from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import NamedTuple

from fd2avid.decisions.decisions import NO_DECISIONS, DataSetFinder, Decisions
from fd2avid.fd.layout import open_source
from fd2avid.fd.package import Package, read_package
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.forms.toml import as_toml
from fd2avid.model.arguments import AnyPath, Progress
from fd2avid.order.schemas import SchemaSet, schemas_in_use
from fd2avid.privacy.recognition import CprVariable
from fd2avid.transform.relations.columns import PlannedColumn
from fd2avid.verbs.options import Options


class Conversion(NamedTuple):
    """What every step of one conversion works with."""

    path: Path
    """The package's path, as the caller gave it."""
    package: Package
    finder: DataSetFinder
    schemas: SchemaSet
    options: Options
    """The caller's options, completed by the decisions file's."""
    decisions: Decisions
    findings: Findings
    cpr_variables: list[CprVariable]
    """The variables found so far to hold CPR numbers. No finding may quote their numbers."""
    columns: dict[tuple[str, str], PlannedColumn]
    """The columns of the data sets that have been read, by their metadata file and their variable's name."""
    for_a_draft: bool
    """Whether a draft may be written, which needs more of the refused values than the findings have."""


@contextmanager
def open_package(
    path: Path,
    options: Options,
    decisions_path: AnyPath | None,
    findings: Findings,
    progress: Progress | None,
    *,
    for_a_receipt: bool = False,
    for_a_draft: bool = False,
) -> Iterator[Conversion]:
    """Open a package with its decisions. With `for_a_receipt`, each file's SHA-256 is taken while it is read."""
    with closing(open_source(path)) as source:
        decisions = _decisions_on(path, source.name, decisions_path, findings)
        options = _with_decided_options(options, decisions, findings)
        schemas = schemas_in_use(options.schemas)
        schemas.report_standing(findings)
        source.hashing = for_a_receipt
        source.follow(progress)
        package = read_package(source, schemas, options.encoding, decisions, findings)
        finder = DataSetFinder(package.data_sets)
        if decisions.in_order:
            findings.accept(lambda warning: decisions.acceptance_of(warning, finder) is not None)
        yield Conversion(
            path,
            package,
            finder,
            schemas,
            options,
            decisions,
            findings,
            cpr_variables=[],
            columns={},
            for_a_draft=for_a_draft,
        )


def _decisions_on(package: Path, name: str, decisions_path: AnyPath | None, findings: Findings) -> Decisions:
    """A package's decisions. None are read unless the caller names them, since a depositor could have sent some."""
    if decisions_path is None:
        return NO_DECISIONS
    from fd2avid.decisions.reading import ENDING, DecisionFiles, read_decisions  # For speed: it loads every action.

    files = DecisionFiles(Path(decisions_path))
    file = files.named_for(package, name) if files.is_folder else files.path
    if file is None:
        findings.add(rules.NO_DECISIONS_FILE, name=name + ENDING)
        return NO_DECISIONS
    return read_decisions(file)


def _with_decided_options(options: Options, decisions: Decisions, findings: Findings) -> Options:
    if taken := options.left_open(decisions.options):
        spelt = ", ".join(f"{name} = {as_toml(value)}" for name, value in taken.items())
        findings.add(rules.DECIDED_OPTIONS, decisions.file, options=spelt)
    return options.completed_by(decisions.options)
