"""What a form does to the study file and the decisions file: just what was typed, and never another's work undone."""

import errno
import os
import random
import re
import tomllib

import pytest

from fd2avid.findings.errors import CannotRun
from fd2avid.forms.questions import LABELS, REPLACEMENTS, Lines, Text
from fd2avid.web.fields import CodesInACell, LabelsInACell, Texts, texts_of, value_of
from fd2avid.web.masks import Masks
from fd2avid.web.toml_file import TomlFile
from tests.support.packages import replace_in, write_package
from tests.support.web import STUDY, study_in, study_of_csv

GRID = f"/deliver/variables?{STUDY}&number=1"
ABOUT = f"/deliver/data-set?{STUDY}&number=1"
PASTE = f"/deliver/paste?{STUDY}&number=1"
PACKAGE = "/receive/package?package=FD.18999"
CSV = "id;køn;Sepal.Length\n1;1;5\n2;9;6\n"
SEEDS = range(int(os.environ.get("FD2AVID_SEEDS", 40)))
IN_A_CELL = LabelsInACell(LABELS.left, LABELS.right)


def data_set_in(study, number=0):
    return tomllib.loads(study.read_text(encoding="utf-8"))["data_set"][number]


def comments_in(file):
    return [line.partition("#")[2] for line in file.read_text(encoding="utf-8").splitlines() if "#" in line]


@pytest.mark.parametrize("seed", SEEDS)
def test_any_text_comes_back_from_its_field_and_from_the_file(seed, tmp_path):
    rng = random.Random(seed)
    pieces = [
        "a",
        "Ø",
        " ",
        "=",
        " = ",
        ";",
        ", ",
        "\n",
        "\r",
        "\t",
        '"',
        '"""',
        "'",
        "\\",
        "C:\\t",
        "A:\n",
        "#",
        "…{abcdefgh}",
        " 2412904444 ",
        ">=",
        "😀",
    ]

    def text():
        return "x" + "".join(rng.choices(pieces, k=rng.randrange(5))) + "y"

    def table():
        return {text(): text() for _ in range(rng.randint(1, 3))}

    masks = Masks()
    file = TomlFile(tmp_path / "f.toml", '# Top\n[[data_set]]\nname = "a" # Beside\n\n[data_set.labels]\n# Within\n')
    for shape, value in [
        (Text(), text()),
        (Text(is_long=True), text()),
        (Lines(), [text(), text()]),
        (CodesInACell(), [text(), text()]),
        (REPLACEMENTS, table()),
        (IN_A_CELL, table()),
    ]:
        sent = Texts((name, shown.replace("\n", "\r\n")) for name, shown in texts_of(shape, value, "f", masks))
        assert "2412904444" not in str(sent)
        assert value_of(shape, sent, "f", masks) == value
        key = " ".join(text().split())  # As a variable's name is
        file = file.with_changes({("data_set", 0, "labels", key): value}).save()
        assert data_set_in(file.path)["labels"][key] == value
    assert {" Top", " Beside", " Within"} <= set(comments_in(file.path))


@pytest.mark.parametrize(
    ("typed", "labels"),
    [
        ("1 = Mand\n2=Kvinde\n\n9\tVed ikke; uoplyst", {"1": "Mand", "2": "Kvinde", "9": "Ved ikke; uoplyst"}),
        ("1=Mand; 2=Kvinde;", {"1": "Mand", "2": "Kvinde"}),
        (">=65 = Ældre\n<=17=Barn\n3 = x = y", {">=65": "Ældre", "<=17": "Barn", "3": "x = y"}),
        ("1=Meget, 2=Lidt, men noget,3 = Slet ikke", {"1": "Meget", "2": "Lidt, men noget", "3": "Slet ikke"}),
        ("0,5=Halv;1,5=Halvanden", {"0,5": "Halv", "1,5": "Halvanden"}),
        ("1 = Ja; måske", {"1": "Ja; måske"}),
    ],
)
def test_labels_are_read_as_people_type_them(typed, labels):
    assert value_of(IN_A_CELL, Texts({"f": typed}), "f", Masks()) == labels


@pytest.mark.parametrize("typed", ["Mand", "1 = Mand\n1 = Kvinde", " = Mand"])
def test_labels_that_would_be_lost_are_refused(typed):
    with pytest.raises(CannotRun):
        value_of(IN_A_CELL, Texts({"f": typed}), "f", Masks())


@pytest.mark.parametrize("sample", ["study", "workbook"])
def test_saving_every_step_untouched_changes_no_byte(pages, folder, sample):
    study = study_in(folder, sample)
    before = study.read_bytes()
    steps = [
        page
        for page in pages.crawl()
        if page.address.startswith("/deliver/") and page.tree.xpath("//button[. = 'Save']")
    ]
    assert len(steps) > 6
    for page in steps:
        assert "Saved." in pages.submit(page, "Save").text, page.address
    assert study.read_bytes() == before


