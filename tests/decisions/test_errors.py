"""docs/decisions.md lists every error that `convert` can give, and is right about which a decision settles."""

import re

from PIL import Image

import fd2avid
from fd2avid.findings import rules
from fd2avid.report.depositor_advice import told_as
from tests.support.decisions import filled_in, uncommented, with_a_png_document
from tests.support.documents import DOCUMENT, saved
from tests.support.packages import ROOT, load_cases, rules_of, settings, write_package

FOLDERS_OF_CONVERT = "fd transform order storage documents privacy decisions verification verbs/convert"


def errors_in(text):
    named = (rules.CATALOGUE.get(name) for name in re.findall(r"`([a-z-]+)`", text))
    return {rule.name for rule in named if rule and rule.severity == "error"}


PAGE = (ROOT / "docs/decisions.md").read_text(encoding="utf-8")
SETTLED_ROWS, SENT_BACK_ROWS, OWN_ROWS = (
    re.findall(r"(?m)^\| (`.*) \| (.*) \|$", table) for table in PAGE.split("\n## Errors")[1].split("\n### ")[1:]
)
ACTIONS_BY_ERROR = {error: actions for errors, actions in SETTLED_ROWS for error in errors_in(errors)}
SENT_BACK, OWN = (errors_in(" ".join(errors for errors, _ in rows)) for rows in (SENT_BACK_ROWS, OWN_ROWS))


def with_tiff(mode, **options):
    return {"edits": [{"file": f"{DOCUMENT}.tif", "hex": saved(Image.new(mode, (8, 8)), "TIFF", **options).hex()}]}


MORE_CASES = [
    {"name": "16-bits", **with_tiff("I;16", compression="tiff_lzw")},
    {"name": "fill-order", **with_tiff("L", compression="tiff_lzw", tiffinfo={266: 2})},
    {"name": "ycbcr", **with_tiff("YCbCr", compression="tiff_lzw")},
    {"name": "png", "edits": with_a_png_document()},
    {
        "name": "png-named-tif",
        "edits": [{"file": f"{DOCUMENT}.tif", "hex": saved(Image.new("1", (8, 8)), "PNG").hex()}],
    },
    {"name": "no-system", "system": ""},
    {"name": "one-variable", "variables": ["v string"], "csv": "Anna\nBo\n"},
]


def test_the_page_lists_every_error_of_convert_and_no_other():
    files = [file for folder in FOLDERS_OF_CONVERT.split() for file in (ROOT / "src/fd2avid" / folder).rglob("*.py")]
    source = "".join(file.read_text(encoding="utf-8") for file in files)
    named = {getattr(rules, name) for name in re.findall(r"\brules\.([A-Z_]{2,})\b", source)}
    errors = {rule.name for rule in named if rule.severity == "error"}
    only_of_avids, of_the_media = {"fd-for-an-avid", "not-geodata"}, {"fits-no-medium"}
    only_in_a_search = {"folder-not-searched"}
    assert (errors - only_of_avids - only_in_a_search) | of_the_media == ACTIONS_BY_ERROR.keys() | SENT_BACK | OWN


def test_what_must_go_back_is_in_the_depositors_report():
    assert [name for name in SENT_BACK if not told_as(rules.CATALOGUE[name])] == []


def test_each_error_that_is_listed_as_settled_is_so_by_its_draft(tmp_path):
    settled = set()
    for case in [case for case in load_cases() if case["verdict"] == "refuse"] + MORE_CASES:
        folder = tmp_path / case["name"]
        source = write_package(case, folder)
        result = fd2avid.check(source, draft_decisions=folder / "draft.toml", **settings(case))
        errors = [finding for finding in result.findings if rules.CATALOGUE[finding.rule].severity == "error"]
        for error in errors:
            if error.settled_by:
                assert f"`{error.settled_by}`" in ACTIONS_BY_ERROR[error.rule], case["name"]
            else:
                assert error.rule in SENT_BACK | OWN, case["name"]
        if errors and all(error.settled_by for error in errors):
            result.draft.write_text(filled_in(uncommented(result.draft)), encoding="utf-8")
            again = fd2avid.check(source, decisions=result.draft, **settings(case))
            if again.ok:
                settled |= rules_of(result)
    assert ACTIONS_BY_ERROR.keys() - settled == set()
