"""`pack --draft`: a study file with what the files say, and a blank for each thing that they do not."""

import errno
import os
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from fd2avid.documents.making.libreoffice import report_if_not_convertible
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import CannotRun, Unreadable, system_failures
from fd2avid.findings.finding import Finding
from fd2avid.findings.printable import as_unicode
from fd2avid.findings.wording import Language
from fd2avid.formats.data_file import DataFile, DataRequest, InputFormat, ReaderCache, SourceVariable
from fd2avid.formats.input_formats import format_of, is_catalog, is_data, require_format
from fd2avid.model.arguments import NamedFile
from fd2avid.order.settings import codec_name
from fd2avid.packing.dictionaries.dictionary import FoundDictionary, dictionaries_in, read_dictionary
from fd2avid.packing.draft import DraftedDataSet, DraftedStudy, draft_text
from fd2avid.packing.indices import ListedDocument, documents_in, index_kind, read_given_index
from fd2avid.packing.names import VariableFinder, legal_names
from fd2avid.packing.proposed_spellings import ProposedSpelling, has_texts, proposed_spellings
from fd2avid.packing.study.study_file import IndexKind
from fd2avid.packing.tidying import tidied
from fd2avid.privacy.hiding import findings_without_cpr_numbers


class Draft(NamedTuple):
    """A drafted study file."""

    text: str
    errors: tuple[Finding, ...]
    """The errors of the files that could not be read. The text names those files too, but not their variables."""


class _Drafting(NamedTuple):
    """What the drafting of every data set works with."""

    catalogs: Sequence[NamedFile]
    dictionaries: Sequence[FoundDictionary]
    cache: ReaderCache
    findings: Findings


def draft_study(
    paths: Sequence[Path],
    language: Language,
    hide_values: bool = False,
    encoding: str | None = None,
    folder: Path | None = None,
) -> Draft:
    """Draft a study file for these data files, dictionaries, catalogs, index files and documents.

    `encoding` is the code page of the files that are not UTF-8. The paths are whole, or else start in `folder`.
    Raises `CannotRun` if a file is missing.
    """
    findings = Findings(hide_values=hide_values)
    encoding = codec_name(encoding) if encoding else None
    with system_failures(), ReaderCache() as cache:
        files = list({file.path: file for file in map(_named, paths)}.values())
        files = [file for file in files if file.path.suffix != ".toml"]  # `*` finds the draft itself too.
        indices = _index_files(files)
        files = [file for file in files if file not in indices.values()]
        catalogs = [file for file in files if is_catalog(file.path)]
        data_files = [file for file in files if is_data(file.path) and not _is_prose(file, encoding, cache)]
        documents = [file for file in files if file not in catalogs + data_files]
        dictionaries = [found for file in data_files for found in dictionaries_in(file, cache, encoding)]
        requests = [request for file in data_files for request in _requests_for(file, encoding, cache)]
        data_sets = _data_sets(requests, _Drafting(catalogs, dictionaries, cache, findings))
        for document in documents:
            report_if_not_convertible(document, findings)
        listed = _listed_documents(indices, findings)
    index_paths = {kind: file.path for kind, file in indices.items()}
    study = DraftedStudy(index_paths, data_sets, [file.path for file in documents], listed)
    errors = findings_without_cpr_numbers(finding for finding in findings.all() if finding.severity == "error")
    return Draft(draft_text(study, language, folder), errors)


def _named(path: Path) -> NamedFile:
    if not path.is_file():
        number = errno.EISDIR if path.is_dir() else errno.ENOENT
        raise OSError(number, os.strerror(number), str(path))
    absolute = path.parent.resolve() / path.name
    if as_unicode(str(absolute)) != str(absolute):
        raise CannotRun(
            f"The path {absolute} is not Unicode, so a study file cannot name it. Rename the file or its folder.",
            f"Stien {absolute} er ikke Unicode, så en studiefil kan ikke angive den. Omdøb filen eller dens mappe.",
        )
    return NamedFile(absolute, str(path))


def _index_files(files: Sequence[NamedFile]) -> dict[IndexKind, NamedFile]:
    indices: dict[IndexKind, NamedFile] = {}
    for file in files:
        kind = index_kind(file)
        if kind and (first := indices.setdefault(kind, file)) != file:
            raise CannotRun(
                f"{first.name} and {file.name} are the same kind of index file. Give only the one that is to be used.",
                f"{first.name} og {file.name} er samme slags indeksfil. Angiv kun den, der skal bruges.",
            )
    return indices


def _listed_documents(indices: Mapping[IndexKind, NamedFile], findings: Findings) -> list[ListedDocument]:
    """The documents in the caseworker's index. An index file that cannot be used is reported."""
    listed = []
    for kind, file in indices.items():
        try:
            index = read_given_index(file, kind, findings.fresh())
            listed += documents_in(index) if kind == "documents" else []
        except Unreadable as fault:
            fault.report(findings)
    return listed


