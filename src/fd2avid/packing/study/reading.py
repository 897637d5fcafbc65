"""Reading a study file: its `[indices]` and `[archive]`, then each `[[data_set]]` and each `[[document]]`.

The file is the researcher's, so what is wrong with it is a finding, and one run gives every mistake and every blank.
"""

from collections.abc import Collection
from pathlib import Path

from fd2avid.findings import rules
from fd2avid.findings.collector import Findings, listing
from fd2avid.findings.printable import visible
from fd2avid.findings.rules import CATALOGUE
from fd2avid.findings.wording import Wording
from fd2avid.formats.input_formats import format_of
from fd2avid.forms import mistakes, toml, values
from fd2avid.forms.places import Place
from fd2avid.forms.values import is_blank
from fd2avid.model import limits
from fd2avid.model.decision import NewElement
from fd2avid.order import archive_index
from fd2avid.order.archive_index import ELEMENTS, ID
from fd2avid.order.signatures import identify
from fd2avid.packing.indices import ROOTS, given_index
from fd2avid.packing.study.acceptance import read_accepted
from fd2avid.packing.study.data_set_entry import read_data_sets
from fd2avid.packing.study.documents import read_described_documents, read_listed_documents
from fd2avid.packing.study.mistakes import NOT_A_STUDY_FILE, TOO_LARGE, reporting
from fd2avid.packing.study.questions import AT_THE_TOP, ON_THE_INDICES
from fd2avid.packing.study.study_file import GivenIndex, IndexKind, StudyFile
from fd2avid.packing.study.table import StudyTable, has_an_answer
from fd2avid.storage.system import open_to_read

_INDICES = "indices"
_ARCHIVE = "archive"
_DATA_SET = "data_set"
_DOCUMENT = "document"
CREATORS = "archiveCreatorList"
_CLOSED_RESEARCH_DATA = {
    "archiveInformationPacketType": True,
    "archiveType": True,
    "containsDigitalDocuments": False,
    "containsGeodata": False,
    "containsResearchData": True,
    "researchSIP": True,
    "documentsDisposal": False,
    "systemFileConcept": False,
    "multipleDataCollection": False,
}
_NATIONAL_ARCHIVES = "SA"
_LINE_ENDS = {"crlf": "\r\n", "lf": "\n"}
_DEEPEST_TABLE = 2  # As in [data_set.labels.køn]
_BELONGS_AT_THE_TOP = Wording(
    "'{key}' belongs at the top of the file, above the first heading in brackets. Move it there.",
    "'{key}' hører til øverst i filen, over den første overskrift i kantede parenteser. Flyt den dertil.",
)
_OR_UNDER_A_DATA_SET = Wording(
    "For one data set alone, put it right under that [[data_set]].",
    "Skal den kun gælde ét datasæt, så sæt den lige under dets [[data_set]].",
)
_TOP_KEYS = {"line_ends": _BELONGS_AT_THE_TOP, "accept": _BELONGS_AT_THE_TOP.followed_by(_OR_UNDER_A_DATA_SET)}
"""The keys that stand above all tables, each with the mistake of writing it in one."""
_ARCHIVE_TWICE = Wording(
    "The file that 'archive' under [indices] names takes the place of [archive], which has '{key}' all the same. "
    "Remove [archive] and its keys, or else that line under [indices].",
    "Den fil, som 'archive' under [indices] angiver, træder i stedet for [archive], som alligevel har '{key}'. Fjern "
    "[archive] med dens nøgler, eller fjern linjen under [indices].",
)


def read_study_file(path: Path, findings: Findings) -> StudyFile | None:
    """What the study file says. None if it cannot be read as TOML."""
    file = visible(path.name)
    with reporting(file, findings):
        content = _text_of(path, file)
        whole = Place.whole(file, content)
        form = StudyTable(toml.parse(content, whole), "", whole, path.parent, blanks={}, findings=findings)
        study = _read_parts(form)
        if form.blanks:
            findings.extend([listing(rules.STUDY_BLANKS, file, "blanks", list(form.blanks))])
        return study
    return None


def _text_of(path: Path, file: str) -> str:
    with open_to_read(path) as opened:
        data = opened.read(limits.DECISIONS_BYTES + 1)
    if format_of(path) or identify(data, binary_only=True):
        raise Place.whole(file, "").mistake(NOT_A_STUDY_FILE)
    if len(data) > limits.DECISIONS_BYTES:
        raise Place.whole(file, "").mistake(TOO_LARGE)
    return toml.decode(data, file)


def _read_parts(whole: StudyTable) -> StudyFile:
    whole.check_keys((*(question.key for question in AT_THE_TOP), _INDICES, _ARCHIVE, _DATA_SET, _DOCUMENT))
    named_indices = _form_of(_INDICES, whole)
    indices = _read_indices(named_indices)
    contents = {kind: given.content for kind, given in indices.items()}

    archive_form = _form_of(_ARCHIVE, whole)
    if is_blank(named_indices.table.get("archive")):
        package_id = archive_form.required(ID, values.read_package_id)
        archive = _read_archive(archive_form, package_id)
    else:
        _refuse_answers(archive_form)
        content = contents.get("archive")
        package_id = archive_index.package_id(content) if content else None
        archive = ()

    data_sets = read_data_sets(_required_forms_of(_DATA_SET, whole))
    if is_blank(named_indices.table.get("documents")):
        documents = read_described_documents(_required_forms_of(_DOCUMENT, whole))
    else:
        documents = read_listed_documents(_forms_of(_DOCUMENT, whole), contents.get("documents"), whole)
    return StudyFile(
        package_id=package_id,
        archive=archive,
        indices=indices,
        data_sets=data_sets,
        documents=documents,
        line_end=whole.optional("line_ends", _read_line_end) or _LINE_ENDS["crlf"],
        accepted=whole.optional("accept", read_accepted) or frozenset(),
        place=whole.place,
        blanks=tuple(whole.blanks.values()),
    )


