"""The export `ddi`: a catalogue record in DDI Codebook 2.5.

It is meant to be published. So it reads no data set's cells, and leaves out what conversion took from them: codes
without a label, the lengths of texts, whether a column has NULL, and remarks.
"""

from collections.abc import Iterator, Sequence
from itertools import chain

from lxml import etree
from lxml.builder import ElementMaker

from fd2avid import __version__
from fd2avid.avid.contents import AvidContents
from fd2avid.avid.index_reader import UNKNOWN_ROW_COUNT, parse_index
from fd2avid.avid.sql_types import read_type
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.cpr_numbers import names_without_cpr_numbers, without_cpr_numbers
from fd2avid.findings.wording import Wording
from fd2avid.formats.codebook.disclosure import lists_with_cpr_numbers
from fd2avid.formats.column_plans import ColumnPlan, ColumnPlanner
from fd2avid.formats.export_format import ExportFolder, ExportFormat
from fd2avid.model.kinds import NUMBERS, Kind
from fd2avid.model.remarks import without_counts, without_remarks
from fd2avid.model.table import Table
from fd2avid.order.archive_index import ACCESS_FLAGS, read_study
from fd2avid.order.conventions import has_label, read_table_description
from fd2avid.order.sql import bare
from fd2avid.order.xmlfiles import XSI, Element, is_false, is_true, text, texts

_FILE_NAME = "ddi.xml"
_NAMESPACE = "ddi:codebook:2_5"
_SCHEMA = "http://www.ddialliance.org/Specification/DDI-Codebook/2.5/XMLSchema/codebook.xsd"
_E = ElementMaker(namespace=_NAMESPACE, nsmap={None: _NAMESPACE, "xsi": XSI})
"""Makes DDI's elements: `_E.catgry(_E.catValu("9"), missing="Y")` is `<catgry missing="Y"><catValu>9…`."""
_LANGUAGE = "{http://www.w3.org/XML/1998/namespace}lang"
_CATEGORIES = {Kind.DATE: "date", Kind.TIME: "time", Kind.TIMESTAMP: "date"}
_YES = Wording("{flag}: yes", "{flag}: ja")
_NO = Wording("{flag}: no", "{flag}: nej")


def write(contents: AvidContents, folder: ExportFolder, findings: Findings) -> None:
    """Write the study, each data set, and then all the variables."""
    planner = ColumnPlanner(contents)
    data_sets = contents.code_tables.data_set_tables()
    plans = {table.name: planner.plan_variables(table) for table in data_sets}
    withheld = contents.lists_of_keys | lists_with_cpr_numbers(chain.from_iterable(plans.values()))
    files = []
    variables: list[Element] = []
    for number, table in enumerate(data_sets, start=1):
        files.append(_file(table, f"F{number}", variable_count=len(plans[table.name])))
        for plan in plans[table.name]:
            shows_codes = not plan.code_list or plan.code_list.name not in withheld
            if not shows_codes:
                findings.add(rules.CODES_NOT_PUBLISHED, contents.file_of(table), variable=bare(plan.column.name))
            variables.append(_variable(plan, f"V{len(variables) + 1}", f"F{number}", shows_codes))
    attributes = {"version": "2.5", f"{{{XSI}}}schemaLocation": f"{_NAMESPACE} {_SCHEMA}"}
    record = _E.codeBook(*_study(contents), *files, _E.dataDscr(*variables), attributes)
    folder.sink.write(_FILE_NAME, etree.tostring(record, xml_declaration=True, encoding="UTF-8", pretty_print=True))
    findings.add(rules.RECORD_FOR_PUBLICATION)


FORMAT = ExportFormat(write, hides_values=True, has_the_rows=False)


def _study(contents: AvidContents) -> tuple[Element, Element]:
    """The description of the record itself, and that of the study. Without `archiveIndex.xml` they have only an ID."""
    index = parse_index(contents.avid, "archiveIndex")
    index = etree.Element("archiveIndex") if index is None else index
    study = read_study(index)
    title = _published(study.title) or contents.package_id
    of_record = _E.citation(_E.titlStmt(_E.titl(title)), _E.prodStmt(_E.software("fd2avid", version=__version__)))
    titles = _E.titlStmt(
        _E.titl(title), *_each("altTitl", texts(index, "alternativeName")), _E.IDNo(contents.package_id, level="study")
    )
    events = zip(("start", "end"), study.period, strict=True)
    about = _E.stdyInfo(
        *_each("abstract", [study.purpose], contentType="purpose"),
        *_each("abstract", texts(index, "systemContent"), contentType="abstract"),
        _E.sumDscr(*(_E.timePrd(date, event=event, date=date) for event, date in events if date)),
    )
    access = _E.useStmt(*_each("restrctn", texts(index, "archiveRestrictions")), *_conditions(index))
    citation = _E.citation(titles, _E.rspStmt(*_each("AuthEnty", study.creators)))
    return _E.docDscr(of_record), _E.stdyDscr(citation, about, _E.dataAccs(access))


def _conditions(archive_index: Element) -> Iterator[Element]:
    """What each flag on access says, in Danish and in English."""
    for name, flag in ACCESS_FLAGS.items():
        answer = text(archive_index, name)
        if is_true(answer) or is_false(answer):
            condition = (_YES if is_true(answer) else _NO).filled(flag=flag)
            yield _E.conditions(condition.da, {_LANGUAGE: "da"})
            yield _E.conditions(condition.en, {_LANGUAGE: "en"})


def _file(table: Table, file_id: str, variable_count: int) -> Element:
    row_counts = [] if table.rows == UNKNOWN_ROW_COUNT else [_E.caseQnty(str(table.rows))]
    about = _E.fileTxt(
        _E.fileName(names_without_cpr_numbers(bare(table.name))),
        *_each("fileCont", [read_table_description(table.description).text]),
        _E.dimensns(*row_counts, _E.varQnty(str(variable_count))),
    )
    return _E.fileDscr(about, ID=file_id)


def _variable(plan: ColumnPlan, variable_id: str, file_id: str, shows_codes: bool) -> Element:
    name = names_without_cpr_numbers(bare(plan.column.name))
    return _E.var(
        _E.location(fileid=file_id),
        *_each("labl", [plan.column.description], level="variable"),
        *(_categories(plan) if shows_codes else ()),
        _format(plan),
        ID=variable_id,
        name=name,
        files=file_id,
    )


def _categories(plan: ColumnPlan) -> Iterator[Element]:
    for identity, code in plan.codes().items():
        if has_label(code):
            marks = {"missing": "Y"} if plan.is_missing(identity) else {}
            yield _E.catgry(_E.catValu(code.value), _E.labl(code.label, level="category"), marks)


def _format(plan: ColumnPlan) -> Element:
    """The variable's SQL type, without any length. A number is one even if its special codes made its column text."""
    stored_as, _, _ = plan.column.type.partition("(")
    is_number = plan.kind in NUMBERS
    name = plan.kind.value if is_number and read_type(plan.column.type).xsd == "string" else stored_as.strip()
    category = {"category": _CATEGORIES[plan.kind]} if plan.kind in _CATEGORIES else {}
    sort = "numeric" if is_number else "character"
    return _E.varFormat(category, type=sort, formatname=name, schema="other", otherSchema="SQL:1999")


def _each(tag: str, contents: Sequence[str], **attributes: str) -> list[Element]:
    """An element for each of the texts that has anything to publish."""
    return [_E(tag, published, attributes) for published in map(_published, contents) if published]


def _published(description: str) -> str:
    """A description without its remarks, and with CPR numbers hidden."""
    return without_cpr_numbers(without_counts(without_remarks(description))).strip()
