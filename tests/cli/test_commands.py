import json
import os
import subprocess
import sys

import pytest
from click.testing import CliRunner

from fd2avid.cli import program
from fd2avid.cli.commands import main
from tests.support.machine import command, posix_only
from tests.support.packages import SAMPLE, renumbered_sample, replace_in


def invoke(*arguments, **more):
    return CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False, **more)


@pytest.fixture
def faulty(package):
    return package(notation="date", cells=["31-12-2019", "\x1b[31m[bold]x", "30-12-2019"])


def test_convert_prints_a_summary_and_quiet_prints_nothing(tmp_path):
    done = invoke("convert", SAMPLE, "-o", tmp_path)
    assert (done.exit_code, done.stderr) == (0, "")
    assert ["Søer", "5", "10", "13", "0", "0"] in [line.split() for line in done.stdout.splitlines()]
    assert f"Converted (2 notes).\n  {tmp_path / 'AVID.SA.18999.1'}\n" in done.stdout
    assert invoke("convert", SAMPLE, "-o", tmp_path, "--force", "--quiet").output == ""


def test_json_has_the_promised_shape(faulty, tmp_path):
    done = invoke("convert", faulty, "-o", tmp_path, "--json")
    result = json.loads(done.stdout)
    assert (done.exit_code, result["ok"], result["output"]) == (1, False, None)
    assert "day first" in result["findings"][0].pop("message")
    assert result["findings"][0] == {
        "rule": "year-not-first",
        "clause": "9.H.1",
        "severity": "error",
        "file": "Data/table1/table1.csv",
        "line": 2,
        "variable": "v",
        "count": 2,
        "examples": [{"line": 2, "value": "31-12-2019"}, {"line": 4, "value": "30-12-2019"}],
        "details": {},
    }


def test_control_characters_and_markup_reach_the_terminal_as_text(faulty):
    done = invoke("check", faulty, color=True, env={"NO_COLOR": "1"})
    assert "'<U+001B>[31m[bold]x'" in done.stdout
    assert "\x1b" not in done.stdout
    assert "\x1b" in invoke("check", faulty, color=True).stdout


def test_hidden_values_are_not_in_the_text_or_the_report(faulty, tmp_path):
    done = invoke("check", faulty, "--hide-values", "--report", tmp_path / "r.html")
    page = (tmp_path / "r.html").read_text(encoding="utf-8")
    assert "year-not-first" in page
    assert "12-2019" not in done.stdout + page


def test_hidden_values_stay_hidden_in_a_range_of_user_codes(package, converted, tmp_path):
    case = {"notation": "f8", "missing": ["v '70000000' thru '80000000'"]}
    source = package(cells=["1", "77315519"], **case)
    avid = converted(cells=["1", "77315519"], **case)
    other = converted(cells=["1", "2"], **case)
    lines = [
        ["check", source],
        ["convert", source, "-o", tmp_path / "out", "--force", "--expect", other],
        ["validate", avid],
        ["compare", other, avid],
        ["export", avid, "--to", "spss", "-o", tmp_path / "back", "--force"],
    ]
    for line in lines:
        for flags in ([], ["--hide-values"]):
            done = invoke(*line, *flags, "--json", "--report", tmp_path / "r.html")
            shown = done.stdout + (tmp_path / "r.html").read_text(encoding="utf-8")
            assert ("77315519" in shown) == (not flags), line


def test_the_language_follows_the_locale_and_json_keys_do_not(faulty):
    assert "Pakken kan ikke konverteres (2 fejl)." in invoke("check", faulty, env={"LANG": "da_DK.UTF-8"}).stdout
    assert "cannot be converted" in invoke("check", faulty, "--lang", "en", env={"LANG": "da_DK.UTF-8"}).stdout
    finding = json.loads(invoke("check", faulty, "--lang", "da", "--json").stdout)["findings"][0]
    assert (finding["rule"], finding["severity"]) == ("year-not-first", "error")
    assert "dagen" in finding["message"]


def test_many_findings_that_are_alike_are_cut_short_unless_all_are_asked_for(package):
    names = [f"v{number}" for number in range(30)]
    source = package(variables=[f"{name} int" for name in names], csv=";".join(names) + "\n" + ";".join(["1 "] * 30))
    assert invoke("check", source).stdout.count("9.G.3") == 1
    assert invoke("check", source, "--all").stdout.count("9.G.3") == 30


def test_a_missing_header_is_not_mended_by_pasting_the_variables(package):
    done = invoke("check", package(variables=["id int", "alder int"], csv="34;1\n71;2\n"))
    assert "Do not guess their order" in done.stdout and "id;alder" not in done.stdout


def test_a_report_under_another_formats_name_is_said_to_be_html(tmp_path):
    assert "HTML" in invoke("check", SAMPLE, "--report", tmp_path / "fund.pdf").stderr
    assert invoke("check", SAMPLE, "--report", tmp_path / "fund.HTM").stderr == ""


