"""The first step of `convert` and `check`: opening the package, and reading everything in it but the records."""

from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import NamedTuple

from fd2avid.fd.layout import open_source
from fd2avid.fd.package import Package, read_package
from fd2avid.findings.collector import Findings
from fd2avid.model.arguments import Progress
from fd2avid.order.schemas.sets import SchemaSet
from fd2avid.order.schemas.store import schemas_in_use
from fd2avid.verbs.options import Options


class Conversion(NamedTuple):
    """What every step of one conversion works with."""

    path: Path
    """Of the package, as the caller gave it."""
    package: Package
    schemas: SchemaSet
    options: Options
    findings: Findings


@contextmanager
def open_package(
    path: Path, options: Options, findings: Findings, progress: Progress | None, *, for_a_receipt: bool = False
) -> Iterator[Conversion]:
    """With `for_a_receipt`, each file's SHA-256 is taken while it is read."""
    with closing(open_source(path)) as source:
        schemas = schemas_in_use(options.schemas)
        schemas.report_standing(findings)
        source.hashing = for_a_receipt
        source.follow(progress)
        package = read_package(source, schemas, options.encoding, findings)
        yield Conversion(path, package, schemas, options, findings)
