"""The study file, and its draft."""

import re
import tomllib

import pytest
from lxml import etree

import fd2avid
from fd2avid.order.context_index import CATEGORIES
from fd2avid.verbs.pack_draft import draft_study
from tests.support.packages import ROOT
from tests.support.packing import ARCHIVE, SOUND_TIFF, data_set, document, write

SURVEY = ROOT / "samples/study/lystfiskere.sav"


def texts_in(packed, index):
    root = etree.parse(packed.result.output / f"Indices/{index}.xml")
    return [(etree.QName(element).localname, element.text) for element in root.iter() if not len(element)]


def test_the_answers_stay_text_in_the_index_files_and_the_rest_has_defaults(pack, small_data_set):
    archive = ARCHIVE.replace("Afprøvning.", "<b> & {0}").replace(".SA.", ".KSA.") + 'relatedRecordsName = ["Bøger"]'
    keys = {"date": "2019-11", "description": "Om <den>", "authors": [{"name": "A. Prøve"}, {"institution": "PI"}]}
    packed = pack(document(**keys), small_data_set, archive=archive)
    expected = {"systemPurpose": "<b> & {0}", "archiveApproval": "KSA", "searchRelatedOtherRecords": "true"}
    assert expected.items() <= dict(texts_in(packed, "archiveIndex")).items()
    written = [text for _, text in texts_in(packed, "contextDocumentationIndex")]
    assert written == ["1", "Protokol", "Om <den>", "2019-11", "A. Prøve", "PI", "true"]


def test_every_category_can_be_given_in_any_order(pack, small_data_set):
    packed = pack(document(category=["/".join(category) for category in reversed(CATEGORIES)]), small_data_set)
    assert [name for name, _ in texts_in(packed, "contextDocumentationIndex")[2:]] == [c.element for c in CATEGORIES]


@pytest.mark.parametrize(
    ("old", "new", "says"),
    [
        ("systemName", "systemNavn", "Did you mean 'systemName'?"),
        ("cprNum = false", 'cprNum = "nej"', "cprNum = true | false"),
        ('"AVID.SA.18999"', '"FD.18999"', "AVID.SA.18999"),
        ('"Prøvepakke"', "“Prøvepakke”", "curly"),
        ("komNum = false", "regionNum = true", "[[data_set]]"),
        ('"researchProtocol"', '"researchProtokol"', "Did you mean 'researchProtocol'?"),
        ('"researchProtocol"', '"archivalInformationOther"', "ingestInformation/archivalInformationOther"),
        ("small.csv", "smal.csv", "There is no file"),
        ('"svar" =', '"svaret" =', "Did you mean 'svar'?"),
        ('name = "T"', 'key = ["nummer"]\nname = "T"', "no variable in"),
        ('name = "T"', 'sheet = "Ark1"\nname = "T"', ".xlsx"),
        ('name = "T"', 'encoding = "dansk"\nname = "T"', "not a known encoding"),
        ('name = "T"', 'notations = { nr = "integer" }\nname = "T"', "Figure 9.3"),
        ('name = "T"', 'references = [{ variables = ["nr"], data_set = "U", key = ["nr"] }]\nname = "T"', "'U'"),
        ('name = "T"', 'notations = { nr = 8 }\nname = "T"', "Write 'notations' as in"),
        ("[[data_set]]", "[data_set]", "[[data_set]]"),
    ],
)
def test_a_mistake_is_a_finding_at_its_line(old, new, says, pack, small_data_set):
    study = "\n".join([ARCHIVE, document(), small_data_set])
    finding = pack(archive=study.replace(old, new)).finding("study-mistake")
    assert (finding.file, finding.line) == ("study.toml", study[: study.index(old)].count("\n") + 1)
    assert says in finding.message and finding.text("da") != finding.message


def test_what_the_schema_refuses_is_told_at_its_line_in_the_study_file(pack, small_data_set):
    finding = pack(document(), small_data_set, archive=ARCHIVE.replace('"2015-01-01"', '"1015"')).result.findings[0]
    assert (finding.rule, finding.file, finding.line) == ("schema-violation", "study.toml", 6)


def test_a_data_file_in_place_of_the_study_file_is_told_of_the_draft(tmp_path):
    assert "--draft" in fd2avid.pack(SURVEY, tmp_path).findings[0].message


def test_a_file_of_an_unknown_kind_is_told_which_are_read(pack_data, tmp_path):
    assert ".xlsx" in pack_data(write(tmp_path / "data.ods", "")).finding("unknown-data-format").message


@pytest.mark.parametrize("language", ["en", "da"])
def test_one_run_names_every_blank_of_the_draft_and_the_answers_make_it_whole(language, pack, tmp_path):
    names = [f"spørgsmål {number}" for number in range(60)]
    data = write(tmp_path / "mine 'data'.csv", ";".join(names) + "\n" + ";".join("1" * 60) + "\n")
    draft = draft_study([data, SURVEY, SOUND_TIFF], language).text
    assert ("Hvad" in draft) == (language == "da")
    assert tomllib.loads(draft)["data_set"][0]["file"] == str(data)

    refused = pack(archive=draft)
    assert {finding.rule for finding in refused.result.findings if finding.severity == "error"} == {
        "study-blanks",
        "undescribed-variables",
    }
    messages = " ".join(finding.message for finding in refused.result.findings)
    assert all(name in messages for name in re.findall(r'^"?(.+?)"? = ""$', draft, re.MULTILINE))

    answers = {"PackageID": '"AVID.SA.1"', "Start|End": '"2019"', "Num|Kod|Info|Restrictions": "false"}
    for ending, answer in (answers | {"category": '"researchProtocol"', "": '"Et svar"'}).items():
        draft = re.sub(f'({ending}) = ""', rf"\1 = {answer}", draft)
    assert pack(archive=draft).result.output.name == "FD.1"


def test_a_study_file_from_powershell_is_read_and_a_name_with_a_full_stop_needs_no_quotes(tmp_path):
    data = data_set(write(tmp_path / "a.csv", "Sepal.Length\n5\n"), descriptions={"x": "Længde"})
    study = "\n".join([ARCHIVE, document(), data.replace('"x"', "sepal.length")]).replace("\n", "\r\n")
    assert fd2avid.pack(write(tmp_path / "study.toml", study.encode("utf-16")), tmp_path).ok
