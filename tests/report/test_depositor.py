import json
import re
from pathlib import Path
from string import Formatter

import pytest
from lxml import html

import fd2avid
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.results import Result
from fd2avid.findings.rules import CATALOGUE
from fd2avid.order.index_questions import ARCHIVE_QUESTIONS, DOCUMENT_QUESTIONS
from fd2avid.report.depositor import PHRASES, render
from fd2avid.report.depositor_advice import advice_for, told_as
from tests.cli.test_commands import invoke
from tests.support.packages import ROOT, SAMPLE, load_cases, settings, write_package

LANGUAGES = ("en", "da")
FAULTS = [rule for rule in CATALOGUE.values() if rule.severity != "note"]
TOLD = [rule for rule in FAULTS if told_as(rule)]
ARCHIVES_CHAPTERS = {rules.UNUSED_DECISION.topic, rules.STAND_IN_SCHEMAS.topic}
NOT_FOR_THE_DEPOSITOR = re.compile(
    r"--[a-z]|…|[{}]|fd2avid|batch|decision|decided|beslut|erklær|depositor|afleverende|as asked|som ønsket|"
    r"\bAVID\b(?!\.)|arkiveringsversion|code table|kodetabel|foreign key|fremmednøgle",
    re.IGNORECASE,
)
"""Options, commands, what is left of a value, and the archive's own words."""
ORDERS = {
    "en": "add change check choose close convert copy correct cut describe double export fill find give join keep "
    "leave list make move name pack put remove rename replace save say send set split use write",
    "da": "angiv behold beskriv brug dan del eksportér erstat find fjern flyt gem giv gør kald kontrollér "
    "konvertér kopiér "
    "lad lav luk læg omdøb pak ret saml send skriv slå sæt tilføj udfyld vælg",
}
"""A text says what to do if one of its sentences or clauses starts with one of these. Add any that a new text needs."""
MAY_SPLIT_A_PARAGRAPH = {"tag", "table", "system", "other"}
"""The blanks that the text of a finding on a variable may have. They tell one fault from another."""


def page(result, language="en"):
    return html.fromstring(render(result, language))


def words_of(element):
    return " ".join(" ".join(element.xpath(".//text()[not(parent::style)]")).split())


def blanks_of(text):
    return {blank for _, blank, _, _ in Formatter().parse(text) if blank}


def result_with(rule, **settings):
    """A result with one finding of the rule, whose values are all `Secret`."""
    advice = advice_for(told_as(rule) or rule)
    texts = (rule.wording, advice.wording, *advice.asides)
    blanks = set().union(*(blanks_of(text.en) for text in texts)) - {"value"}
    details = {blank: "Secret" if blank.startswith("value") else "Detail" for blank in blanks}
    findings = Findings(**settings)
    findings.add(rule, "Data/table1/table1.csv", 7, variable="alder", value="Secret", **details)
    return Result(Path("/srv/inbox/FD.18999"), findings.all())


