"""The three kinds of dictionary: what each says of a data set's variables, and how a draft knows it."""

import csv
import io
from dataclasses import dataclass

import openpyxl
import pytest

from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.formats.data_file import DataRequest, ReaderCache, SourceVariable, Stored
from fd2avid.model.arguments import NamedFile
from fd2avid.packing.dictionaries import dictionary
from fd2avid.packing.dictionaries.dictionary import Explanation, dictionaries_in, read_dictionary
from fd2avid.packing.dictionaries.rich_text import without_html
from tests.support.packing import write

HEADER = "variabel;beskrivelse;kode;forklaring;manglende\n"
SEX = Explanation("Dit køn", {"1": "Mand", "9": "Uoplyst"}, ("9",))
SEX_ROWS = [HEADER.strip().split(";"), ["køn", "Dit køn", 1, "Mand", False], [None, None, 9.0, "Uoplyst", True]]
WEB_HEADER = [
    *("Variable / Field Name", "Form Name", "Field Type", "Field Label", "Choices, Calculations, OR Slider Labels"),
    *("Identifier?", "Field Note", "Required Field?"),
]
API_HEADER = [
    *("field_name", "form_name", "field_type", "field_label", "select_choices_or_calculations"),
    *("identifier", "field_note", "required_field"),
]
SURVEYXACT = {
    "Labels": [["s_1", 1, "Ja"], ["s_1", 2, "<b>Nej</b>"]],
    "Variables": [["variableName", "variableDescription"], ["s_1", "Fisker du?"], ["s_2", "Hvor mange år?"]],
    "Structure": [["questionName", "variableName", "variableDescription"], ["s_1", "s_1", "Fisker du?"]],
    "Dataset": [["s_1", "s_2"], [1, 14], [2, 0]],
    "Complete": [["Fisker du?", "Hvor mange år?"], ["Ja", 14], ["Nej", 0]],
}


@dataclass
class Read:
    """What a dictionary says, by the variables' names, and the findings by their rules."""

    said: dict
    found: dict

    def text(self, rule):
        return self.found[rule].message


def read(path, names, left_out=(), **request):
    names = names.split() if isinstance(names, str) else names
    variables = [SourceVariable(name, Stored.FIELD) for name in names]
    findings = Findings()
    said = {}
    with ReaderCache() as cache:
        try:
            said = read_dictionary(
                DataRequest(NamedFile(path, path.name), **request), variables, left_out, cache, findings
            )
        except Unreadable as fault:
            fault.report(findings)
    assert len({each.rule for each in findings.all()}) == len(findings.all())
    return Read({names[number]: each for number, each in said.items()}, {each.rule: each for each in findings.all()})


def guessed(path):
    with ReaderCache() as cache:
        found = dictionaries_in(NamedFile(path, path.name), cache, None)
    return [(each.request.selection, each.names, each.sheets) for each in found]


@pytest.fixture
def typed(tmp_path):
    return lambda content: write(tmp_path / "kodebog.csv", content)


@pytest.fixture
def workbook(tmp_path):
    def save(**sheets):
        book = openpyxl.Workbook()
        book.remove(book.active)
        for name, rows in sheets.items():
            sheet = book.create_sheet(name)
            for row in rows:
                sheet.append(row)
        book.save(tmp_path / "bog.xlsx")
        return tmp_path / "bog.xlsx"

    return save


@pytest.fixture
def redcap(typed):
    """Writes a dictionary of these fields, which all belong to the form `start`."""

    def save(*fields, header=WEB_HEADER):
        rows = [[name, "start", *rest] for name, *rest in fields]
        text = io.StringIO()
        csv.writer(text).writerows([header, *(row + [""] * (len(header) - len(row)) for row in rows)])
        return typed("\ufeff" + text.getvalue())

    return save


