"""Random data sets go to SPSS and Stata and are read back, by two readers each. FD2AVID_SEEDS=5000 runs for long.

A warning excuses only what it speaks of, and only in the variable that it names.
"""

import os
import re
from datetime import datetime
from fractions import Fraction

import pytest

import fd2avid
from tests.support import readers, surveys

SEEDS = pytest.mark.parametrize("seed", range(int(os.environ.get("FD2AVID_SEEDS", 120))))
SPECIAL_CODE = re.compile(r"[A-Z]|\.[a-z]")
EPOCHS = {"spss": datetime(1582, 10, 14), "stata": datetime(1960, 1, 1)}
TIME_FORMATS = {
    "spss": {"date": "SDATE", "time": "TIME", "datetime": "DATETIME"},
    "stata": {"date": "%td", "time": "%tcHH:MM:SS", "datetime": "%tc"},
}


class Expected:
    """What a reader must find of one variable, given the warnings about it."""

    def __init__(self, question, to, findings):
        self.question, self.to = question, to
        self.warnings = [finding for finding in findings if finding.variable == question.name]
        self.is_text = question.notation == "string" or self.warned("kept-as-text")
        pairs = [pair.split(" = ") for pair in self.listed("missing-codes-recoded")]
        self.recoded = {self.meaning(code): new if to == "stata" else float(new) for code, new in pairs}

    def warned(self, rule):
        return any(finding.rule == rule for finding in self.warnings)

    def listed(self, rule):
        lists = [finding.details["codes"] for finding in self.warnings if finding.rule == rule]
        return [code for codes in lists for code in codes.split(", ")]

    def names(self, rule, code):
        """Whether a warning lists the code. A very long list ends in an ellipsis."""
        listed = self.listed(rule)
        return any(each.endswith("…") for each in listed) or self.meaning(code) in map(self.meaning, listed)

    def meaning(self, text):
        if self.question.notation == "string" or SPECIAL_CODE.fullmatch(text):
            return text
        return Fraction(text) if self.question.notation in ("int", "decimal") else self.time(text)

    def time(self, text):
        notation = self.question.notation
        epoch = EPOCHS[self.to]
        since = datetime.fromisoformat(f"{epoch.date()}T{text}" if notation == "time" else text) - epoch
        seconds = since.days * 86_400 + since.seconds + Fraction(since.microseconds, 10**6)
        if self.to == "spss":
            return seconds
        return since.days if notation == "date" else seconds * 1000

    def stored(self, text):
        if self.is_text:
            return text or ""
        if text is None:
            return None
        meaning = self.meaning(text)
        if meaning in self.recoded:
            return self.recoded[meaning]
        return meaning if isinstance(meaning, str) else float(meaning)


def check_name(expected, found):
    renamed = [finding.details["new"] for finding in expected.warnings if finding.rule == "name-changed"]
    assert [found.name] == (renamed or [expected.question.name])


def check_text(expected, original, found):
    """Equal, or cut with a warning."""
    if found != original:
        assert expected.warned("text-shortened")
        assert original.startswith(found) and len(found.encode()) >= 75


def check_values(expected, found):
    question = expected.question
    if question.notation in TIME_FORMATS[expected.to] and not expected.is_text:
        assert found.format.startswith(TIME_FORMATS[expected.to][question.notation])
    assert found.is_text == expected.is_text
    for text, value in zip(question.values, found.values, strict=True):
        stored = expected.stored(text)
        if not isinstance(stored, float) or expected.meaning(text) in expected.recoded:
            assert value == stored
        elif question.notation == "datetime":
            half_a_microsecond = Fraction(1, 2 * 10**6) * (1000 if expected.to == "stata" else 1)
            error = abs(Fraction(value) - expected.meaning(text))
            assert error <= half_a_microsecond or (expected.warned("digits-lost") and error < 0.02)
        else:
            assert value == stored
            is_exact = expected.meaning(text) in (Fraction(stored), Fraction(repr(stored)))
            assert is_exact or (expected.warned("digits-lost") and question.notation == "decimal")


def check_labels(expected, found):
    question = expected.question
    labelled = {code for code in question.labels if not expected.names("labels-left-out", code)}
    for code in labelled:
        check_text(expected, question.labels[code], found.labels[expected.stored(code)])
    known = {expected.stored(code) for code in question.labels} | set(expected.recoded.values())
    assert set(found.labels) <= known


def check_missing_codes(expected, found):
    question = expected.question
    codes = [*question.labels, *filter(None, question.values)]
    special_codes = [code for code in codes if question.notation != "string" and SPECIAL_CODE.fullmatch(code)]
    missing = {expected.meaning(code) for code in [*question.user_codes, *special_codes]}
    for code in codes:
        stored = expected.stored(code)
        if expected.to == "spss":
            counts_as_missing = found.is_declared_missing(stored)
        else:
            counts_as_missing = isinstance(stored, str) and not expected.is_text
        if expected.meaning(code) not in missing:
            assert not counts_as_missing, code
        elif not counts_as_missing:
            assert expected.names("missing-codes-undeclared", code), code


def check(questions, to, result, variables):
    for question, found in zip(questions, variables, strict=True):
        expected = Expected(question, to, result.findings)
        check_name(expected, found)
        check_text(expected, question.description, found.description)
        check_values(expected, found)
        check_labels(expected, found)
        check_missing_codes(expected, found)


@SEEDS
def test_every_value_label_and_missing_code_comes_back_or_a_warning_says_why(seed, converted, tmp_path):
    questions = surveys.survey(seed)
    avid = converted(**surveys.as_case(questions))
    stata = fd2avid.export(avid, "stata", tmp_path)
    spss = fd2avid.export(avid, "spss", tmp_path)
    assert stata.ok and spss.ok, stata.findings + spss.findings
    check(questions, "stata", stata, readers.by_pyreadstat(stata.output / "T.dta"))
    check(questions, "stata", stata, readers.by_pandas(stata.output / "T.dta"))
    check(questions, "spss", spss, readers.by_pyreadstat(spss.output / "T.sav"))
    if readers.HAS_PSPP:
        check(questions, "spss", spss, readers.by_pspp(spss.output / "T.sav", tmp_path / "pspp"))