def test_each_fault_that_check_can_find_is_told_or_is_the_archives_own():
    folders = ("fd", "transform", "order", "storage", "documents", "privacy", "decisions", "verbs/convert")
    files = [file for folder in folders for file in (ROOT / "src/fd2avid" / folder).rglob("*.py")]
    source = "".join(file.read_text(encoding="utf-8") for file in files if "making" not in file.parts)
    named = {getattr(rules, name) for name in re.findall(r"\brules\.([A-Z_]{2,})\b", source)}
    left_out = {rule.name for rule in named.intersection(FAULTS) - set(TOLD) if rule.topic not in ARCHIVES_CHAPTERS}
    only_for_avids = {"fd-for-an-avid", "not-geodata"}
    only_in_a_search = {"folder-not-searched", "link-not-searched"}
    assert left_out - only_for_avids - only_in_a_search == {
        "avid-for-an-fd",
        "input-changed",
        "zip-too-large",
        "key-replaced",
    }
    assert len(TOLD) > 150


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize("rule", TOLD, ids=lambda rule: rule.name)
def test_each_rule_that_is_told_is_fit_for_the_depositor(rule, language):
    """If a new rule fails here, give it an entry in report/depositor_advice.py."""
    advice = advice_for(told_as(rule))
    for text in (advice.wording, *advice.asides):
        assert blanks_of(text.en) == blanks_of(text.da) <= blanks_of(rule.wording.en)
    text = advice.wording.text(language)
    assert not [blank for blank in blanks_of(text) if blank.startswith("value")]
    orders = "|".join(ORDERS[language].split())
    assert re.search(rf"(?:^|[.,:;] |, så )(?:{orders})\b", text, re.IGNORECASE), "it does not say what to do"

    shown, hidden = (page(result_with(rule, hide_values=hide), language) for hide in (False, True))
    for root in (shown, hidden):
        (cause,) = root.xpath("//section")
        assert not NOT_FOR_THE_DEPOSITOR.search(words_of(cause))
        assert cause.findtext("h3") == f"1. {told_as(rule).title.text(language)}"
        assert cause.findtext("p/small").startswith(told_as(rule).name) and "alder" in words_of(cause)
    assert "Secret" not in words_of(hidden)
    assert shown.xpath("//p[@class='advice']/text()") == hidden.xpath("//p[@class='advice']/text()")


def test_the_pages_own_phrases_and_questions_are_fit_too():
    for wording in (*PHRASES.values(), *ARCHIVE_QUESTIONS.values(), *DOCUMENT_QUESTIONS.values()):
        assert not [text for text in wording if NOT_FOR_THE_DEPOSITOR.search(text.replace("{count}", ""))]


@pytest.mark.parametrize("case", [case for case in load_cases() if case["verdict"] != "clean"], ids=lambda c: c["name"])
def test_each_case_gives_a_page_with_its_variables_and_no_path(case, tmp_path):
    if "*" in case.get("folder", "") or any("link" in edit for edit in case.get("edits", [])):
        pytest.importorskip("posix")
    result = fd2avid.check(write_package(case, tmp_path), **settings(case), hide_values=True)
    said = words_of(page(result, "da"))
    assert tmp_path.name not in said and not re.search(r"…|--[a-z]|beslut", said)
    for finding in result.findings:
        rule = told_as(CATALOGUE[finding.rule])
        if rule and finding.severity != "note" and finding.variable:
            assert finding.variable in said
            blanks = blanks_of(advice_for(rule).wording.en)
            assert blanks <= MAY_SPLIT_A_PARAGRAPH or rule is rules.REFERENCE_TYPES_DIFFER


def test_one_cause_in_many_variables_is_one_paragraph_that_names_them_all(package):
    names = [f"spm{number}" for number in range(120)]
    source = package(
        variables=["id int", *(f"{name} int L{name}." for name in names)],
        codes=[line for name in names for line in (f"L{name}", "'1' 'Ja'")],
        csv=";".join(["id", *names]) + "\n1" + ";1;7" * 60 + "\n2" + ";8" * 120 + "\n",
    )
    (cause,) = page(fd2avid.check(source)).xpath("//section")
    assert len(cause.xpath("p[@class='advice']")) == 1
    assert cause.xpath("ul/li/b/text()") == names
    assert "Data set T · Data/table1/table1.csv · 120 variables" in words_of(cause)


def test_a_place_has_its_lines_and_values_but_no_cpr_number_and_no_markup(package):
    source = package(notation="date", cells=["<b>x</b>", "010203-1234", *["snart"] * 5])
    root = page(fd2avid.check(source))
    assert "v line 2: <b>x</b> , line 3, line 4: snart" in words_of(root) and "etc. (7 in all)" in words_of(root)
    assert "1234" not in words_of(root) and not root.xpath("//script | //samp/*")
    assert root.xpath("//meta[@http-equiv]/@content") == ["default-src 'none'; style-src 'unsafe-inline'"]
    assert "v lines 2, 3, 4, 5, 6 etc. (7 in all)" in words_of(page(fd2avid.check(source, hide_values=True)))


