"""What every rule in the catalogue must have. The docstring of `fd2avid.findings.rules` says how to add one."""

import re
import string
from collections import Counter

import pytest

from fd2avid.findings import rules
from fd2avid.findings.rules import CATALOGUE
from fd2avid.report import reference
from tests.support.packages import ROOT


def text_of(paths):
    return "".join(path.read_text(encoding="utf-8") for path in paths)


def blanks_in(text):
    return {name for _, name, _, _ in string.Formatter().parse(text) if name}


def constant_for(rule_name):
    return rule_name.upper().replace("-", "_")


def test_every_rule_has_both_texts_with_the_same_blanks():
    for rule in CATALOGUE.values():
        assert rule.wording.en and rule.wording.da and rule.wording.en != rule.wording.da, rule.name
        assert blanks_in(rule.wording.en) == blanks_in(rule.wording.da), rule.name


def is_plain_title(title):
    starts_with_a_file_name = re.match(r"\w+\.xml\b", title)
    has_markup = re.search(r"[{}]|--|\.$", title)
    return len(title) <= 48 and (title[0].isupper() or starts_with_a_file_name) and not has_markup


@pytest.mark.parametrize("language", ["en", "da"])
def test_every_rule_has_a_short_plain_title(language):
    titles = [rule.title.text(language) for rule in CATALOGUE.values()]
    assert [title for title in titles if not is_plain_title(title)] == []


@pytest.mark.parametrize("language", ["en", "da"])
def test_no_two_rules_have_the_same_title(language):
    counts = Counter(rule.title.text(language).lower() for rule in CATALOGUE.values())
    assert [title for title, count in counts.items() if count > 1] == []


def test_every_title_is_translated():
    assert [name for name, rule in CATALOGUE.items() if rule.title.en == rule.title.da] == []


@pytest.mark.parametrize(
    ("word", "the_guides_word"),
    [
        ("erklær", "angiv"),
        (r"variabler(ne)?\b", "variable"),
        (r"\bskilletegn", "separatortegn"),
        ("værdietiket|værdilabel", "kodebeskrivelse"),
    ],
)
def test_the_danish_has_the_words_of_the_guide_to_schedule_9(word, the_guides_word):
    danish = {name: f"{rule.title.da} {rule.wording.da}".lower() for name, rule in CATALOGUE.items()}
    assert [name for name, text in danish.items() if re.search(word, text)] == [], f"Write '{the_guides_word}'."


def test_every_constant_is_named_as_its_rule():
    for name, rule in CATALOGUE.items():
        assert getattr(rules, constant_for(name), None) is rule, name


def test_every_rule_is_used_by_the_source():
    source = text_of(ROOT.glob("src/fd2avid/**/*.py"))
    used = set(re.findall(r"rules\.([A-Z][A-Z0-9_]*)\b", source))
    assert {constant_for(name) for name in CATALOGUE} == used


def test_every_rule_is_named_by_a_test():
    tests = text_of([*ROOT.glob("tests/*/**/*.py"), *ROOT.glob("tests/*/*.toml")])
    hyphenated_words = set(re.findall(r"[a-z][a-z0-9]*(?:-[a-z0-9]+)*", tests))
    assert CATALOGUE.keys() - hyphenated_words == set()


def test_the_rule_reference_is_not_stale():
    """To mend: fd2avid rules --markdown --lang en > docs/rules.md"""
    assert (ROOT / "docs/rules.md").read_text(encoding="utf-8") == reference.markdown(CATALOGUE.values(), "en")
