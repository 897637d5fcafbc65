"""`accept` in a study file."""

import openpyxl
import pytest

import fd2avid
from tests.support.packing import ARCHIVE, Packed, data_set, document, write

PADDED = "nr;svar\n1; ja\n"
LOST_LETTER = "nr;svar\n1;bl\ufffd\n"


@pytest.fixture
def pack_strictly(tmp_path, new_folder):
    def run(*parts, top=""):
        study = write(tmp_path / "study.toml", "\n".join([top, ARCHIVE, document(), *parts]))
        result = fd2avid.pack(study, new_folder("out"), strict=True)
        assert fd2avid.check(result.output).ok if result.ok else result.output is None
        return Packed(result)

    return run


@pytest.fixture
def csv(tmp_path):
    return lambda content, name="T", **keys: data_set(write(tmp_path / f"{name}.csv", content), name=name, **keys)


def severities(packed):
    return [(finding.rule, finding.severity) for finding in packed.result.findings]


@pytest.mark.parametrize(("content", "rule"), [(PADDED, "values-trimmed"), (LOST_LETTER, "replacement-character")])
def test_a_warning_of_pack_or_of_check_becomes_a_note(content, rule, pack_strictly, csv):
    assert severities(pack_strictly(csv(content))) == [(rule, "error")]
    for packed in (pack_strictly(csv(content, accept=[rule])), pack_strictly(csv(content), top=f'accept = "{rule}"')):
        assert packed.result.ok and severities(packed) == [(rule, "note")]
        assert "accept" not in packed.finding(rule).message


def test_the_error_proposes_accept_only_where_that_is_sensible(pack_strictly, csv):
    assert 'accept = ["replacement-character"]' in pack_strictly(csv(LOST_LETTER)).result.findings[0].text("da")
    reference = {"variables": "nr", "data_set": "T", "key": "svar"}
    data_sets = csv("nr;svar\n1;1\n", key="nr"), csv("nr;svar\n1;1\n", name="U", references=[reference])
    assert "accept" not in pack_strictly(*data_sets).finding("reference-to-non-key").message


def test_another_rule_and_another_data_set_are_not_covered(pack_strictly, csv):
    result = pack_strictly(csv(PADDED + "2;bl\ufffd\n", accept="values-trimmed"), csv(PADDED, name="U")).result
    errors = {(finding.rule, finding.file[-5:]) for finding in result.findings if finding.severity == "error"}
    assert errors == {("replacement-character", "T.csv"), ("values-trimmed", "U.csv")}


def test_each_sheet_of_a_workbook_is_accepted_by_itself(pack_strictly, tmp_path):
    book = openpyxl.Workbook()
    for sheet in map(book.create_sheet, "AB"):
        sheet.append(["nr", "svar"])
        sheet.append([1, " ja"])
    book.save(tmp_path / "bog.xlsx")
    first = data_set(tmp_path / "bog.xlsx", name="A", sheet="A", accept="values-trimmed")
    result = pack_strictly(first, data_set(tmp_path / "bog.xlsx", name="B", sheet="B")).result
    assert [(finding.file[-3:], finding.severity) for finding in result.findings] == [("[B]", "error"), ("[A]", "note")]


def test_a_warning_on_a_shared_file_must_be_accepted_by_each_data_set(pack_strictly, csv):
    accepting = csv(PADDED, accept="values-trimmed")
    packed = pack_strictly(accepting, csv(PADDED).replace('"T"', '"U"'))
    assert severities(packed) == [("values-trimmed", "error"), ("acceptance-of-a-shared-file", "note")]
    assert pack_strictly(accepting, accepting.replace('"T"', '"U"')).result.ok


def test_a_warning_on_a_line_of_the_study_file_belongs_to_the_data_set_that_has_the_line(pack_strictly, csv):
    accepting = csv("a;b\n1;2\n", name="Mine svar", accept="name-made-legal")
    assert pack_strictly(accepting).result.ok
    error = pack_strictly(accepting, csv("a;b\n1;2\n", name="Dine svar")).result.findings[0]
    assert (error.severity, error.details["original"]) == ("error", "Dine svar")


def test_an_acceptance_that_met_no_warning_is_a_note_unless_an_error_may_be_the_cause(pack_strictly, csv):
    packed = pack_strictly(csv("a;b\n1;2\n", accept="values-trimmed"), top='accept = "merged-cells"')
    found = [(finding.rule, finding.details["warning"], finding.line == 1) for finding in packed.result.findings]
    assert found == [("unused-acceptance", "merged-cells", True), ("unused-acceptance", "values-trimmed", False)]
    assert packed.result.ok and pack_strictly(csv("a;b\n", accept="values-trimmed")).found == {"source-without-rows"}


@pytest.mark.parametrize(
    ("value", "says"),
    [
        ('["values-trimed"]', "Did you mean 'values-trimmed'?"),
        ('"repeated-key"', "only a warning"),
        ('"short-description"', "cannot be accepted"),
        ('"empty-rows-at-end"', "cannot be accepted"),
        ("true", "Write 'accept' as in"),
    ],
)
def test_what_cannot_be_accepted_is_a_mistake_at_its_line(value, says, pack_strictly, csv):
    [finding] = pack_strictly(csv("a;b\n1;2\n"), top=f"\naccept = {value}").result.findings
    assert (finding.rule, finding.line) == ("study-mistake", 2) and says in finding.message


@pytest.mark.parametrize("line", ['accept = ["values-trimmed"]', 'line_ends = "lf"'])
@pytest.mark.parametrize("table", ["archive", "indices", "document", "descriptions"])
def test_a_key_of_the_top_in_a_table_is_told_where_it_belongs(table, line, pack, csv):
    data = csv("a;b\n1;2\n").partition("descriptions")[0]
    tables = {
        "archive": ARCHIVE,
        "indices": "[indices]\n",
        "document": document(),
        "descriptions": data + '[data_set.descriptions]\na = "Om a"\nb = "Om b"\n',
    }
    last = tables.pop(table)
    study = "".join([*tables.values(), last, line])
    [finding] = pack(archive=study).result.findings
    assert finding.line == study.count("\n") + 1 and "belongs at the top" in finding.message


def test_a_variable_may_be_named_accept(pack_csv):
    assert pack_csv("accept;line_ends\n1;2\n").result.ok
