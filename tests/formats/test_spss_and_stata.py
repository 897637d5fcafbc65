"""The .sav files are read back by pyreadstat and PSPP, and the .dta files by pandas, which has its own reader."""

import shutil
import subprocess
import sys
from datetime import date, datetime, time

import pandas as pd
import pyreadstat
import pytest

import fd2avid
from tests.support.packages import rules_of, summary


def sav(folder, name="T"):
    return pyreadstat.read_sav(folder / f"{name}.sav", user_missing=True, output_format="dict")


def dta(folder, name="T"):
    options = {"convert_missing": True, "convert_categoricals": False, "convert_dates": False}
    with pd.read_stata(folder / f"{name}.dta", iterator=True, **options) as reader:
        frame = reader.read()
        values = {c: [getattr(value, "string", value) for value in frame[c]] for c in frame}
        dates = pd.read_stata(folder / f"{name}.dta", convert_categoricals=False).select_dtypes("datetime")
        return values | dates.to_dict("list"), reader.variable_labels(), list(reader.value_labels().values())


def test_spss_gets_values_labels_times_and_missing_codes(avid, tmp_path):
    result = fd2avid.export(avid, "spss", tmp_path)
    assert rules_of(result, notes=True) == {"missing-codes-recoded", "tables-only", "keys-not-exported"}
    lakes, about = sav(result.output, "Søer")
    assert (lakes["areal"], lakes["depth"]) == ([12.5, 0.75, 148, 3.2, 0.4], [7, 2, 23, 999, 1])
    assert (lakes["fredet"][:2], lakes["oprettet"][1]) == ([date(1987, 5, 14), None], datetime(2021, 3, 3, 9, 40, 12))
    assert lakes["bemærkning"][1] == 'Kaldes "Dammen" af naboerne'
    assert about.column_names_to_labels["navn"] == "Søens navn"
    assert about.variable_value_labels["depth"] == {999: "ikke målt"}
    assert about.variable_value_labels["landsdel"]["SJ"] == "Sjælland og øerne"
    assert about.missing_ranges == {"depth": [{"lo": 999, "hi": 999}], "bund": [{"lo": 9, "hi": 9}]}
    visits, about = sav(result.output, "Besøg")
    assert (visits["alger"], visits["start"][2]) == ([0, -91, 1, 1, 0, 0], time(9))
    assert (about.variable_value_labels["alger"][-91], about.missing_ranges["alger"][0]["lo"]) == (
        "kunne ikke ses",
        -91,
    )
    assert "Løbenummer" not in sav(result.output, "Fangster")[0]


@pytest.mark.skipif(not shutil.which("pspp-convert"), reason="PSPP is not installed")
def test_pspp_opens_the_sav_file(avid, tmp_path):
    folder = fd2avid.export(avid, "spss", tmp_path).output
    done = subprocess.run(
        ["pspp-convert", "--labels", "--recode", folder / "Søer.sav", tmp_path / "x.csv"], capture_output=True
    )
    assert (done.returncode, done.stderr) == (0, b"")
    row = (tmp_path / "x.csv").read_text(encoding="utf-8").splitlines()[4]
    assert row.startswith("4,Lille Tågesø,Sjælland og øerne,3.2, , ,Helt tilgroet, ,05/15/2021 13:20:00")


def test_stata_gets_values_labels_times_and_its_own_missing_codes(avid, tmp_path):
    result = fd2avid.export(avid, "stata", tmp_path)
    assert rules_of(result) == {"missing-codes-recoded", "labels-left-out"}
    lakes, labels, value_labels = dta(result.output, "Søer")
    assert (lakes["bund"], lakes["areal"]) == ([1, 2, 3, ".a", 2], [12.5, 0.75, 148, 3.2, 0.4])
    assert (lakes["fredet"][0], labels["bemærkning"]) == (datetime(1987, 5, 14), "Feltholdets bemærkning")
    assert {1: "Sand", 2: "Mudder", 3: "Sten & grus", 2147483622: "uoplyst"} in value_labels  # The last is .a.
    visits = dta(result.output, "Besøg")[0]
    assert visits["temperatur"] == [17.5, -3, ".a", 21, -0.5, 12.5]
    assert visits["aflæst"][0] == datetime(2021, 6, 7, 8, 41, 10, 250_000)
    assert dta(result.output, "Fangster")[0]["art"] == [1, 3, ".u", 2, 2]


