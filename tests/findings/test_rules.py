"""What every rule in the catalogue must have. The docstring of `fd2avid.findings.rules` says how to add one."""

import re
import string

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
