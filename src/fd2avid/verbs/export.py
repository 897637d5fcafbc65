"""`export`: open the AVID, choose the part, let the format write, check what was read, and deliver."""

import os
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import get_args

from fd2avid.avid.contents import AvidContents, open_contents
from fd2avid.avid.index_reader import listed_checksums, study_of
from fd2avid.avid.package import Avid
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import CannotRun, Unreadable, system_failures
from fd2avid.findings.results import Result
from fd2avid.findings.wording import Language
from fd2avid.formats.context_documents import copy_context_documents
from fd2avid.formats.export_format import Choice, ExportFolder, ExportFormat, Presentation, load_format
from fd2avid.model.arguments import AnyPath, Progress
from fd2avid.privacy.hiding import with_cpr_numbers_hidden, without_codes
from fd2avid.storage.delivery import folders_to_replace, refuse_output_inside, staged
from fd2avid.verbs.convert.check import check


def export(
    avid: AnyPath,
    to: str,
    out: AnyPath = ".",
    *,
    only: Iterable[str] | None = None,
    without: Iterable[str] | None = None,
    without_cpr_numbers: bool = False,
    without_free_text: bool = False,
    with_documents: bool = False,
    force: bool = False,
    strict: bool = False,
    hide_values: bool = False,
    language: Language = "en",
    progress: Progress | None = None,
) -> Result:
    """Hand an AVID's data back in another format, as one new folder in `out`.

    Whatever the format cannot hold is a warning that says what was done with it.

    Args:
        avid: Any medium of the AVID, or a folder that holds just one AVID.
        to: The format, as for `--to`. "parquet", "xlsx", "fgs" and "ddi" take any AVID. "fd", "spss", "stata" and
            "codebook" take research data.
        out: The folder to write in. A `~` at its start is the home folder.
        only: The names of all that goes out, not counting code tables. A name is "DataSet.variable", a data set, or a
            variable in every data set that has it, in any case. None is all, and an empty list is nothing.
        without: The names of what stays behind, even if `only` names it.
        without_cpr_numbers: Leave out each variable whose values may be CPR numbers, even if it is a key.
        without_free_text: Leave out each text variable that has other values than labelled codes.
        with_documents: Copy the context documents along, with a list of their titles.
        force: Replace an earlier export of the same name.
        strict: Treat every warning as an error, so that nothing is delivered if anything would be lost.
        hide_values: Keep the values of cells, and codes, out of the findings. A codebook then has no extremes, dates
            or histograms.
        language: The language of a codebook: "en" or "da".
        progress: Called now and then with the number of bytes read, and the number in all.

    Returns:
        The findings, and the new folder as `output`. If any finding is an error, nothing is delivered, and `output`
        is None.

    Raises:
        CannotRun: The format or the language is unknown, an extra is not installed, `avid` is not a folder, `out` is
            inside it, the export exists and `force` is not given, or the system fails. Or a name fits nothing, the
            choice leaves nothing, or it is made for "fd" or "fgs", which are whole copies.
    """
    with system_failures():
        export_format = load_format(to)
    choice = Choice(_as_names(only), _as_names(without) or (), without_cpr_numbers, without_free_text)
    _check_arguments(to, export_format, language, choice)
    out = Path(os.path.expanduser(out))  # Windows' shells leave this to the program.
    findings = Findings(strict=strict, hide_values=hide_values or export_format.hides_values, of_avid=True)
    try:
        with system_failures():
            package = _open_avid(Path(avid), out, progress, is_read_twice=choice.is_by_values)
            contents = open_contents(package, findings)
            if export_format.research_only and not contents.is_research_data:
                raise Unreadable(rules.NOT_RESEARCH_DATA, None, format=to)
            name = _folder_name(export_format, to, contents.package_id)
            with staged(out, name) as stage:
                replaced = folders_to_replace(out, [name], force, in_use=[package.path])
                if choice.is_made:
                    contents = _part(contents, choice, findings)
                presentation = Presentation(language, hide_values)
                folder = ExportFolder(stage.new / name, stage.scratch, contents, findings, presentation)
                _fill(folder, export_format, contents, with_documents, findings)
                _check_avid_after_reading(package, findings)
                if not findings.failed:
                    stage.deliver([name], replaced)
                    tables = findings.shown_tables(contents.tables)
                    result = Result(Path(avid), findings.all(), out / name, tables=tables, study=study_of(package))
                    return with_cpr_numbers_hidden(result)
    except Unreadable as fault:
        fault.report(findings)
    return with_cpr_numbers_hidden(Result(Path(avid), findings.all()))