@pytest.mark.parametrize(
    "content",
    [
        HEADER + "køn;Dit køn;1;Mand;\n;;9;Uoplyst;x\n",
        HEADER + "køn;Dit køn\n\n;;1;Mand\n;;9;Uoplyst;JA\n",
        HEADER + "køn;Dit køn;1;Mand;nej\nkøn;Dit køn;9;Uoplyst;1\nkøn;;1;Mand;0\n",
        HEADER + "KØN;;1;Mand;FALSK\n; Dit køn ; 9 ; Uoplyst ;SAND\n",
        HEADER + "køn;Dit køn;NA;NA;NA\nkøn;NA;1;Mand;NA\nkøn;NA;9;Uoplyst;TRUE\n",
        "\ufeffMissing,Label,CODE,Description,Variable,Type\nno,Mand,1,Dit køn,køn,\nyes,Uoplyst,9\n",
        "Variable\n\n" + HEADER + "køn;Dit køn;1;Mand;\n;;9;Uoplyst;x\n",
        "Kodebog; 2. udgave\nvariabel,beskrivelse,kode,forklaring,manglende\nkøn,Dit køn,1,Mand\n,,9,Uoplyst,x\n",
        (HEADER + "køn;Dit køn;1;Mand;\n;;9;Uoplyst;x\n").replace(";", "\t").encode("utf-16"),
    ],
)
def test_a_plain_table_as_people_type_it(typed, content):
    assert read(typed(content), "nr køn") == Read({"køn": SEX}, {})


def test_a_dictionary_in_a_code_page(typed):
    path = typed((HEADER + "køn;Dit køn;1;Mand;\n;;9;Uoplyst;x\n").encode("cp1252"))
    assert read(path, "køn", encoding="cp1252") == Read({"køn": SEX}, {})
    assert set(read(path, "køn").found) == {"source-encoding-guessed"}


@pytest.mark.parametrize("request_keys", [{}, {"selection": "Kodebog"}])
def test_a_workbooks_one_dictionary_is_found_among_its_data(workbook, request_keys):
    path = workbook(Lang=[["id", "variable", "value"], [1, "a", 2]], Kodebog=[["Kodebog"], [], *SEX_ROWS])
    assert read(path, "køn", **request_keys) == Read({"køn": SEX}, {})


def test_one_of_several_dictionaries_must_be_chosen(workbook):
    assert "Første, Anden" in read(workbook(Første=SEX_ROWS, Anden=SEX_ROWS), "køn").text("dictionary-sheet-not-chosen")


def test_texts_over_several_lines_are_kept(typed):
    text = "Hvor ofte, om nogensinde\nfisker du, i havet\neller i søer, åer?"
    assert read(typed(f'variable,description\na,"{text}"\nb,Alder\n'), "a b").said["a"].description == text


def test_case_matters_only_between_namesakes(typed):
    result = read(typed(HEADER + "ab;Lille\nAB;Stor\nAb;Blandet\n"), "AB ab")
    assert result.said == {"AB": Explanation("Stor"), "ab": Explanation("Lille")}
    assert result.found["dictionary-unknown-variable"].line == 4


def test_variables_that_the_data_lacks_are_one_finding_with_the_nearest_names(typed):
    result = read(typed(HEADER + "nr;Nummer\naldr;Alder;1;Ung\n;;2;Gammel\nvægten;Vægt\nxyz;Andet\n"), "nr alder vægt")
    finding = result.found["dictionary-unknown-variable"]
    assert [example.line for example in finding.examples] == [3, 5, 6] and finding.severity == "warning"
    assert "aldr (alder?), vægten (vægt?), xyz." in finding.message


