"""The verb `check`: the steps of `convert`, with nothing written and so nothing to verify or deliver."""

from pathlib import Path

from fd2avid.decisions.draft import Draft, check_draft_path
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable, system_failures
from fd2avid.findings.results import Result
from fd2avid.findings.wording import Language
from fd2avid.model.arguments import AnyPath, Progress
from fd2avid.privacy.hiding import with_cpr_numbers_hidden
from fd2avid.verbs.convert.conversion import open_package
from fd2avid.verbs.convert.proposals import with_draft
from fd2avid.verbs.convert.steps import examine
from fd2avid.verbs.options import Options


def check(
    source: AnyPath,
    *,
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
) -> Result:
    """Report every finding that `convert` would, and write no AVID.

    Args:
        source: The package: a folder such as FD.18999, or a zip file of one.
        decisions: The archivist's decisions: a file, or a folder that has the package's, as FD.18999.decisions.toml.
        draft_decisions: A new file to write, with a decision for each cause that one could settle, commented out.
        draft_language: That of the draft's explanations: "en" or "da".
        progress: Called now and then with the bytes read so far and the bytes to read in all.
        schemas: A folder, zip file or AVID with the official schemas. By default, those that were imported.
        strict: Treat every warning as an error.
        encoding: The code page of the files that are not UTF-8, such as "cp1252".
        serial_keys: Number the rows of a table whose declared key repeats or is missing, in place of refusing it.
        keep_dangling_keys: Declare foreign keys that the data does not bear out. The archive's test rejects them.
        medium_size: Spread the tables over media of this size: a number of bytes, or a text such as "25GB".
        hide_values: Keep the values of cells out of the findings.

    Returns:
        The findings. `ok` says whether the package can be converted.

    Raises:
        CannotRun: An argument or a decision is wrong, a path is missing, the draft exists, or the system failed.
    """
    source = Path(source)
    options = Options(
        schemas=schemas,
        strict=strict,
        encoding=encoding,
        serial_keys=serial_keys,
        keep_dangling_keys=keep_dangling_keys,
        medium_size=medium_size,
        hide_values=hide_values,
    )
    findings = Findings(strict=strict, hide_values=hide_values)
    draft = None if draft_decisions is None else Draft(Path(draft_decisions), draft_language)
    if draft:
        check_draft_path(draft.path, source)
    try:
        with (
            system_failures(),
            open_package(source, options, decisions, findings, progress, for_a_draft=bool(draft)) as conversion,
        ):
            result = examine(conversion)
            return with_draft(result, draft, conversion) if draft else result
    except Unreadable as fault:
        fault.report(findings)
        return with_cpr_numbers_hidden(Result(source, findings.all()))
