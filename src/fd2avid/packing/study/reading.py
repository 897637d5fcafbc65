"""Reading a study file. It is the researcher's, so what is wrong with it is a finding, and one run gives them all."""

from pathlib import Path

from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.finding import listing
from fd2avid.findings.printable import visible
from fd2avid.formats.input_formats import DATA_FORMATS
from fd2avid.forms import mistakes, toml
from fd2avid.forms.places import Place
from fd2avid.model import limits
from fd2avid.order.signatures import identify
from fd2avid.packing.study.archive import read_archive, read_package_id
from fd2avid.packing.study.data_sets import read_data_sets
from fd2avid.packing.study.documents import read_document
from fd2avid.packing.study.form import StudyTable
from fd2avid.packing.study.mistakes import NOT_A_STUDY_FILE, TOO_LARGE, reporting
from fd2avid.packing.study.study_file import StudyFile
from fd2avid.storage.system import open_to_read

_ARCHIVE = "archive"
_DATA_SET = "data_set"
_DOCUMENT = "document"


def read_study_file(path: Path, findings: Findings) -> StudyFile | None:
    """None if it cannot be read as TOML."""
    file = visible(path.name)
    with reporting(file, findings):
        content = _text_of(path, file)
        whole = Place.whole(file, content)
        form = StudyTable(toml.parse(content, whole), "", whole, path.parent, blanks=[], findings=findings)
        study = _read_parts(form)
        if form.blanks:
            findings.extend([listing(rules.STUDY_BLANKS, file, "blanks", form.blanks)])
        return study
    return None


def _text_of(path: Path, file: str) -> str:
    with open_to_read(path) as opened:
        data = opened.read(limits.DECISIONS_BYTES + 1)
    if path.suffix.lower() in DATA_FORMATS or identify(data, binary_only=True):
        raise Place.whole(file, "").mistake(NOT_A_STUDY_FILE)
    if len(data) > limits.DECISIONS_BYTES:
        raise Place.whole(file, "").mistake(TOO_LARGE)
    return toml.decode(data, file)


def _read_parts(whole: StudyTable) -> StudyFile:
    whole.check_keys((_ARCHIVE, _DATA_SET, _DOCUMENT))
    archive = _archive_form(whole)
    package_id = read_package_id(archive)
    return StudyFile(
        package_id=package_id,
        archive=read_archive(archive, package_id),
        data_sets=read_data_sets(_forms_of(_DATA_SET, whole)),
        documents=tuple(map(read_document, _forms_of(_DOCUMENT, whole))),
        place=whole.place,
    )


def _archive_form(whole: StudyTable) -> StudyTable:
    table = whole.table.get(_ARCHIVE, {})
    place = whole.place.at(_ARCHIVE)
    if not isinstance(table, dict):
        raise place.mistake(mistakes.WRONG_BRACKETS, heading=f"[{_ARCHIVE}]")
    return whole._replace(table=table, place=place)


def _forms_of(name: str, whole: StudyTable) -> list[StudyTable]:
    """One for each table `[[name]]`, of which there must be at least one."""
    tables = whole.table.get(name, [])
    if not isinstance(tables, list) or not all(isinstance(table, dict) for table in tables):
        raise whole.place.at(name).mistake(mistakes.WRONG_BRACKETS, heading=f"[[{name}]]")
    if not tables:
        whole.note_blank(f"[[{name}]]")
    places = whole.place.tables(name, len(tables))
    return [
        whole._replace(table=table, heading=f"{name} {number}", place=place)
        for number, (table, place) in enumerate(zip(tables, places, strict=True), 1)
    ]