@pytest.mark.parametrize(
    "more",
    [
        '# Mine\ndescriptions = { "KØN" = "Gammel", "Sepal.Length" = "Gammel" }',
        '# Mine\ndescriptions."KØN" = "Gammel"\ndescriptions.Sepal.Length = "Gammel"',
        '[data_set.descriptions] # Mine\n"KØN" = "Gammel"\nSepal.Length = "Gammel"\n'
        '[data_set.labels."køn"]\n# Codes\n1 = "M"',
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "cp1252"])
def test_an_answer_is_changed_where_it_stands_however_the_file_is_written(pages, folder, more, encoding):
    study = study_of_csv(folder, CSV, more)
    comments = comments_in(study)
    study.write_text(study.read_text(encoding="utf-8"), encoding=encoding, newline="\r\n")
    page = pages.get(GRID)
    answers = {page.name_of(name, "descriptions"): f"Om {name}" for name in ("id", "køn", "Sepal.Length")}
    after = pages.submit(page, "Save", answers | {page.name_of("køn", "labels"): "1 = Mand\r\n9 = Uoplyst"})
    assert "All is answered" in after.text
    data_set = data_set_in(study)
    assert data_set["descriptions"]["KØN"] == "Om køn" and "Gammel" not in str(data_set)
    assert data_set["labels"] == {"køn": {"1": "Mand", "9": "Uoplyst"}} and comments_in(study) == comments


def test_two_tabs_and_an_editor_that_change_different_answers_keep_them_all(pages, folder):
    study = study_of_csv(folder, CSV)
    one, other, third = pages.get(GRID), pages.get(GRID), pages.get(ABOUT)
    pages.submit(one, "Save", {one.name_of("id", "descriptions"): "Fra den ene"})
    replace_in(study, 'name = "Svar"', 'name = "Redigeret" # i Notesblok')
    pages.submit(other, "Save", {other.name_of("køn", "descriptions"): "Fra den anden"})
    pages.submit(third, "Save", {"key": "id"})
    data_set = data_set_in(study)
    assert data_set["descriptions"] == {"id": "Fra den ene", "køn": "Fra den anden"}
    assert (data_set["name"], data_set["key"]) == ("Redigeret", ["id"]) and " i Notesblok" in comments_in(study)


def test_two_tabs_that_change_one_answer_are_both_shown_before_either_is_lost(pages, folder):
    study = study_of_csv(folder, CSV)
    one, other = pages.get(ABOUT), pages.get(ABOUT)
    pages.submit(one, "Save", {"description": "Den enes"})
    refused = pages.submit(other, "Save", {"description": "Den andens", "name": "Nyt"})
    assert refused.status == 422 and "Den enes" in refused.mistake_at("description")
    assert data_set_in(study)["description"] == "Den enes"
    pages.submit(refused, "Save")
    assert (data_set_in(study)["description"], data_set_in(study)["name"]) == ("Den andens", "Nyt")


def test_a_form_follows_its_data_set_when_another_tab_removes_one(pages, folder):
    study = study_of_csv(folder, CSV, '\n[[data_set]]\nfile = "lystfiskere.sav"\nname = "Fiskere"')
    first, second = pages.get(ABOUT), pages.get(ABOUT.replace("=1", "=2"))
    pages.submit(first, "Remove it")
    assert ' description = "Opdigtede svar"' in comments_in(study)
    pages.submit(second, "Save", {"description": "Om fiskerne"})
    refused = pages.submit(first, "Save", {"description": "Om svarene"})
    assert refused.status == 422 and "Om svarene" in refused.text
    assert pages.submit(refused, "Save").status == 422
    assert data_set_in(study) == {"file": "lystfiskere.sav", "name": "Fiskere", "description": "Om fiskerne"}


def test_the_text_of_a_file_that_an_editor_has_changed_is_not_overwritten(pages, folder):
    study = study_in(folder)
    page = pages.get("/text?file=study.toml")
    replace_in(study, "Prøveinstituttet", "Notesblokken")
    refused = pages.submit(page, "Save", {"text": "# Min tekst"})
    assert "Min tekst" in refused.text and "Notesblokken" in refused.text
    assert "Notesblokken" in study.read_text(encoding="utf-8")


