"""`fd2avid rules`."""

import re

import pytest

from fd2avid.findings.rules import CATALOGUE, clauses
from fd2avid.report import reference
from tests.support.machine import SHARED, needs_shared
from tests.support.packages import ROOT


def names(wanted):
    return {rule.name for rule in reference.matching(wanted)}


@pytest.mark.parametrize(
    ("wanted", "among"),
    [
        ("9.D", "no-documents"),
        ("9.i.5.", "scale"),
        ("4.G.3", "too-many-documents"),
        ("5.E.2.a", "tiff-compression"),
        ("Figur 6.5", "storage-form"),
        ("padd", "padding"),
    ],
)
def test_a_clause_leads_to_the_rules_that_check_it(wanted, among):
    assert among in names(wanted)


def test_a_clause_that_no_rule_checks_is_told_from_one_that_does_not_exist():
    assert reference.matching("4.G.9") == reference.matching("7") == []
    assert reference.matching("4.G.10") is reference.matching("9.J") is reference.matching("Figure 9.13") is None


def test_each_clause_for_which_the_coverage_pages_name_rules_leads_to_one_of_them():
    for page in ROOT.glob("docs/coverage*.md"):
        for clause, rules in re.findall(r"(?m)^\| ([0-9][.\w]+)[^|]*\|([^|]*)\|", page.read_text(encoding="utf-8")):
            named = set(re.findall("`(.*?)`", rules))
            assert not named or named & names(clause), clause


def test_what_a_clause_is_checked_by_exists():
    for targets in clauses.CHECKED_BY.values():
        assert all(target in CATALOGUE or clauses.read_clause(target) for target in targets.split())


@needs_shared
def test_every_clause_and_figure_of_the_order_is_known():
    order = (SHARED / "spec/order-128-en.txt").read_text(encoding="utf-8")
    cited = re.findall(r"(?m)^[-#* ]*([3-9]\.[A-J](?:\.[0-9]+(?:\.[a-z]\b)?)?|Figure [0-9.]+[0-9])", order)
    assert len(set(cited)) > 200
    assert [clause for clause in cited if reference.matching(clause) is None] == []


def test_the_title_is_in_every_form():
    rule = CATALOGUE["cell-differs"]
    assert reference.to_json(rule, "da")["title"] == "En celle har en anden værdi"
    assert "A cell has another value" in reference.for_terminal(rule, "en")
    assert "| error | A cell has another value | Expected" in reference.markdown([rule], "en")


def test_in_danish_the_labels_are_too():
    assert reference.for_terminal(CATALOGUE["padding"], "da").count("advarsel") == 1
    page = reference.markdown(CATALOGUE.values(), "da")
    assert "## Værdier" in page and "‹værdi›" in page
    assert not re.search(r"\| (error|warning|note|Rule) \||‹value›", page)