def test_why_it_could_not_run_is_in_danish_but_not_in_the_json(tmp_path):
    (tmp_path / "fil").touch()
    done = invoke("check", tmp_path / "væk", "--lang", "da", "--json")
    assert done.stderr.endswith("væk findes ikke.\n") and json.loads(done.stdout)["error"].endswith("does not exist.")
    assert "ikke en mappe" in invoke("convert", SAMPLE, "-o", tmp_path / "fil/ud", "--lang", "da").stderr
    assert invoke("schemas", "status", "--lang", "da").stdout.startswith("I brug: ")


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        ("check --lang da", "'FD' mangler."),
        ("check x --lang=da --stric", "Tilvalget --stric findes ikke. Mente du --strict?"),
        ("export x --lang da --to word", "'--to' kan ikke have den værdi. Vælg mellem "),
        ("check x y --lang da", "Der er for mange argumenter."),
        ("check x --lang da --report", "Tilvalget --report mangler sin værdi"),
        ("tjek --lang da", "Kommandoen findes ikke."),
        ("rules 9.Z --lang da", "Ingen regel og intet punkt"),
    ],
)
def test_a_wrong_call_is_explained_in_danish(arguments, reason, monkeypatch, capsys):
    monkeypatch.setattr(sys, "argv", ["fd2avid", *arguments.split()])
    assert program._run_command() == 2
    assert capsys.readouterr().err.startswith(f"Fejl: {reason}")


def test_exit_status_follows_diff(avid, tmp_path):
    source = renumbered_sample(tmp_path, 18999)
    replace_in(source / "Data/table1/table1.csv", "12,50", "12,51")
    runs = [
        (0, "validate", avid, "--report", tmp_path / "valid.html"),
        (0, "compare", avid, avid, "--exact"),
        (0, "export", avid, "--to", "fgs", "-o", tmp_path),
        (1, "convert", source, "-o", tmp_path, "--expect", avid),
        (1, "compare", avid, tmp_path / avid.name),
        (1, "validate", source),
        (2, "convert", source, "-o", tmp_path),
        (2, "check", tmp_path / "nowhere"),
        (2, "check", source, "--report", source / "r.html"),
        (2, "convert", source, "--no-such-flag"),
        (2, "batch", avid, "-o", tmp_path),
        (2, "rules", "no-such-rule"),
    ]
    for status, *arguments in runs:
        assert invoke(*arguments).exit_code == status, arguments


def test_a_run_that_cannot_take_place_is_json_too(tmp_path):
    done = invoke("validate", tmp_path / "nowhere", "--json")
    assert (done.exit_code, json.loads(done.stdout)["error"]) == (2, f"{tmp_path / 'nowhere'} does not exist.")


def test_batch_ends_with_a_table_and_the_worst_status(tmp_path):
    renumbered_sample(tmp_path / "inbox", 1)
    (renumbered_sample(tmp_path / "inbox", 2) / "Indices/contextDocumentationIndex.xml").unlink()
    done = command("batch", tmp_path / "inbox", "-o", tmp_path / "out", "--report", tmp_path / "r.html")
    rows = [line.split()[:4] for line in done.stdout.decode().splitlines()]
    assert (done.returncode, done.stderr) == (1, b"")
    assert rows[-2][0] == "error" and done.stdout.split()[-4:] == [b"[missing-index]", b"1", b"time:", b"FD.2"]
    assert rows[-8:-6] == [["FD.1", "AVID.SA.1", "converted", "new"], ["FD.2", "AVID.SA.2", "refused", "-"]]
    assert "missing-index" in (tmp_path / "r.html").read_text(encoding="utf-8")


@pytest.mark.untrusted
def test_rules_and_schemas_explain_themselves():
    assert invoke("rules", "padding").stdout.startswith("padding (warning, 9.G.3)")
    assert {rule["clause"][:5] for rule in json.loads(invoke("rules", "9.I.6", "--json").stdout)["rules"]} == {"9.I.6"}
    assert "schemas import" in invoke("schemas", "status").stdout


def test_a_console_that_is_not_utf8_gets_all_the_text(package):
    done = command("check", package(cells=["😀 "]), "--lang", "da", env={"PYTHONIOENCODING": "cp850"})
    assert (done.returncode, done.stderr) == (0, b"")
    assert "værdier som '\\U0001f600 '" in done.stdout.decode("cp850")


def test_help_has_examples_and_loads_no_heavy_library():
    assert all("Examples:" in invoke(name, "--help").stdout for name in main.commands)
    done = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "fd2avid", "--help"], capture_output=True, text=True
    )
    loaded = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert loaded & {"click", "polars", "xmlschema", "lxml", "rich"} == {"click"}


@posix_only
def test_progress_is_shown_on_a_terminal():
    import pty

    ours, theirs = pty.openpty()
    line = [sys.executable, "-m", "fd2avid", "check", SAMPLE, "--json"]
    done = subprocess.run(line, stdout=subprocess.PIPE, stderr=theirs, env=os.environ | {"TERM": "xterm"})
    assert json.loads(done.stdout)["ok"] is True
    assert b"kB" in os.read(ours, 1 << 16)
    os.close(ours)
    os.close(theirs)
