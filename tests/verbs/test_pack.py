"""The verb as a whole: several data sets, the check of the staged package, delivery and the command."""

import json
import sys

import pandas as pd
import pyreadstat
import pytest

import fd2avid
from fd2avid.verbs import pack as verb
from fd2avid.verbs.pack_draft import draft_study
from tests.support.machine import command
from tests.support.packages import ROOT, contents
from tests.support.packing import ARCHIVE, data_set, document, write

SAMPLE = ROOT / "samples/study/study.toml"


@pytest.fixture
def lakes_and_visits(tmp_path):
    def parts(visited):
        pyreadstat.write_sav(pd.DataFrame({"nr": [1.0, 250.0]}), tmp_path / "søer.sav")
        pyreadstat.write_sav(pd.DataFrame({"sø.nr": visited}), tmp_path / "besøg.sav")
        references = [{"variables": ["sø.nr"], "data_set": "Alle søer", "key": ["nr"]}]
        lakes = data_set(tmp_path / "søer.sav", name="Alle søer", key=["nr"])
        return document(), lakes, data_set(tmp_path / "besøg.sav", name="Besøg", references=references)

    return parts


def test_a_reference_follows_the_new_names_and_its_ends_get_one_width(pack, lakes_and_visits):
    visits = pack(*lakes_and_visits([1.0, 1.0])).metadata(2)
    assert (visits.references[0][:3], visits.variables[0].notation) == (("Alle_søer", ("nr",), ("sø_nr",)), "f3")


def test_a_warning_of_the_check_is_an_error_in_the_researchers_terms(pack, lakes_and_visits):
    finding = pack(*lakes_and_visits([1.0, 1.0, 7.0])).finding("reference-with-orphans")
    assert (finding.severity, finding.variable, finding.line) == ("error", "sø.nr", 3)
    assert finding.file.endswith("besøg.sav") and "studiefilen" in finding.text("da")


def test_any_other_warning_of_the_check_says_where_to_mend_it(pack, small_data_set):
    finding = pack(document(), small_data_set, archive=ARCHIVE + "researchSIP = false").result.findings[0]
    assert (finding.rule, finding.severity, finding.line) == ("not-marked-as-research", "error", 18)
    assert "[archive]" in finding.message and "wording" not in finding.to_json()


def test_a_repeated_key_is_found_in_the_same_run_as_a_blank_and_names_the_sources_lines(pack, tmp_path):
    data = data_set(write(tmp_path / "a.csv", "Titel\n\nmit nr;x\n7;1\n\n7;2\n"), key=["mit nr"])
    packed = pack(document(), data, archive=ARCHIVE.replace('"AVID.SA.18999"', '""'))
    finding = packed.finding("repeated-key")
    assert (finding.line, finding.details["first"], "study-blanks" in packed.found) == (6, "4", True)


def test_hidden_values_are_in_no_finding(pack, tmp_path):
    content = "hemmelig\n\nnr;a;b\nhemmelig; hemmelig;hemmelig\nhemmelig;hemmelig\x01;\n"
    data = data_set(write(tmp_path / "a.csv", content), key=["nr"], notations={"b": "int"})
    packed = pack(document(), data, hide_values=True)
    assert len(packed.found) >= 4 and "hemmelig" not in repr(packed.result.findings)


def test_strict_refuses_what_had_to_change(pack, tmp_path):
    data = data_set(write(tmp_path / "a.csv", "a;b\n x;y\n"))
    assert pack(document(), data).result.ok and not pack(document(), data, strict=True).result.ok


def test_a_package_is_replaced_only_by_force_and_gets_the_same_bytes(tmp_path):
    moves = []
    first = contents(fd2avid.pack(SAMPLE, tmp_path, progress=lambda *move: moves.append(move)).output)
    assert moves == sorted(moves) and moves[-1][0] == moves[-1][1]
    with pytest.raises(fd2avid.CannotRun, match="--force"):
        fd2avid.pack(SAMPLE, tmp_path)
    assert contents(fd2avid.pack(SAMPLE, tmp_path, force=True).output) == first


def test_force_never_replaces_a_folder_that_holds_a_source(tmp_path):
    (tmp_path / "FD.18999").mkdir()
    data = write(tmp_path / "FD.18999/a.csv", "a\n1\n")
    with pytest.raises(fd2avid.CannotRun, match="is read by this run"):
        fd2avid.pack(write(tmp_path / "s.toml", ARCHIVE + document() + data_set(data)), tmp_path, force=True)


def test_a_source_that_changes_meanwhile_is_refused(pack, small_data_set, tmp_path, monkeypatch):
    write_indices = verb.write_indices
    monkeypatch.setattr(
        verb, "write_indices", lambda *given: (write(tmp_path / "small.csv", ""), write_indices(*given))
    )
    assert pack(document(), small_data_set).found == {"input-changed"}


@pytest.mark.parametrize("library", ["pyreadstat", "pypdfium2"])
def test_a_missing_extra_gives_the_command_that_installs_it(library, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, library, None)
    with pytest.raises(fd2avid.CannotRun, match=r'pip install ".\[pack\]"'):
        fd2avid.pack(SAMPLE, tmp_path)
    assert not list(tmp_path.iterdir())


def test_the_command_gives_json_a_report_and_the_exit_status(tmp_path):
    study = write(tmp_path / "study.toml", '"<b>" = 1')
    done = command("pack", study, "-o", tmp_path, "--json", "--lang", "da", "--report", tmp_path / "r.html")
    assert done.returncode == 1 and "kan ikke stå her" in json.loads(done.stdout)["findings"][-1]["message"]
    assert "&lt;b&gt;" in (tmp_path / "r.html").read_text(encoding="utf-8")
    assert command("pack", study, study).returncode == 2


def test_the_draft_of_a_damaged_file_is_printed_with_the_fault_beside_it(tmp_path):
    done = command("pack", "--draft", write(tmp_path / "a.csv", ""))
    assert (done.returncode, b"[[data_set]]" in done.stdout, b"source-without-rows" in done.stderr) == (1, True, True)


def test_an_encoding_on_the_command_line_is_only_for_a_draft(tmp_path):
    file = write(tmp_path / "a.csv", "nr;łódź\n1;2\n".encode("cp1250"))
    assert '"łódź" = ""' in command("pack", "--draft", file, "--encoding", "cp1250").stdout.decode()
    assert command("pack", "--draft", file, "--encoding", "nonesuch").returncode == 2
    assert command("pack", SAMPLE, "-o", tmp_path, "--encoding", "cp1250").returncode == 2


@pytest.mark.parametrize("declared", ["true", "false"])
def test_no_finding_quotes_a_cpr_number(declared, pack, tmp_path):
    rows = "".join(f"{day:02}0180-{1000 + 37 * day} ;{day:02}0180{1000 + 37 * day}\n" for day in range(1, 28))
    data = data_set(write(tmp_path / "a.csv", f"a;b\n{rows}"))
    packed = pack(document(), data, archive=ARCHIVE.replace("cprNum = false", f"cprNum = {declared}"))
    assert {"values-trimmed a", "text-without-a-guess b"} <= packed.found
    assert "010180" not in repr(packed.result.findings)


def test_nor_does_the_draft_quote_a_cpr_number(tmp_path):
    (error,) = draft_study([write(tmp_path / "a.csv", "0101801037;12\n")], "en").errors
    assert "'… | 12'" in error.message