def codes(*values):
    return {
        "notation": "int L.",
        "codes": ["L", *(f"'{code}' 'Om {code}'" for code in (1, *values))],
        "missing": ["v " + " ".join(f"'{code}'" for code in values)],
        "cells": ["1"],
    }


LONG, LAST = "æ" * 300, "9999-12-31T23:59:59.999999"


@pytest.mark.parametrize(
    ("to", "case", "found", "values"),
    [
        (
            "spss",
            {"notation": "decimal", "cells": ["0.1", "0.12345678901234567891"]},
            ["digits-lost:7 v"],
            [0.1, 0.12345678901234568],
        ),
        ("spss", {"notation": "int", "cells": ["9007199254740993"]}, ["kept-as-text:3 v"], ["9007199254740993"]),
        ("spss", {"notation": "date", "cells": ["1500-01-01"]}, ["kept-as-text:3 v"], ["1500-01-01"]),
        ("stata", {"notation": "datetime", "cells": [LAST]}, ["kept-as-text:3 v"], [LAST]),
        ("spss", codes(6, 7, 8, 9), ["missing-codes-as-range v"], [1]),
        ("spss", codes(-1, 0, 8, 9), ["missing-codes-undeclared v"], [1]),
        ("spss", {"descriptions": ["id 'Nummer'", f"v '{LONG}'"]}, ["text-shortened v"], ["x"]),
        ("spss", {"cells": [LONG * 60]}, ["text-shortened:3 v"], ["æ" * 16383]),
        ("spss", {"codes": ["L", "'1' 'Ja'"]}, ["code-list-not-exported"], ["x"]),
        ("stata", {"descriptions": ["id 'Nummer'", f"v '{LONG}'"]}, ["text-shortened v"], ["x"]),
        ("stata", {"cells": [LONG * 60, ""]}, [], [LONG * 60, ""]),
        (
            "stata",
            {"notation": "decimal L.", "codes": ["L", "'1.5' 'Halv'"], "cells": ["1.5"]},
            ["labels-left-out v"],
            [1.5],
        ),
        (
            "stata",
            {"notation": "int", "cells": ["3112991234", "A", ".a"]},
            ["missing-codes-recoded v"],
            [3112991234, ".b", ".a"],
        ),
        ("stata", codes(9) | {"cells": [""]}, ["missing-codes-recoded v"], ["."]),
        ("stata", codes("u"), ["kept-as-text v", "labels-left-out v", "missing-codes-undeclared v"], ["1"]),
    ],
)
def test_what_a_format_cannot_hold_is_a_warning(to, case, found, values, converted, tmp_path):
    avid = converted(**case)
    result = fd2avid.export(avid, to, tmp_path)
    assert summary(finding for finding in result.findings if finding.severity != "note") == found
    assert (sav if to == "spss" else dta)(result.output)[0]["v"] == values
    assert bool(fd2avid.export(avid, to, tmp_path / "strict", strict=True).output) == (not found)


@pytest.mark.parametrize(
    ("to", "names"),
    [
        ("spss", ["v_merge", "vto", "a.b", "a_b", "in", "å" * 32, "å" * 31 + "_2"]),
        ("stata", ["_merge", "to", "a_b_2", "a_b", "vin", "å" * 32, "å" * 30 + "_2"]),
    ],
)
def test_names_are_made_legal_and_stay_unique(to, names, converted, tmp_path):
    own = ["_merge", "to", "a.b", "a_b", "in", "å" * 40, "å" * 41]
    avid = converted(table='"../T"', variables=[f"{name} int" for name in own], csv=";".join(own) + "\n1;2;3;4;5;6;7\n")
    result = fd2avid.export(avid, to, tmp_path)
    assert list((sav if to == "spss" else dta)(result.output, "___T")[0]) == names
    assert rules_of(result) == {"name-changed"}


def test_a_table_that_the_library_rejects_is_refused(avid, tmp_path, monkeypatch):
    def reject(*arguments, **more):
        raise pyreadstat.ReadstatError("Too many columns")

    monkeypatch.setattr(pyreadstat, "write_dta", reject)
    result = fd2avid.export(avid, "stata", tmp_path)
    assert ("export-failed" in rules_of(result), list(tmp_path.iterdir())) == (True, [])


def test_a_missing_extra_gives_the_install_command(avid, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "pyreadstat", None)
    with pytest.raises(fd2avid.CannotRun, match=r'pip install "\.\[stats\]"'):
        fd2avid.export(avid, "spss", tmp_path)
