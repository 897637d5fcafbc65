"""What every format that `pack` reads must have. A new one needs a line in `SAMPLES`, and a place in the docs."""

import re
import subprocess
import sys
import tomllib

import pandas as pd
import pyreadstat
import pytest

from fd2avid.formats.data_file import InputFormat
from fd2avid.formats.input_formats import FORMAT_KEYS, FORMATS_BY_SUFFIX, INPUT_FORMATS
from fd2avid.formats.statistics.input_format import StatisticsInput
from fd2avid.model.kinds import Kind
from fd2avid.order.notations import NEUTRAL, read_notation
from fd2avid.verbs.pack_draft import draft_study
from tests.support.packages import ROOT
from tests.support.packing import data_set, document, write
from tests.support.r_files import data_frame, texts, write_r
from tests.support.statistics_files import write_sas
from tests.support.xls_files import write_xls

ANSWERS = pd.DataFrame({"svar": ["ja", "nej"]})
ANSWERS_IN_R = data_frame({"svar": texts("ja", "nej")}, rows=2)
SAMPLES = {
    ".sav": lambda file: pyreadstat.write_sav(ANSWERS, file),
    ".zsav": lambda file: pyreadstat.write_sav(ANSWERS, file, compress=True),
    ".por": lambda file: pyreadstat.write_por(ANSWERS, file),
    ".dta": lambda file: pyreadstat.write_dta(ANSWERS, file),
    ".sas7bdat": lambda file: write_sas(file, [b"ja", b"nej"], width=8),
    ".xpt": lambda file: pyreadstat.write_xport(ANSWERS, file),
    ".rds": lambda file: write_r(file, ANSWERS_IN_R),
    ".rdata": lambda file: write_r(file, {"svar": ANSWERS_IN_R}),
    ".rda": lambda file: write_r(file, {"svar": ANSWERS_IN_R}),
    ".xlsx": lambda file: ANSWERS.to_excel(file, index=False),
    ".xls": lambda file: write_xls(file, {"Ark1": [["svar"], ["ja"], ["nej"]]}),
    **dict.fromkeys([".csv", ".tsv", ".txt"], lambda file: write(file, "svar\nja\nnej\n")),
}
"""For each suffix, a function that saves `ANSWERS` in a file."""

each_format = pytest.mark.parametrize("input_format", INPUT_FORMATS, ids=lambda each: type(each).__name__)


@each_format
def test_a_format_has_all_its_parts(input_format):
    for base in (InputFormat, StatisticsInput):
        if isinstance(input_format, base):
            assert [name for name in base.__annotations__ if not hasattr(input_format, name)] == []
    assert input_format.suffixes and input_format.system
    for suffix in input_format.suffixes:
        assert re.fullmatch(r"\.[a-z0-9]+", suffix) and FORMATS_BY_SUFFIX[suffix] is input_format
    assert bool(input_format.selector) == (type(input_format).selections_in is not InputFormat.selections_in)
    assert input_format.catalog_suffix or not input_format.catalog_question


@each_format
def test_a_format_has_its_programs_notation_of_each_type(input_format):
    program = next(each for each in INPUT_FORMATS if each.system == input_format.system)
    assert input_format.notations == program.notations
    assert input_format.notation_with_fraction == program.notation_with_fraction
    templates = [(kind, input_format.notations[kind]) for kind in NEUTRAL]
    for kind, template in [*templates, (Kind.TIMESTAMP, input_format.notation_with_fraction)]:
        notation = read_notation(template.format(w=22, n=21, d=2, s="ss"))
        assert (notation.kind, notation.departure) == (kind, None)


@pytest.mark.parametrize("suffix", FORMATS_BY_SUFFIX)
def test_a_sample_of_each_format_is_drafted_and_packed(suffix, pack, tmp_path):
    file = tmp_path / f"data{suffix}"
    SAMPLES[suffix](file)
    draft = draft_study([file], "en")
    (drafted,) = tomllib.loads(draft.text)["data_set"]
    (name,) = drafted["descriptions"]
    assert (draft.errors, drafted["file"], name.lower()) == ((), str(file), "svar")
    packed = pack(document(), data_set(file))
    assert packed.columns == {name: ["ja", "nej"]}
    assert packed.metadata().system == FORMATS_BY_SUFFIX[suffix].system


def test_the_reference_names_each_suffix_and_each_key():
    page = (ROOT / "docs/pack-reference.md").read_text(encoding="utf-8")
    catalog_suffixes = {each.catalog_suffix for each in INPUT_FORMATS if each.catalog_suffix}
    assert {*FORMATS_BY_SUFFIX, *catalog_suffixes} - set(re.findall(r"\.[a-z0-9]+", page.lower())) == set()
    assert [key for key in FORMAT_KEYS if f"`{key}`" not in page] == []


def test_no_library_of_the_extra_is_loaded_until_a_file_needs_it(tmp_path):
    script = (
        "import pathlib, sys; from fd2avid.verbs.pack_draft import draft_study; "
        "assert not draft_study([pathlib.Path(sys.argv[1])], 'en').errors; print(*sys.modules)"
    )
    file = SAMPLES[".csv"](tmp_path / "data.csv")
    loaded = subprocess.run([sys.executable, "-c", script, file], check=True, capture_output=True, text=True).stdout
    assert {"numpy", "pyreadstat", "rdata"}.isdisjoint(loaded.split())
