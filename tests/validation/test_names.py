"""Names that are the same in SQL or on a Mac, although they are spelt otherwise."""

import shutil
import unicodedata

import pytest

import fd2avid
from tests.support.avids import ARCHIVE, FILES, INDEX, found, move, relist, rules_broken
from tests.support.packages import replace_in


def decomposed(name):
    return unicodedata.normalize("NFD", name)


@pytest.mark.parametrize(
    ("first", "second", "is_one_name"),
    [('"a"', '"A"', False), ("a", '"a"', False), ("a", "A", True), ("a", '"A"', True), ("å", decomposed("å"), True)],
)
def test_names_are_compared_as_sql_does(first, second, is_one_name, avid):
    replace_in(avid / INDEX, "<name>navn<", f"<name>{first}<")
    replace_in(avid / INDEX, "<name>areal<", f"<name>{second}<")
    assert rules_broken(avid) == ({"repeated-name"} if is_one_name else set())


@pytest.fixture
def from_aarhus(converted):
    """AVID.ÅSA.18999 on two media."""
    avid = converted(more=[{"table": "U"}], edits=[{"file": ARCHIVE, "old": "AVID.SA", "new": "AVID.ÅSA"}])
    move(avid / "Tables/table2", avid.with_suffix(".2") / "Tables/table2")
    relist(avid)
    return avid


@pytest.mark.parametrize("renamed", [[".1"], [".2"], [".1", ".2"]])
def test_media_that_a_mac_has_renamed_are_the_same_media(renamed, from_aarhus, tmp_path):
    original = shutil.copytree(from_aarhus.parent, tmp_path / "original")
    for suffix in renamed:
        medium = from_aarhus.with_suffix(suffix)
        medium.rename(medium.with_name(decomposed(medium.name)))
    for medium in from_aarhus.parent.glob("*.[12]"):
        assert found(medium) == {"tables-on-media"}
        assert fd2avid.compare(original, medium, exact=True).ok


def test_one_medium_in_both_spellings_is_one_too_many(from_aarhus):
    twin = from_aarhus.with_name(decomposed(from_aarhus.with_suffix(".2").name))
    if twin.exists():
        pytest.skip("this file system takes the two spellings for one")
    (twin / "Tables").mkdir(parents=True)
    assert "repeated-medium" in found(from_aarhus)


def test_a_decomposed_name_inside_an_index_is_named_as_the_cause(from_aarhus):
    replace_in(from_aarhus / FILES, "ÅSA", decomposed("ÅSA"))
    assert found(from_aarhus) == {"decomposed-name", "schema-violation", "tables-on-media"}
    replace_in(from_aarhus / ARCHIVE, "ÅSA", decomposed("ÅSA"))
    assert rules_broken(from_aarhus) == {"decomposed-name", "schema-violation"}


def test_a_key_that_spells_its_column_otherwise_is_told_why_it_is_unknown(converted):
    avid = converted(variables=["år int"], key="år", csv="år\n2020\n")
    replace_in(avid / INDEX, "<column>år<", f"<column>{decomposed('år')}<")
    assert rules_broken(avid) == {"unknown-key-column", "decomposed-name"}
