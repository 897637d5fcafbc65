import os
import re

import pytest

import fd2avid
from tests.support import audit
from tests.support.packages import contents, load_cases, settings, summary, write_package

CASES = load_cases()


def each(*verdicts):
    chosen = [case for case in CASES if case["verdict"] in verdicts]
    if os.name != "posix":
        chosen = [case for case in chosen if "*" not in case.get("folder", "") and "link-out" not in case["name"]]
    return pytest.mark.parametrize("case", chosen, ids=lambda case: case["name"])


def assert_findings(case, result, severity):
    assert summary(result.findings) == sorted(case.get("found", []))
    assert {finding.severity for finding in result.findings} - {"note", "warning" if severity == "error" else ""} == (
        {severity} if severity else set()
    )
    if severity:
        wanted = [f for f in result.findings if f.severity == severity and re.match(case.get("clause", ""), f.clause)]
        assert any(case.get("says", "") in finding.message for finding in wanted)
    assert all(finding.text("da") != finding.message for finding in result.findings)


def assert_tables(case, avid):
    assert [fault for fault in audit.faults(avid) if not re.match(case.get("tolerated", "$^"), fault)] == []
    tables = audit.read(avid)
    for table in tables.values():
        table["rows"] = [[cell or "" for cell in row] for row in table["rows"]]
    first = next(iter(tables.values()))
    facts = {
        "avid": avid.name,
        "order": list(tables),
        "values": [row[1] for row in first["rows"]],
        "type": first["types"][1],
        "expect": {name: {key: tables[name][key] for key in keys} for name, keys in case.get("expect", {}).items()},
        "files": [name for name in case.get("files", []) if (avid / name).is_file()],
    }
    assert {key: facts[key] for key in facts if key in case} == {key: case[key] for key in facts if key in case}
    for name, words in case.get("mentions", {}).items():
        assert words in tables[name]["description"]


@each("clean", "warn")
def test_a_package_with_one_reading_gives_the_right_valid_avid(case, tmp_path):
    source = write_package(case, tmp_path)
    before = contents(source)
    result = fd2avid.convert(source, tmp_path / "out", verify=True, **settings(case))
    assert_findings(case, result, "warning" if case["verdict"] == "warn" else None)
    assert_tables(case, result.output)
    errors = [finding.rule for finding in fd2avid.validate(result.output).findings if finding.severity != "note"]
    assert errors == case.get("invalid", [])
    assert fd2avid.check(source, **settings(case)).findings == result.findings
    assert fd2avid.check(source, **settings(case), strict=True).ok == (case["verdict"] == "clean")
    assert contents(source) == before


@each("refuse")
def test_any_other_package_is_refused_and_leaves_nothing(case, tmp_path):
    source = write_package(case, tmp_path)
    result = fd2avid.convert(source, tmp_path / "out", **settings(case))
    assert_findings(case, result, "error")
    assert (result.ok, result.output, list(tmp_path.glob("out/*"))) == (False, None, [])
    assert fd2avid.check(source, **settings(case)).findings == result.findings


@each("clean", "warn")
def test_the_way_back_gives_the_same_avid_again(case, tmp_path):
    first = fd2avid.convert(write_package(case, tmp_path), tmp_path / "first", **settings(case)).output
    back = fd2avid.export(first, "fd", tmp_path / "back", strict=True)
    dangling = settings(case).get("keep_dangling_keys", False)
    second = fd2avid.convert(back.output, tmp_path / "second", keep_dangling_keys=dangling).output
    assert contents(second) == contents(first)