@pytest.mark.parametrize(
    ("rows", "rule", "line", "said"),
    [
        ("a;Om a;1;Ja\n;;1;Nej", "dictionary-code-twice", 3, Explanation("Om a", {"1": "Ja"})),
        ("a;Om a;1;Ja;måske", "dictionary-unknown-mark", 2, Explanation("Om a", {"1": "Ja"})),
        ("a;Om a;;;99", "dictionary-unknown-mark", 2, Explanation("Om a")),
        ("a;Om a;1=Ja, 2=Nej", "dictionary-code-without-label", 2, Explanation("Om a")),
        ("a;Om a;;Ja", "dictionary-row-without-code", 2, Explanation("Om a")),
        ("a;Om a;;;x", "dictionary-row-without-code", 2, Explanation("Om a")),
        (";;1;Ja\na;Om a", "dictionary-row-without-variable", 2, Explanation("Om a")),
        ("a;Om a\n;og mere", "dictionary-descriptions-joined", 3, Explanation("Om a og mere")),
        ("a;Om a;1;Nej;;aldrig", "long-row", 2, None),
        ('a;"Om a;1;Ja', "unclosed-quote", 2, None),
    ],
)
def test_what_cannot_be_used_as_it_stands_is_reported(typed, rows, rule, line, said):
    result = read(typed(HEADER + rows + "\n"), "a")
    assert {name: (each.file, each.line) for name, each in result.found.items()} == {rule: ("kodebog.csv", line)}
    assert result.said.get("a") == said


def test_a_user_code_needs_no_label(typed):
    assert read(typed(HEADER + "a;;99;;x\n"), "a") == Read({"a": Explanation(missing=("99",))}, {})


def test_nothing_is_said_of_a_variable_that_is_left_out(typed):
    assert read(typed(HEADER + "a;Om a;1;Ja\n;;1;Nej\n"), "a", left_out={0}) == Read({}, {})


def test_other_columns_with_text_are_named(workbook):
    result = read(workbook(Ark1=[["variabel", "enhed", "tom", "beskrivelse"], ["a", "kg", None, "Vægt", "NB"]]), "a")
    assert "used: enhed, 5." in result.text("dictionary-columns-unknown")


def test_two_columns_that_mean_the_same_are_refused(typed):
    result = read(typed("variabel;label;kode;forklaring\nkøn;Dit køn;1;Mand\n"), "køn")
    assert "'label' and 'forklaring'" in result.text("dictionary-column-twice")


def test_labels_describe_the_variables_in_a_table_with_no_codes(typed):
    result = read(typed("Variabel;Forklaring\na;Om a\n"), "a")
    assert result.said == {"a": Explanation("Om a")} and set(result.found) == {"dictionary-labels-describe"}
    assert set(read(typed("Variabel;Forklaring\na;Ja\n;Nej\n"), "a").found) == {"dictionary-row-without-code"}


@pytest.mark.parametrize(
    ("name", "content", "rule"),
    [
        ("kodebog.csv", "navn;tekst\na;Om a\n", "not-a-dictionary"),
        ("kodebog.csv", "", "not-a-dictionary"),
        ("kodebog.pdf", "%PDF-1.4", "dictionary-format"),
        ("kodebog.sav", "$FL2", "dictionary-format"),
        ("kodebog.xlsx", "PK\x03\x04 cut short", "cut-source"),
    ],
)
def test_a_file_that_is_no_dictionary_is_an_error_and_no_draft_takes_it_for_one(tmp_path, name, content, rule):
    path = write(tmp_path / name, content)
    finding = read(path, "a").found[rule]
    assert (finding.file, finding.severity) == (name, "error") and guessed(path) == []


def test_a_workbook_with_no_dictionary_is_named_with_its_sheets(workbook):
    finding = read(workbook(Svar=[["a"], [1]], Noter=[["Tekst"]]), "a").found["not-a-dictionary"]
    assert finding.file == "bog.xlsx [Svar, Noter]" and "'description'" in finding.message


