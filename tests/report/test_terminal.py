"""What stays on a screen of 80 × 24."""

from dataclasses import replace
from pathlib import Path

import pytest
from click import unstyle

import fd2avid
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.finding import RewordedFinding
from fd2avid.report.terminal import Terminal
from fd2avid.report.words import Words
from tests.support.packages import SAMPLE, renumbered_sample, replace_in

LONG_NAME = "Spørgeskema_til_forældre_og_bedsteforældre_i_hele_Syddanmark_2019"


@pytest.fixture
def screen(monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")

    def lines(verb, result, language="en", **options):
        terminal = Terminal(Words(language), **{"quiet": False, "everything": False, "wrap": True} | options)
        return unstyle("\n".join(terminal.lines(verb, result))).splitlines()

    return lines


@pytest.fixture
def two_causes(package):
    names = [f"{kind}{number}" for kind in ("date", "int") for number in range(60)]
    csv = ";".join(["tekst", *names]) + "\n" + ";".join(["a "] + ["24-12-2020"] * 60 + ["ukendt"] * 60)
    variables = ["tekst string", *(f"{name} {name.rstrip('0123456789')}" for name in names)]
    return fd2avid.check(package(variables=variables, csv=csv))


def test_it_ends_with_the_verdict_and_each_cause_with_errors_last(screen, two_causes):
    assert screen("check", two_causes)[-7:] == [
        "The package cannot be converted (120 errors, 1 warning).",
        f"warning  {rules.PADDING.title.en} [padding]",
        "         1 time: tekst",
        f"error    {rules.YEAR_NOT_FIRST.title.en} [year-not-first]",
        "         60 times: date0, date1, date2, date3, date4, date5, date6 and 53 more",
        f"error    {rules.INVALID_INTEGER.title.en} [invalid-integer]",
        "         60 times: int0, int1, int2, int3, int4, int5, int6, int7 and 52 more",
    ]


@pytest.mark.parametrize("language", ["en", "da"])
@pytest.mark.parametrize("count", [11, 15, 21])
def test_the_summary_of_many_causes_fits_the_screen_and_has_every_name(count, language, screen):
    def length(rule):
        return len(rule.name + rule.title.text(language))

    longest = sorted(rules.CATALOGUE.values(), key=length)[-count:]
    findings = tuple(
        RewordedFinding(rule.name, rule.clause, "warning", variable="v", wording=rule.title) for rule in longest
    )
    lines = screen("check", fd2avid.Result(Path(), findings), language)
    assert max(map(len, lines)) <= 80
    summary = lines[lines.index(f"{Words(language)('check ok')} ({Words(language).tally_of(findings)}).") :]
    assert len(summary) <= 23 and summary[-1].endswith(": v")
    assert all(f"[{rule.name}]" in "".join(summary) for rule in longest)


def test_the_decisions_that_could_settle_a_cause_are_named_once(screen, two_causes):
    assert " ".join(screen("check", two_causes, everything=True, wrap=False)).count("A decision (dates) can") == 1
    findings = [finding for finding in two_causes.findings if finding.settled_by == "dates"]
    assert all("A decision (dates) can settle this" in finding.message for finding in findings)
    assert "can settle some of this" in Words("en").advice([findings[0], replace(findings[1], settled_by=None)])


def test_each_causes_message_is_on_the_screen_too_and_all_are_there_on_request(screen, two_causes):
    last_screen = " ".join(screen("check", two_causes)[-23:])
    assert "'24-12-2020' has the day first" in last_screen and "'ukendt' is not an integer" in last_screen
    assert "Likewise int1, int2" in last_screen
    assert " ".join(screen("check", two_causes, everything=True)).count("is not an integer") == 60


def result_of(rule, details_by_variable, **options):
    findings = Findings(**options)
    for variable, details in details_by_variable.items():
        findings.add(rule, "data.csv", variable=variable, **details)
    return fd2avid.Result(Path(), findings.all())


@pytest.mark.parametrize(("language", "strict", "rest"), [("en", False, "199 more"), ("da", True, "199 til")])
def test_many_variables_with_one_cause_are_one_entry_though_their_details_differ(language, strict, rest, screen):
    renamed = {f"Spm {number}": {"original": f"Spm {number}", "name": f"Spm_{number}"} for number in range(200)}
    result = result_of(rules.NAME_MADE_LEGAL, renamed, strict=strict)
    text = " ".join(screen("pack", result, language))
    assert text.count("[9.I.1 name-made-legal]") == 1 and "Spm 1, Spm 2" in text and rest in text and "--all" in text
    assert " ".join(screen("pack", result, language, everything=True)).count("[9.I.1 name-made-legal]") == 200


@pytest.mark.parametrize(
    ("rule", "detail", "variables", "entries"),
    [
        (rules.RANGE_LISTED, "range", 3, 3),
        (rules.RANGE_LISTED, "range", 4, 1),
        (rules.NOTATION_DOES_NOT_FIT, "notation", 10, 10),
        (rules.NOTATION_DOES_NOT_FIT, "notation", 11, 1),
        (rules.STUDY_MISTAKE, "reason", 11, 10),
        (rules.EXPORT_DEPARTS, "reason", 5, 5),
        (rules.UNUSED_DECISION, "action", 5, 5),
    ],
    ids=lambda value: getattr(value, "name", None),
)
def test_a_few_findings_stay_apart_and_so_do_different_faults(rule, detail, variables, entries, screen):
    result = result_of(rule, {f"v{number}": {detail: number} for number in range(variables)})
    assert " ".join(screen("pack", result)).count(f" {rule.name}]") == entries


def test_variables_of_one_name_are_told_apart_by_their_files(screen):
    findings = Findings()
    for file in "abcd":
        findings.add(rules.VALUES_TRIMMED, f"{file}.csv", variable="id")
    assert "Likewise id (b.csv), id (c.csv)" in " ".join(screen("pack", fd2avid.Result(Path(), findings.all())))


def test_quiet_leaves_out_all_but_the_errors(screen, two_causes):
    assert "padding" not in " ".join(screen("check", two_causes, quiet=True))


def test_the_sorts_of_change_are_explained_under_their_table(screen):
    assert "Trimmed: spaces around the value are taken off." in screen("check", fd2avid.check(SAMPLE))


@pytest.mark.parametrize("language", ["en", "da"])
def test_long_names_fit_80_columns_and_stay_whole(language, screen, package):
    variables = ["id int", f"{LONG_NAME} f1"]
    result = fd2avid.check(package(table=LONG_NAME, variables=variables, csv=f"id;{LONG_NAME}\n1;22 \n"))
    lines = screen("check", result, language)
    assert max(map(len, lines)) <= 80
    assert lines[1] == LONG_NAME


@pytest.mark.parametrize("language", ["en", "da"])
def test_a_batch_fits_80_columns_and_does_not_repeat_the_packages_notes(language, screen, tmp_path):
    renumbered_sample(tmp_path / "inbox" / LONG_NAME, 1)
    replace_in(renumbered_sample(tmp_path / "inbox/2024", 2) / "Data/table1/table1.csv", "12,50", "tolv")
    renumbered_sample(tmp_path / "inbox", 3)
    (tmp_path / "out/AVID.SA.3.1").mkdir(parents=True)
    lines = screen("batch", fd2avid.batch(tmp_path / "inbox", tmp_path / "out", expect=tmp_path, jobs=1), language)
    assert max(map(len, lines)) <= 80
    assert f"{LONG_NAME}/FD.1" in lines
    assert [line.split()[-1] for line in lines[-3::2]] == ["2024/FD.2", "FD.3"]
    assert "measurement" not in " ".join(lines)
    assert ("kvittering" in " ".join(lines)) == (language == "da")


def test_what_differs_is_named_in_danish_but_not_in_the_json(screen, converted):
    result = fd2avid.compare(
        converted(), converted(descriptions=["id 'Andet'", "v 'Om variabel 2'"], more=[{"table": "U"}])
    )
    text = " ".join(screen("compare", result, "da"))
    assert "har denne tabel: 'U'" in text and "Beskrivelse: forventet" in text
    assert [difference["aspect"] for difference in result.to_json("da")["differences"]] == ["description", "table"]