def _is_prose(file: NamedFile, encoding: str | None, cache: ReaderCache) -> bool:
    """Whether this is a .txt file with no table in it, such as a README."""
    if file.path.suffix.lower() != ".txt":
        return False
    request = DataRequest(file, encoding=encoding)
    faults = Findings()
    with suppress(Unreadable), require_format(request).open(request, cache, faults) as source:
        chunk = next(source.chunks(), None)
        has_few_whole_rows = chunk is None or faults.faults > len(chunk.lines)
        return has_few_whole_rows or (len(source.variables) == 1 and " " in source.variables[0].name)
    return False  # Opening it as data reports why it cannot be read.


def _requests_for(file: NamedFile, encoding: str | None, cache: ReaderCache) -> list[DataRequest]:
    """A request for each table in a file. A file that has only one needs no selection."""
    input_format = format_of(file.path)
    request = DataRequest(file, encoding=encoding)
    with suppress(Unreadable):  # Opening it as data reports the same fault.
        selections = input_format.selections_in(file, cache) if input_format else []
        if len(selections) > 1:
            return [request._replace(selection=selection) for selection in selections]
    return [request]


def _data_sets(requests: Sequence[DataRequest], drafting: _Drafting) -> list[DraftedDataSet]:
    """A data set for each table but the dictionaries. One that fits no data set may be data after all."""
    tables = [request for request in requests if not _is_part_of(drafting.dictionaries, request)]
    drafted = {request: _drafted(request, drafting) for request in tables}
    used = {data_set.dictionary for data_set in drafted.values()}
    in_use = [found for found in drafting.dictionaries if found.request in used]
    for request in requests:
        if request not in drafted and not _is_part_of(in_use, request):
            drafted[request] = _drafted(request, drafting._replace(dictionaries=()))
    data_sets = list(drafted.values())
    names = legal_names([data_set.name for data_set in data_sets])
    return [data_set._replace(name=name) for data_set, name in zip(data_sets, names, strict=True)]


def _is_part_of(dictionaries: Sequence[FoundDictionary], request: DataRequest) -> bool:
    in_its_file = [found for found in dictionaries if found.request.file == request.file]
    return any(not request.selection or request.selection in found.sheets for found in in_its_file)


def _drafted(request: DataRequest, drafting: _Drafting) -> DraftedDataSet:
    drafted = DraftedDataSet(request, name=request.selection or request.file.path.stem)
    try:
        input_format = require_format(request)
        with input_format.open(request, drafting.cache, drafting.findings.fresh()) as source:
            variables = source.variables
            spellings = [] if source.proposed_rows else _spellings(source)
        if source.proposed_rows:
            with input_format.open(request._replace(rows=source.proposed_rows), drafting.cache, Findings()) as records:
                spellings = _spellings(records)
        dictionary = _best_dictionary(request, variables, drafting.dictionaries)
        described = _described_by(dictionary, variables, drafting) if dictionary else set()
        return drafted._replace(
            data=request._replace(catalog=_best_catalog(input_format, request, drafting)),
            description=tidied(source.label),
            labels={each.name: each.label for number, each in enumerate(variables) if number not in described},
            dictionary=dictionary,
            rows=source.proposed_rows,
            spellings=spellings,
        )
    except Unreadable as fault:
        fault.report(drafting.findings)
        return drafted


def _spellings(source: DataFile) -> list[ProposedSpelling]:
    """The spellings that the first rows suggest. A fault among the rows is left for `pack` to report."""
    with suppress(Unreadable):
        if has_texts(source.variables) and (chunk := next(source.chunks(), None)):
            return proposed_spellings(source.variables, chunk)
    return []


def _best_dictionary(
    request: DataRequest, variables: Sequence[SourceVariable], dictionaries: Sequence[FoundDictionary]
) -> DataRequest | None:
    """The dictionary that names the most of these variables, if that is most of them or most of its own."""
    finder = VariableFinder([variable.name for variable in variables], request.name, Findings())

    def fit(found: FoundDictionary) -> tuple[int, bool, bool]:
        shared = sum(finder.number_of(name) is not None for name in found.names)
        is_enough = 2 * shared > min(len(found.names), len(variables))
        path, own = found.request.file.path, request.file.path
        return shared if is_enough else 0, path == own, path.parent == own.parent

    best = max(dictionaries, key=fit, default=None)
    return best.request if best and fit(best)[0] else None


def _described_by(dictionary: DataRequest, variables: Sequence[SourceVariable], drafting: _Drafting) -> set[int]:
    explanations = read_dictionary(dictionary, variables, (), drafting.cache, drafting.findings)
    return {number for number, explanation in explanations.items() if explanation.description}


def _best_catalog(input_format: InputFormat, request: DataRequest, drafting: _Drafting) -> NamedFile | None:
    """The catalog of this format that leaves the fewest variables without their labels, if there is any."""

    def variables_without_labels(catalog: NamedFile) -> int:
        findings = Findings()
        with input_format.open(request._replace(catalog=catalog), drafting.cache, findings):
            return sum(finding.rule == rules.FORMAT_NOT_IN_CATALOG.name for finding in findings.all())

    fitting = [catalog for catalog in drafting.catalogs if catalog.path.suffix.lower() == input_format.catalog_suffix]
    return min(fitting, key=variables_without_labels, default=None)