@pytest.mark.parametrize("header", [WEB_HEADER, API_HEADER])
def test_redcaps_types_of_field(redcap, header):
    path = redcap(
        ("intro", "descriptive", "Velkommen"),
        ("ryger", "radio", "<p>Ryger du,</p>\n<p>eller har du røget?</p>", "1, <b>Ja</b> | 2, Nej, aldrig|"),
        ("by", "dropdown", "Bopæl", "a, Aarhus\r\n-1, Ved\r\nikke \\n 3, Ribe"),
        ("gift", "yesno", "Gift"),
        ("enig", "truefalse", "Enig"),
        ("bmi", "calc", "BMI", "round([vaegt], 1)"),
        ("smerte", "slider", "Smerte", "1, Lidt | 2, Meget"),
        ("sted", "sql", "Sted", "select a, b from c"),
        ("noter", "notes", ""),
        header=header,
    )
    assert read(path, "ryger by gift enig bmi smerte sted noter") == Read(
        {
            "ryger": Explanation("Ryger du, eller har du røget?", {"1": "Ja", "2": "Nej, aldrig"}),
            "by": Explanation("Bopæl", {"a": "Aarhus", "-1": "Ved ikke", "3": "Ribe"}),
            "gift": Explanation("Gift", {"1": "Ja", "0": "Nej"}),
            "enig": Explanation("Enig", {"1": "Sandt", "0": "Falsk"}),
            "bmi": Explanation("BMI"),
            "smerte": Explanation("Smerte"),
            "sted": Explanation("Sted"),
            "noter": Explanation(),
        },
        {},
    )


@pytest.mark.parametrize(("code", "column"), [("1", "1"), ("-9", "_9"), ("Ab", "ab"), ("1.5", "1_5"), ("1.5", "15")])
def test_a_checkbox_has_a_column_for_each_choice(redcap, code, column):
    ticks = {"1": "Afkrydset", "0": "Ikke afkrydset"}
    result = read(redcap(("f", "checkbox", "Fangst", f"{code}, Ål")), f"f___{column}")
    assert result == Read({f"f___{column}": Explanation("Fangst (valg: Ål)", ticks)}, {})


def test_checkboxes_that_the_dictionary_does_not_foresee(redcap):
    path = redcap(("f", "checkbox", "", "1, Ål | 2, Sild"))
    result = read(path, "f___1 f___2 f___unk")
    assert result.said["f___unk"].description == "f (valg: unk)"
    assert "code: f___unk." in result.text("choices-not-in-dictionary")
    assert read(path, "f") == Read({"f": Explanation("f (et eller flere valg: 1 = Ål; 2 = Sild)")}, {})


def test_the_columns_that_redcap_adds_are_described(redcap):
    added = ["redcap_event_name", "redcap_new", "start_timestamp", "start_complete"]
    result = read(redcap(("id", "text", "Nummer")), ["id", "other_complete", *added])
    assert list(result.said) == ["id", *added] and all(each.description for each in result.said.values())
    assert list(result.said["start_complete"].labels) == ["0", "1", "2"] and not result.found


def test_notes_on_identifiers_uploads_and_unused_text(redcap):
    path = redcap(
        ("navn", "text", "Navn", "", "y"),
        ("cpr", "text", "CPR", "", "y"),
        ("f", "checkbox", "Fangst", "1, Ål", "Y"),
        ("foto", "file", "Foto", "", "", "Højst 2 MB", "y"),
    )
    result = read(path, "navn cpr f___1 foto", left_out={1})
    assert {each.severity for each in result.found.values()} == {"note"}
    assert "packed: navn, f___1." in result.text("identifiers-packed") and "foto." in result.text("uploads-not-packed")
    assert "used: Field Note." in result.text("dictionary-columns-unused")


def test_an_export_with_labels_is_refused(redcap):
    path = redcap(("id", "text", "Nummer"), ("bmi", "calc", "BMI"), ("f", "checkbox", "Fangst", "1, Ål"))
    assert set(read(path, ["Nummer", "BMI", "Fangst (choice=Ål)", "Complete?"]).found) == {"redcap-export-with-labels"}


@pytest.mark.parametrize(
    ("label", "text"),
    [
        ('<div class="rich-text-field-label"><p>Før</p><p>efter</p></div>', "Før efter"),
        ("En<br>to<BR/>tre</br>fire", "En to tre fire"),
        ('<u>F</u>isk <font color="red>nu</font><!-- gammel --><style>p {}</style>', "Fisk nu"),
        ("R&oslash;d&nbsp;&amp;&nbspbl&#229; &lt;b&gt;", "Rød & blå <b>"),
        ("10<sup>9</sup>/L, 1<sup>st</sup>, CO<sub>2</sub>", "10^9/L, 1st, CO2"),
        *((same, same) for same in ("BMI < 25 og > 18", "<5 år", "<ingen>", "a<b og c>d", "tal&noter; R&D")),
    ],
)
def test_html_is_read_as_on_the_screen(label, text):
    assert without_html(label) == text