def test_a_sound_package_asks_for_nothing():
    result = fd2avid.check(SAMPLE)
    root = page(result)
    assert result.findings and not root.xpath("//section | //h2")
    assert result.study.title in words_of(root) and "FD.18999" in words_of(root)
    assert (root.findtext(".//h1"), "You need do no more" in words_of(root)) == (PHRASES["fine"].en, True)


def test_a_warning_must_be_mended_under_strict_and_is_left_out_once_accepted(package, decide):
    source = package(notation="int", cells=["NA"])
    usual, strict = page(fd2avid.check(source)), page(fd2avid.check(source, strict=True))
    assert usual.xpath("//h1/text() | //h2/text()") == [PHRASES["look"].en, PHRASES["warning"].en + " (1)"]
    assert strict.xpath("//h1/text() | //h2/text()") == [PHRASES["mend"].en, PHRASES["error"].en + " (1)"]
    assert PHRASES["strictly"].en in words_of(strict) and PHRASES["strictly"].en not in words_of(usual)
    accepted = fd2avid.check(source, decisions=decide(decision('accept = "word-for-missing"')))
    assert not page(accepted).xpath("//section")


def decision(action):
    return f'[[decision]]\ndata_set = "T"\nvariable = "v"\n{action}\nreason = "Aftalt med forskeren."\n'


def test_an_error_that_a_decision_gives_is_told_without_it(package, decide):
    source = package(notation="date", cells=["12-31-2019", "snart"])
    result = fd2avid.check(source, decisions=decide(decision('dates = "day-first"')))
    assert {"date-against-decision", "invalid-date"} <= {finding.rule for finding in result.findings}
    (cause,) = page(result).xpath("//section")
    assert "12-31-2019" in words_of(cause) and "decision" not in words_of(cause)


@pytest.mark.untrusted
def test_the_archives_own_error_is_neither_shown_nor_passed_over():
    result = fd2avid.check(SAMPLE, strict=True)
    assert [finding.rule for finding in result.findings if finding.severity == "error"] == ["stand-in-schemas"]
    root = page(result)
    assert root.findtext(".//h1") == PHRASES["wait"].en and not root.xpath("//section")


def test_an_element_that_an_index_file_lacks_is_explained_by_its_question(package):
    edits = [
        {"file": "Indices/archiveIndex.xml", "old": "<cprNum>false</cprNum>", "new": ""},
        {"file": "Indices/archiveIndex.xml", "old": "<komNum>false", "new": "<komNum>nej"},
        {"file": "Indices/contextDocumentationIndex.xml", "old": "<documentID>1</documentID>", "new": ""},
    ]
    said = words_of(page(fd2avid.check(package(edits=edits)), "da"))
    assert f"Elementet cprNum mangler. {ARCHIVE_QUESTIONS['cprNum'].da}" in said
    assert f"ikke 'nej'. {ARCHIVE_QUESTIONS['komNum'].da}" in said
    assert f"Elementet documentID mangler. {DOCUMENT_QUESTIONS['documentID'].da}" in said


def test_check_writes_it_beside_the_report_and_the_json(package, tmp_path):
    source, letter = package(notation="date", cells=["24-12-2019"]), tmp_path / "brev.html"
    done = invoke("check", source, "--depositor-report", letter, "--report", tmp_path / "r.html", "--json")
    assert (done.exit_code, json.loads(done.stdout)["ok"]) == (1, False)
    assert letter.read_text(encoding="utf-8") != (tmp_path / "r.html").read_text(encoding="utf-8")
    assert str(letter) in invoke("check", source, "--depositor-report", letter, "--lang", "da").stdout
    assert PHRASES["mend"].da in letter.read_text(encoding="utf-8")


def test_its_path_is_guarded_as_the_reports_is(package, tmp_path):
    source = package()
    (tmp_path / "data.csv").write_text("kept")
    both = (tmp_path / "r.html", "--report", tmp_path / "sub" / ".." / "r.html")
    for arguments in ((source / "brev.html",), (tmp_path / "data.csv",), (tmp_path,), both):
        assert invoke("check", source, "--depositor-report", *arguments).exit_code == 2
    assert [path.read_text() for path in tmp_path.iterdir()] == ["kept"] and not (source / "brev.html").exists()
