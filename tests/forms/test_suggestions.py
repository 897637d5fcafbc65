"""The nearest name is found with a bounded number of comparisons, wherever many names can be wrong."""

import difflib

import pytest

import fd2avid
from fd2avid.forms.suggestions import Suggestions
from tests.support.decisions import AS_TEXT, on_table, on_variable
from tests.support.packing import ARCHIVE, data_set, document, write

NAMES = [f"runde2_spm_{number}" for number in range(100)]
OTHER_WAVE = [name.replace("runde2", "runde1") for name in NAMES]
CSV = f"{';'.join(NAMES)}\n{';'.join('1' * len(NAMES))}\n"


@pytest.fixture
def compared(monkeypatch):
    """Each known name that difflib holds against an unknown one."""
    names = []
    set_seq1 = difflib.SequenceMatcher.set_seq1
    monkeypatch.setattr(difflib.SequenceMatcher, "set_seq1", lambda self, a: names.append(a) or set_seq1(self, a))
    return names


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("runde1_spm_7", "runde2_spm_7"),
        ("RUNDE2-SPM-4711", "runde2_spm_4711"),
        ("runde2_spm_4711_ny", "runde2_spm_4711"),
        ("adler", "Alder"),
        ("Hvor " + "meget " * 500 + "fisker De?", "Hvor " + "meget " * 500 + "fisker du?"),
        ("xyz", None),
    ],
    ids=lambda name: str(name)[:20],
)
def test_a_slip_is_found_among_thousands_of_names(written, meant, compared):
    long_names = ["Hvor " + "meget " * 500 + end for end in ("fisker du?", "sejler du?")]
    suggestions = Suggestions([*(f"runde2_spm_{number}" for number in range(5000)), "Alder", *long_names])
    assert suggestions.nearest(written, 0.6) == meant
    assert len(compared) < 10 and max(map(len, compared)) < 100


def test_some_name_is_the_nearest_unless_there_are_none():
    assert Suggestions(NAMES).nearest("æøå") in NAMES
    assert Suggestions([]).nearest("æøå") is None


def assert_each_is_suggested(result, compared):
    messages = [finding.message for finding in result.findings]
    for wrong, right in zip(OTHER_WAVE, NAMES, strict=True):
        assert any(f"'{wrong}'" in message and f"'{right}'" in message for message in messages)
    assert len(compared) < 10 * len(NAMES)


def test_a_study_file_for_another_wave(tmp_path, compared):
    entry = data_set(write(tmp_path / "data.csv", CSV), descriptions=dict.fromkeys(OTHER_WAVE, "Om den"))
    study = write(tmp_path / "study.toml", "\n".join([ARCHIVE, document(), entry]))
    assert_each_is_suggested(fd2avid.pack(study, tmp_path / "out"), compared)


@pytest.mark.parametrize(
    "decisions",
    [[on_variable(AS_TEXT, name) for name in OTHER_WAVE], [on_table(f"header = {OTHER_WAVE}")]],
    ids=["variables", "header"],
)
def test_decisions_for_another_wave(decisions, package, decide, compared):
    source = package(variables=[f"{name} int" for name in NAMES], key=NAMES[0], csv=CSV)
    assert_each_is_suggested(fd2avid.check(source, decisions=decide(*decisions)), compared)
