"""Writing the folder `Data`.

read a source ─► its dictionary ─► settle its types ─► write its data file ─► … the next … ─► the metadata files
"""

from collections.abc import Collection, Sequence
from pathlib import Path
from typing import NamedTuple

from fd2avid.fd.writer import header_of
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.formats.data_file import ReaderCache, SourceVariable
from fd2avid.formats.input_formats import require_format
from fd2avid.packing.answers import Answers, answers_by_number
from fd2avid.packing.codes import GivenCodes
from fd2avid.packing.dictionaries.dictionary import Explanation, read_dictionary
from fd2avid.packing.factors import given_by_code
from fd2avid.packing.metadata import UNANSWERED, PackedDataSet, own_words, write_metadata
from fd2avid.packing.names import VariableFinder, legal_names
from fd2avid.packing.progress import PackProgress
from fd2avid.packing.records import Spool, settle_variable, spool_source, write_records
from fd2avid.packing.study.data_set_entry import DataSetEntry
from fd2avid.packing.study.mistakes import ALL_LEFT_OUT, reporting
from fd2avid.packing.study.study_file import StudyFile
from fd2avid.packing.tidying import tidied
from fd2avid.packing.variable_types import TypeInference
from fd2avid.storage.sink import Sink


class _PackRun(NamedTuple):
    """What the writing of every data set works with."""

    sink: Sink
    scratch: Path
    cache: ReaderCache
    progress: PackProgress
    findings: Findings


class _SpooledSource(NamedTuple):
    """A source whose rows have been read."""

    variables: list[SourceVariable]
    """All the source's variables, also those that are left out."""
    remark: str
    finder: VariableFinder
    answers: dict[int, Answers]
    """The study file's answers on each variable that is packed, by its number among `variables`."""
    inferences: dict[int, TypeInference]


def write_data_sets(
    study: StudyFile, sink: Sink, scratch: Path, progress: PackProgress, findings: Findings
) -> list[PackedDataSet]:
    """Write the data sets that can be read, and return them."""
    names = legal_names([entry.name for entry in study.data_sets])
    written = []
    with ReaderCache() as cache:
        run = _PackRun(sink, scratch, cache, progress, findings)
        for number, (entry, name) in enumerate(zip(study.data_sets, names, strict=True), 1):
            try:
                with reporting(entry.place.file, findings):
                    if entry.data:
                        written.append(_write_data_file(entry, name, f"table{number}", run))
            except Unreadable as fault:
                fault.report(findings)
    write_metadata(written, study.line_end, sink, findings)
    return written


def _write_data_file(entry: DataSetEntry, name: str, folder: str, run: _PackRun) -> PackedDataSet:
    assert entry.data
    file = entry.data.name
    findings = run.findings
    spool = Spool(run.scratch / folder)
    source = _read_source(entry, spool, run)
    explanations = _explanations(entry, source, run)

    variables = []
    descriptions = []
    for number, answers in source.answers.items():
        variable = source.variables[number]
        explanation = (explanations or {}).get(number, Explanation())
        given = [given_by_code(each, variable) for each in _given_codes(entry, variable.name, explanation, answers)]
        variables.append(settle_variable(variable, source.inferences[number], given, file, findings))
        stand_in = UNANSWERED if explanations is None else ""  # The fault of the dictionary is the true cause.
        descriptions.append(answers.description or tidied(explanation.description) or stand_in)

    stem = f"Data/{folder}/{folder}"
    names = legal_names([variable.source.name for variable in variables], of_variables=True)
    with run.sink.stream(f"{stem}.csv") as write:
        write(header_of(names).encode())
        write_records(variables, spool, write)

    return PackedDataSet(
        entry=entry,
        file=file,
        stem=stem,
        input_format=require_format(entry.data),
        name=name,
        variables=variables,
        numbers_in_source=list(source.answers),
        names=names,
        descriptions=own_words([variable.source for variable in variables], descriptions, file, findings),
        finder=source.finder,
        spool=spool,
        remark=source.remark,
        left_out=_names_left_out(source.variables, source.answers),
    )


def _read_source(entry: DataSetEntry, spool: Spool, run: _PackRun) -> _SpooledSource:
    """Read a data set into `spool`. The reader's findings on a variable that is left out are dropped."""
    assert entry.data
    file = entry.data.name
    run.progress.begin_file(entry.data.file.path)
    of_the_reader = run.findings.fresh()
    left_out: list[str] = []
    try:
        with require_format(entry.data).open(entry.data, run.cache, of_the_reader) as source:
            finder = VariableFinder([variable.name for variable in source.variables], file, run.findings)
            answers = answers_by_number(entry, finder, source.variables, run.findings)
            left_out = _names_left_out(source.variables, answers)
            if left_out and not answers:
                raise entry.place.at("leave_out").mistake(ALL_LEFT_OUT)
            inferences = {
                number: TypeInference(source.variables[number].stored, answers[number], source.separator)
                for number in answers
            }
            spool_source(source, inferences, spool, run.progress)
    finally:
        run.findings.extend(of_the_reader.apart_from(left_out))
    if not spool.row_count and not of_the_reader.faults:
        raise Unreadable(rules.SOURCE_WITHOUT_ROWS, file)
    return _SpooledSource(source.variables, source.remark, finder, answers, inferences)


def _names_left_out(variables: Sequence[SourceVariable], packed: Collection[int]) -> list[str]:
    return [variable.name for number, variable in enumerate(variables) if number not in packed]


def _explanations(entry: DataSetEntry, source: _SpooledSource, run: _PackRun) -> dict[int, Explanation] | None:
    """What any dictionary says of each variable. None if it cannot be read."""
    if not entry.dictionary:
        return {}
    left_out = set(range(len(source.variables))) - source.answers.keys()
    try:
        return read_dictionary(entry.dictionary, source.variables, left_out, run.cache, run.findings)
    except Unreadable as fault:
        fault.report(run.findings)
        return None


def _given_codes(entry: DataSetEntry, name: str, explanation: Explanation, answers: Answers) -> list[GivenCodes]:
    """The dictionary's codes for one variable, and then the study file's."""
    given = []
    if entry.dictionary and (explanation.labels or explanation.missing):
        _, labels, missing, stored_numbers = explanation
        file = entry.dictionary.name
        given.append(GivenCodes(labels, missing, file, None, rules.DICTIONARY_CODE_LEFT_OUT, stored_numbers))
    if answers.labels or answers.missing:
        line = entry.place.at("labels" if answers.labels else "missing").at(name).start
        given.append(GivenCodes(answers.labels, answers.missing, entry.place.file, line, rules.CODE_DOES_NOT_FIT))
    return given