def _check_arguments(to: str, export_format: ExportFormat, language: str, choice: Choice) -> None:
    if language not in get_args(Language):
        raise CannotRun(
            f"'{language}' is not a language. Choose en or da.", f"'{language}' er ikke et sprog. Vælg en eller da."
        )
    if choice.is_made and export_format.is_whole_copy:
        raise CannotRun(
            f"{to} is a whole copy, so nothing can be left out of it. Use another format, such as spss or parquet.",
            f"{to} er en hel kopi, så intet kan udelades. Brug et andet format, fx spss eller parquet.",
        )


def _as_names(names: Iterable[str] | None) -> list[str] | None:
    """The names as a list. One text is one name, and not a row of letters."""
    if names is None:
        return None
    return [names] if isinstance(names, str) else list(names)


def _open_avid(path: Path, out: Path, progress: Progress | None, is_read_twice: bool) -> Avid:
    avid = Avid(path)
    for medium in avid.media.values():
        refuse_output_inside(avid.path.resolve() / medium, out)
    read_again = avid.entries_on_all_media("Tables") if is_read_twice else ()
    avid.source.follow(progress, sum(file.size for folder in read_again for file in avid.source.files(folder.path)))
    return avid


def _folder_name(export_format: ExportFormat, to: str, package_id: str) -> str:
    if export_format.folder_name:
        return export_format.folder_name(package_id)
    return f"{package_id}.{to}"


def _part(whole: AvidContents, choice: Choice, findings: Findings) -> AvidContents:
    # For speed: these load the codebook and its templates, which most exports do not need.
    from fd2avid.formats.part.choice import chosen_columns
    from fd2avid.formats.part.contents import PartContents

    chosen = chosen_columns(whole, choice, findings)
    return PartContents(whole, chosen, findings, hides_quoted_values=choice.is_by_values)


def _fill(
    folder: ExportFolder, export_format: ExportFormat, contents: AvidContents, with_documents: bool, findings: Findings
) -> None:
    """Write the export, and the context documents if they are to go along."""
    if export_format.is_fd_package:
        export_format.write(contents, folder, findings)
        if not findings.faults:
            _check_package(folder, findings)
        return
    if with_documents:
        copy_context_documents(contents.avid, folder, findings)
    elif export_format.has_the_rows:
        findings.add(rules.TABLES_ONLY)
    export_format.write(contents, folder, findings)


def _check_package(folder: ExportFolder, findings: Findings) -> None:
    """Warn of whatever `convert` would refuse. An AVID may hold what Schedule 9 cannot write, such as a time zone."""
    for finding in check(folder.root, hide_values=findings.hide_values).findings:
        if finding.severity == "error":
            finding = replace(finding, settled_by=None)  # That advice is for whoever converts the package.
            reason = without_codes(finding).message if findings.hide_values else finding.message
            findings.add(rules.EXPORT_DEPARTS, finding.file, finding.line, variable=finding.variable, reason=reason)


def _check_avid_after_reading(avid: Avid, findings: Findings) -> None:
    """Report the files that do not match their MD5s or have changed meanwhile, and documents that were left behind."""
    for path, listed_md5 in listed_checksums(avid).items():
        if path in avid.md5_by_path and avid.md5_by_path[path] != listed_md5:
            findings.add(rules.EXPORTED_FILE_ALTERED, path)
    if any(avid.entries_on_all_media("Documents")):
        findings.add(rules.DOCUMENTS_NOT_EXPORTED)
    for path in avid.source.changed():
        findings.add(rules.INPUT_CHANGED, path)
