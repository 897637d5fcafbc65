"""What a draft finds out from the files, so that the researcher need not."""

import re
import tomllib

import openpyxl
import pytest

import fd2avid
from fd2avid.verbs.pack_draft import draft_study
from tests.support.packages import SKELETON
from tests.support.packing import SOUND_TIFF, write

INDICES = sorted((SKELETON / "Indices").iterdir())
BOOK = "variabel;beskrivelse;kode;forklaring\nnr;Løbenummer;;\nkøn;Deltagerens køn;1;Mand\n;;2;Kvinde\n"


def drafted(*files, **options):
    draft = draft_study(files, "en", **options)
    assert not draft.errors
    return tomllib.loads(draft.text)


def proposals(tmp_path, content):
    text = draft_study([write(tmp_path / "data.csv", content)], "en").text
    return tomllib.loads("\n".join(re.findall("^# ((?:rows|dates|decimal_mark) = .*)", text, re.MULTILINE))), text


def workbook(path, **sheets):
    book = openpyxl.Workbook(write_only=True)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


@pytest.mark.parametrize("language", ["en", "da"])
def test_with_index_files_and_a_dictionary_only_what_no_file_says_is_asked(tmp_path, language):
    files = [write(tmp_path / "svar.csv", "nr;køn;alder\n1;2;40\n"), write(tmp_path / "bog.csv", BOOK), SOUND_TIFF]
    files.append(write(tmp_path / "study.toml", ""))
    renamed = [write(tmp_path / f"{number}.txt", file.read_bytes()) for number, file in enumerate(INDICES)]
    text = draft_study([*files, *renamed], language).text
    assert re.findall('^(.*) = ""$', text, re.MULTILINE) == ["description", '"alder"', "file"]
    assert "Projektbeskrivelse" in text
    [path] = re.findall('^# (".*tif")$', text, re.MULTILINE)
    answered = text.replace('\nfile = ""', f"\nfile = {path}").replace('= ""', '= "Et svar"')
    assert fd2avid.pack(write(tmp_path / "study.toml", answered), tmp_path / "out", strict=True).ok


def test_one_index_file_leaves_the_questions_of_the_other():
    assert set(drafted(INDICES[0])) == {"indices", "data_set", "document"}
    assert "title" in drafted(INDICES[0])["document"][0] and "archive" in drafted(INDICES[1])


def test_a_damaged_or_second_index_file_is_told(tmp_path):
    cut = write(tmp_path / "cut.xml", INDICES[1].read_bytes()[:-40])
    assert [(error.rule, error.file) for error in draft_study([cut], "en").errors] == [("faulty-index-file", str(cut))]
    with pytest.raises(fd2avid.CannotRun, match="same kind of index file"):
        draft_study([cut, INDICES[1]], "en")


def test_each_data_set_gets_the_dictionary_that_names_its_variables(tmp_path):
    rows = [line.split(";") for line in BOOK.splitlines()]
    file = workbook(tmp_path / "a.xlsx", Svar=[["Nr", "Køn"], [1, 2]], Søer=[["nr", "sø"], [1, "Fure"]], Bog=rows)
    data_sets = drafted(file)["data_set"]
    assert [(each["sheet"], each.get("dictionary")) for each in data_sets] == [
        ("Svar", {"file": str(file), "sheet": "Bog"}),
        ("Søer", None),
    ]


def test_a_table_that_explains_no_data_set_is_data_itself(tmp_path):
    files = write(tmp_path / "bog.csv", BOOK), write(tmp_path / "andet.csv", "a;b\n1;2\n")
    assert sorted(each["name"] for each in drafted(*files)["data_set"]) == ["andet", "bog"]


def test_a_surveyxact_workbook_is_one_data_set(tmp_path):
    file = workbook(
        tmp_path / "svar.xlsx",
        Labels=[["s_1", 1, "Ja"]],
        Variables=[["variableName", "variableDescription"], ["s_1", "Fisker du?"], ["s_2", "Hvor længe?"]],
        Dataset=[["s_1", "s_2"], [1, 14]],
        Complete=[["Fisker du?", "Hvor længe?"], ["Ja", 14]],
    )
    [data_set] = drafted(file)["data_set"]
    assert (data_set["sheet"], data_set["dictionary"], data_set["descriptions"]) == ("Dataset", str(file), {})


@pytest.mark.parametrize(
    ("content", "proposed", "is_a_guess"),
    [
        ("a;b\n14-02-2023;1.234,75\n01-03-2023;-\n", {"dates": "day-first", "decimal_mark": ","}, False),
        ('a,b\n2/14/2023 8:05,"1,234.5"\n', {"dates": "month-first", "decimal_mark": "."}, False),
        ("a;b\n01-02-2023;x\n", {"dates": "day-first"}, True),
        ("a;b\n1.234;x\n", {"decimal_mark": ","}, True),
        ("a;b\n1.234;2.5\n", {"decimal_mark": "."}, True),
        ("a;b\n1,5;55.676\n", {"decimal_mark": ","}, True),
        ("a;b\n14-02-2023;02/14/2023\n", {"dates": {"a": "day-first", "b": "month-first"}}, False),
        ("a;b;c;d;e\n2023-02-14;2,5;0800;010180-1037;1.2.3\n2023-02-14;1,250;+45;x;y\n", {}, False),
        (
            "nr;dag\nLøbenummer på svaret;Dagen for svaret\n1;14-02-2023\n2;15-02-2023\n",
            {"rows": {"names": 1, "descriptions": 2, "first": 3}, "dates": "day-first"},
            False,
        ),
    ],
)
def test_spellings_and_rows_are_proposed_as_comments(tmp_path, content, proposed, is_a_guess):
    found, text = proposals(tmp_path, content)
    assert found == proposed and not proposed.keys() & tomllib.loads(text)["data_set"][0].keys()
    assert ("do not show whether" in text.replace("\n# ", " ")) == is_a_guess


def test_an_encoding_is_used_and_written_into_the_draft(tmp_path):
    file = write(tmp_path / "data.csv", "nr;łódź\n1;2\n".encode("cp1250"))
    [data_set] = drafted(file, encoding="windows-1250")["data_set"]
    assert (data_set["encoding"], list(data_set["descriptions"])) == ("cp1250", ["nr", "łódź"])


def test_a_text_file_is_data_only_if_it_holds_a_table(tmp_path):
    files = (
        write(tmp_path / "data.txt", "a\tb\n1\t2\n3\n4\t5\n"),
        write(tmp_path / "README.txt", "Læs dette først.\nOg så det.\n"),
    )
    draft = drafted(*files)
    assert [draft["data_set"][0]["file"], draft["document"][0]["file"]] == list(map(str, files))