def _read_line_end(key: str, value: object, place: Place) -> str:
    return _LINE_ENDS[values.read_choice(key, value, tuple(_LINE_ENDS), place)]


def _form_of(name: str, whole: StudyTable) -> StudyTable:
    """A form for the table `[name]`, which may be absent."""
    table = whole.table.get(name, {})
    place = whole.place.at(name)
    if not isinstance(table, dict):
        raise place.mistake(mistakes.WRONG_BRACKETS, heading=f"[{name}]")
    return _without_top_keys(whole._replace(table=table, place=place))


def _forms_of(name: str, whole: StudyTable) -> list[StudyTable]:
    """A form for each table `[[name]]`."""
    tables = whole.table.get(name, [])
    if not isinstance(tables, list) or not all(isinstance(table, dict) for table in tables):
        raise whole.place.at(name).mistake(mistakes.WRONG_BRACKETS, heading=f"[[{name}]]")
    places = whole.place.tables(name, len(tables))
    own_keys = ["accept"] if name == _DATA_SET else []
    return [
        _without_top_keys(whole._replace(table=table, heading=f"{name} {number}", place=place), own_keys)
        for number, (table, place) in enumerate(zip(tables, places, strict=True), 1)
    ]


def _required_forms_of(name: str, whole: StudyTable) -> list[StudyTable]:
    forms = _forms_of(name, whole)
    if not forms:
        whole.note_blank(f"[[{name}]]")
    return forms


def _without_top_keys(form: StudyTable, own_keys: Collection[str] = (), depth: int = 0) -> StudyTable:
    """The form without the keys that belong at the top of the file, after reporting them.

    TOML puts a key that is added at the end of the file into the last table. That may be an inner one, such as
    `[data_set.descriptions]`, where only its value tells the key from a variable of the same name.
    """
    kept = {}
    for key, value in form.table.items():
        if key in _TOP_KEYS and key not in own_keys:
            form.report(form.place.at(key).mistake(_TOP_KEYS[key], key=key))
        elif isinstance(value, dict) and depth < _DEEPEST_TABLE:
            variables = [name for name in _TOP_KEYS if not _is_value_of_top_key(name, value.get(name))]
            inner = form._replace(table=value, place=form.place.at(key))
            kept[key] = _without_top_keys(inner, variables, depth + 1).table
        else:
            kept[key] = value
    return form._replace(table=kept)


def _is_value_of_top_key(key: str, value: object) -> bool:
    choices = CATALOGUE if key == "accept" else _LINE_ENDS
    return any(isinstance(item, str) and item in choices for item in values.as_list(value))


def _read_indices(form: StudyTable) -> dict[IndexKind, GivenIndex]:
    form.check_keys([question.key for question in ON_THE_INDICES])
    files = {kind: form.optional(kind, form.read_file) for kind in ROOTS}
    return {kind: given_index(file, kind, form.findings) for kind, file in files.items() if file}


def _refuse_answers(archive: StudyTable) -> None:
    """Report the first answer under `[archive]`, since one mistake is enough to say that the table must go."""
    if answered := [key for key, value in archive.table.items() if has_an_answer(value)]:
        archive.refuse(answered[0], _ARCHIVE_TWICE)


def _read_archive(form: StudyTable, package_id: str | None) -> tuple[NewElement, ...]:
    """The elements of `archiveIndex.xml`, with the defaults. Empty if one is mistaken or blank."""
    answers = {name: value for name, value in form.table.items() if not is_blank(value)}
    form = form._replace(table=_defaults(form, package_id) | answers)
    for name in sorted(answers.keys() - ELEMENTS.keys()):
        form.optional(name, _read_element)  # It reports the name as unknown, with the nearest.

    elements = [NewElement(ID, package_id or "")]
    is_sound = package_id is not None
    for name, element in ELEMENTS.items():
        if name == ID or (element.is_optional and name not in answers):
            continue
        has_blanks = name == CREATORS and _note_blank_creators(form)
        occurrences = None if has_blanks else form.required(name, _read_element)
        is_sound = is_sound and occurrences is not None
        elements += occurrences or ()
    return tuple(elements) if is_sound else ()


def _read_element(name: str, value: object, place: Place) -> tuple[NewElement, ...]:
    """Each occurrence of the element."""
    return values.read_elements({name: value}, place)[name]


def _defaults(form: StudyTable, package_id: str | None) -> dict[str, object]:
    receiving_archive = package_id.split(".")[1] if package_id else _NATIONAL_ARCHIVES
    return _CLOSED_RESEARCH_DATA | {
        "searchRelatedOtherRecords": not is_blank(form.table.get("relatedRecordsName")),
        "archiveApproval": receiving_archive,
    }


def _note_blank_creators(form: StudyTable) -> bool:
    """Note each creator's blanks, and say whether there are any."""
    value = form.table.get(CREATORS)
    blanks_before = len(form.blanks)
    for number, creator in enumerate(values.as_list(value), 1):
        for child in ELEMENTS[CREATORS].children:
            if isinstance(creator, dict) and is_blank(creator.get(child.name)):
                form._replace(heading=f"{CREATORS} {number}", place=form.place.at(CREATORS)).note_blank(child.name)
    return len(form.blanks) > blanks_before