@pytest.mark.parametrize("request_keys", [{}, {"selection": "Variables"}])
def test_surveyxacts_workbook(workbook, request_keys):
    said = {"s_1": Explanation("Fisker du?", {"1": "Ja", "2": "Nej"}), "s_2": Explanation("Hvor mange år?")}
    assert read(workbook(**SURVEYXACT), "s_1 s_2", **request_keys) == Read(said, {})


def test_a_draft_knows_each_kind(typed, redcap, workbook):
    assert guessed(typed(HEADER + "a;Om a\nb;Om b;1;Ja\nb;;2;Nej\n")) == [(None, {"a", "b"}, set())]
    assert guessed(redcap(("id", "text", "Nr"), ("f", "checkbox", "F", "1, Ål"))) == [(None, {"id", "f___1"}, set())]
    assert guessed(workbook(Svar=[["køn"], [1]], Kodebog=SEX_ROWS)) == [("Kodebog", {"køn"}, {"Kodebog"})]
    own_sheets = SURVEYXACT.keys() - {"Dataset"}
    assert guessed(workbook(**SURVEYXACT, Egne=[["a"], [1]])) == [(None, {"s_1", "s_2"}, own_sheets)]


@pytest.mark.parametrize(
    "content",
    [
        "id,variable,value\n1,a,2\n1,b,3\n",
        "id,variable,label,value\n1,a,Alder,2\n1,b,BMI,3\n",
        "id;variabel;kode;forklaring\n1;a;1;Ja\n2;a;1;Ja\n3;a;2;Nej\n",
        "variabel;kode\na;1\n",
        "kode;beskrivelse\n1;Ål\n",
    ],
)
def test_a_draft_does_not_take_data_for_a_dictionary(typed, content):
    assert guessed(typed(content)) == []


def test_a_draft_does_not_look_into_a_large_csv_file(typed, monkeypatch):
    monkeypatch.setattr(dictionary, "_LARGEST_GUESSED_CSV_FILE", 10)
    assert guessed(typed(HEADER + "a;Om a\n")) == []


def test_a_plain_table_reaches_the_package(pack_csv, typed):
    path = typed((HEADER + "nr;Løbenummer\nkøn;Dit køn;1;Mand\n;;9;Uoplyst;x\n").encode("cp1252"))
    packed = pack_csv("nr;køn\n1;1\n2;9\n", dictionary=path, descriptions={}, encoding="cp1252")
    sex = packed.variables["køn"]
    assert Explanation(sex.description, packed.codes("køn"), sex.user_codes) == SEX and not packed.found


def test_a_redcap_export_needs_nothing_typed(pack_csv, redcap):
    path = redcap(("id", "text", "Nummer"), ("navn", "text", "Navn", "", "y"), ("f", "checkbox", "Fangst", "-1, Ål"))
    data = "id,redcap_event_name,navn,f____1,start_complete\n1,uge_1_arm_1,Bo,1,2\n"
    packed = pack_csv(data, dictionary=path, descriptions={}, leave_out=["navn"])
    assert set(packed.codes("f____1")) == {"0", "1"} and set(packed.codes("start_complete")) == {"0", "1", "2"}
    assert "identifiers-packed" not in packed.found


def test_surveyxacts_workbook_is_its_own_dictionary(pack_data, workbook):
    path = workbook(**SURVEYXACT)
    packed = pack_data(path, sheet="Dataset", dictionary=path, descriptions={})
    assert packed.codes("s_1") == {"1": "Ja", "2": "Nej"} and packed.variables["s_2"].description == "Hvor mange år?"