def test_two_tabs_that_decide_keep_both_decisions_and_one_that_is_gone_comes_back_whole(pages, folder):
    write_package({"variables": ["id int", "v date", "w int"], "csv": "id;v;w\n1;24-12-2019;1.250\n"}, folder)
    page = pages.get(PACKAGE)
    for form in page.tree.xpath("//form[@class='offer']"):
        pages.post(form.get("action"), dict(form.form_values()) | {"reason": "Bekræftet"})
    file = folder / "decisions/FD.18999.decisions.toml"
    first, second = tomllib.loads(file.read_text(encoding="utf-8"))["decision"]

    decided = pages.get(PACKAGE)
    changing = pages.get(decided.link("Change"))
    pages.submit(decided, "Undo")
    refused = pages.submit(changing, "Save the decision", {"reason": "Ny grund"})
    assert refused.status == 422 and tomllib.loads(file.read_text(encoding="utf-8"))["decision"] == [second]
    pages.submit(refused, "Save the decision")
    assert tomllib.loads(file.read_text(encoding="utf-8"))["decision"] == [second, first | {"reason": "Ny grund"}]


def test_a_full_disk_is_a_message_and_what_was_typed_stays(pages, folder, monkeypatch):
    def fail(path, _text):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC), str(path))

    study = study_of_csv(folder, CSV)
    page = pages.get(f"{ABOUT}&lang=da")
    with monkeypatch.context() as full:
        full.setattr("fd2avid.web.toml_file.write_whole", fail)
        refused = pages.submit(page, "Gem", {"description": "Mit lange svar"})
    assert "Disken er fuld" in refused.text and data_set_in(study)["description"] == "Opdigtede svar"
    pages.submit(refused, "Gem")
    assert data_set_in(study)["description"] == "Mit lange svar"


def test_a_mistake_is_saved_and_stands_beside_its_field_in_plain_words(pages, folder):
    study = study_in(folder)
    page = pages.submit(pages.get(f"/deliver/archive?{STUDY}"), "Save and go on", {"archive.archivePeriodEnd": "maj"})
    assert page.mistake_at("archive.archivePeriodEnd") == "Write the year first: 2019, 2019-11 or 2019-11-15."
    assert "Left to do: 1" in page.text and '"maj"' in study.read_text(encoding="utf-8")


def test_a_pasted_codebook_goes_by_names_and_asks_before_it_replaces_or_drops_anything(pages, folder):
    study = study_of_csv(folder, CSV, 'descriptions = { id = "Mit eget" }')
    table = 'KØN\tDit "køn"\t1\tMand\r\n\t\t9\tUoplyst\tx\r\nid\t"Nummer"\r\nalder\tAlder i år\r\n'
    asked = pages.submit(pages.get(PASTE), "Use the codebook", {"table": table})
    assert "alder" in asked.text and "earlier answers on: id" in asked.text
    assert data_set_in(study)["descriptions"] == {"id": "Mit eget"}
    pages.submit(asked, "Use it all the same")
    data_set = data_set_in(study)
    assert data_set["descriptions"] == {"id": '"Nummer"', "køn": 'Dit "køn"'}
    assert (data_set["labels"], data_set["missing"]) == ({"køn": {"1": "Mand", "9": "Uoplyst"}}, {"køn": ["9"]})


def test_files_that_are_added_later_join_the_study_and_change_no_answer(pages, folder):
    study_in(folder).unlink()
    (folder / "svar.csv").write_text(CSV, encoding="utf-8")
    (folder / "kodebog.csv").write_text("variabel;beskrivelse\nid;Nummer\nkøn;Dit køn\n", encoding="utf-8")
    for file in ("svar.csv", "projekt.pdf", "kodebog.csv", "lystfiskere.sav"):
        pages.submit(pages.get(f"/deliver/files?{STUDY}"), "Use the ticked files", {"file": file})
        if file == "svar.csv":
            pages.submit(pages.get(ABOUT), "Save", {"description": "Mine svar"})
    study = tomllib.loads((folder / "study.toml").read_text(encoding="utf-8"))
    first, second = study["data_set"]
    assert (first["description"], first["dictionary"], second["file"]) == (
        "Mine svar",
        "kodebog.csv",
        "lystfiskere.sav",
    )
    assert [document["file"] for document in study["document"]] == ["projekt.pdf"]


@pytest.mark.parametrize("typed", ["98,99", "97-99", "98 99", "99 = Ved ikke", "-"])
def test_a_missing_code_that_would_change_the_type_is_saved_only_the_second_time(pages, folder, typed):
    study = study_of_csv(folder, CSV)
    page = pages.get(GRID)
    name = page.name_of("køn", "missing")
    asked = pages.submit(page, "Save", {name: typed, page.name_of("id", "missing"): "98, 99; .a"})
    assert "another type" in asked.mistake_at(name) and "missing" not in data_set_in(study)
    pages.submit(asked, "Save")
    assert data_set_in(study)["missing"] == {"id": ["98", "99", ".a"], "køn": [typed]}


def test_the_answers_on_a_renamed_column_are_moved_or_deleted(pages, folder):
    study = study_of_csv(folder, "id;notat\n1;a\n", 'descriptions = { id = "Nummer", note = "Min note", xyz = "Væk" }')
    moved = pages.submit(pages.get(GRID), "Move the answer to notat")
    assert "All is answered" in pages.submit(moved, "Delete the answer").text
    assert data_set_in(study)["descriptions"] == {"id": "Nummer", "notat": "Min note"}


