"""The folder of expected AVIDs as a whole. Each result is compared with its own counterpart in `worker.py`."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import CannotRun
from fd2avid.findings.finding import Finding
from fd2avid.findings.results import BatchItem
from fd2avid.findings.wording import Wording
from fd2avid.model.arguments import AnyPath

_REASONS_BY_STATUS = {
    None: Wording("no package that could be read has its ID", "ingen læsbar pakke har dens ID"),
    "refused": Wording("its package was refused", "dens pakke blev afvist"),
    "failed": Wording("its package could not be run", "dens pakke kunne ikke køres"),
}


def check_expected_folder(expect: AnyPath, out: Path) -> None:
    """Raise `CannotRun` unless `expect` is a folder, and another than `out`."""
    if not Path(expect).is_dir():
        raise CannotRun(f"{expect} is not a folder.", f"{expect} er ikke en mappe.")
    if Path(expect).resolve() == out.resolve():
        raise CannotRun(
            "--expect names the output folder, so each AVID would be compared with itself.",
            "--expect angiver uddatamappen, så hver arkiveringsversion ville blive sammenlignet med sig selv.",
        )


def expected_but_not_made(
    expected: Path, expected_media: Mapping[str, list[str]], packages: Sequence[BatchItem], *, strict: bool
) -> tuple[Finding, ...]:
    """A warning for each AVID in the folder `expected` that none of the packages gave.

    Subfolders are not searched, as they are not for a counterpart. So what is set aside or in a bin is not expected.
    """
    # Some file systems find a counterpart whose name is in other capitals.
    statuses = {package.id.casefold(): package.status for package in packages if package.id}
    findings = Findings(strict=strict)
    for package_id, media in sorted(expected_media.items()):
        reason = _REASONS_BY_STATUS.get(statuses.get(package_id.casefold()))
        if reason and (expected / media[0]).is_dir():
            findings.add(rules.EXPECTED_AVID_NOT_MADE, media[0], reason=reason)
    return findings.all()