def test_references_follow_a_data_sets_new_name(pages, folder):
    other = '[[data_set]]\nfile = "svar.csv"\nreferences = [{ variables = ["id"], data_set = "svar", key = ["id"] }]'
    study = study_of_csv(folder, CSV, other)
    pages.submit(pages.get(ABOUT), "Save", {"name": "Skema"})
    assert data_set_in(study, 1)["references"] == [{"variables": ["id"], "data_set": "Skema", "key": ["id"]}]


def test_the_caseworkers_only_document_gets_the_only_file(pages, folder):
    study_in(folder, "workbook").unlink()
    page = pages.get("/deliver/")
    pages.submit(page, "Use the ticked files", {"file": page.tree.xpath("//input[@name='file']/@value")})
    study = tomllib.loads((folder / "study.toml").read_text(encoding="utf-8"))
    assert study["document"] == [{"id": 1, "file": "projekt.pdf"}] and len(study["indices"]) == 2


def test_a_proposal_that_decides_nothing_as_it_stands_is_refused(pages, folder):
    write_package({"variables": ["id int", "v date", "w int"], "csv": "id;v;w\n1;2019-13-01;241290-4444\n"}, folder)
    forms = pages.get(PACKAGE).tree.xpath("//form[@class='offer'][.//*[@name='replace.left']]")
    refused = [pages.post(form.get("action"), Texts([*form.form_values()[:-1], ("reason", "Set")])) for form in forms]
    assert sorted(page.mistake_at("replace")[:14] for page in refused) == ["Each value is ", "… stands for a"]


def test_a_field_that_is_not_sent_has_not_been_emptied(pages, folder):
    study = study_of_csv(folder, CSV)
    pages.submit(pages.get(ABOUT), "Save", {"description": [], "name": "Nyt"})
    assert (data_set_in(study)["name"], data_set_in(study)["description"]) == ("Nyt", "Opdigtede svar")


def test_dates_go_from_one_variable_to_the_whole_data_set(pages, folder):
    study = study_of_csv(folder, CSV, '[data_set.dates]\nid = "month-first"')
    assert not pages.get(ABOUT).tree.xpath("//*[@name='dates']")
    page = pages.get(f"/deliver/variable?{STUDY}&number=1&variable=1")
    pages.submit(page, "Save", {page.tree.xpath("//*[@value='day-first']/@name")[0]: ""})
    assert pages.get(ABOUT).tree.xpath("//*[@name='dates']/@value") == ["day-first", "month-first"]
    pages.submit(pages.get(ABOUT), "Save", {"dates": "day-first"})
    assert data_set_in(study)["dates"] == "day-first"


def test_the_comments_in_beside_and_after_a_changed_answer_stay(pages, folder):
    more = '''[data_set.descriptions]
id = "Nr. #1" # Spurgt
[data_set.missing]
id = [
  "98", # Ved ikke
  "99", # Nægtet
]
[data_set.labels."køn"]
1 = "Mand"

[[data_set]]
file = "lystfiskere.sav"
description = "Mit lange svar"'''
    study = study_of_csv(folder, CSV, more)
    pages.submit(pages.get(ABOUT.replace("=1", "=2")), "Remove it")
    before = [comment for comment in comments_in(study) if "Spurgt" not in comment]
    page = pages.get(GRID)
    answers = {("id", "descriptions"): "", ("id", "missing"): "97; 98", ("køn", "labels"): ""}
    assert "Saved." in pages.submit(page, "Save", {page.name_of(*field): text for field, text in answers.items()}).text
    assert data_set_in(study)["missing"] == {"id": ["97", "98"]} and "Mand" not in study.read_text(encoding="utf-8")
    assert comments_in(study) == [before[0], " Spurgt", *before[1:]]


def test_a_conflict_names_a_no_as_a_no(pages, folder):
    study_in(folder)
    one, other = (pages.get(f"/deliver/archive?{STUDY}") for _ in range(2))
    pages.submit(one, "Save", {"archive.archiveType": "false"})
    assert "to: no." in pages.submit(other, "Save", {"archive.archiveType": "true"}).mistake_at("archive.archiveType")


def test_a_forbidden_character_can_be_removed_from_the_files_text(pages, folder):
    study = study_in(folder)
    replace_in(study, "Prøveinstituttet", "Prøve\x0binstituttet")
    page = pages.get(pages.get(GRID).link("Mend the file's text"))
    pages.submit(page, "Save", {"text": re.sub(r"…\{\w+\}", "", page.form("Save").inputs["text"].value)})
    assert "All is answered" in pages.get(GRID).text
