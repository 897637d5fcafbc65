"""Seeded random tests of `pack`. FD2AVID_SEEDS=2000 runs them for long, as a fuzzer."""

import os
import random
import re
from decimal import Decimal

import pytest

import fd2avid
from fd2avid.order import sql
from tests.support import audit
from tests.support.packing import ARCHIVE
from tests.support.surveys import as_case, survey

SEEDS = pytest.mark.parametrize("seed", range(int(os.environ.get("FD2AVID_SEEDS", 5))))
# The warnings of an export that excuse a difference in a variable's values, and in its labels.
ON_VALUES = {"digits-lost", "missing-codes-recoded", "text-shortened", "trailing-spaces-lost"}
ON_LABELS = ON_VALUES | {"labels-left-out", "too-many-labels", "code-list-not-exported", "code-labelled-twice"}


@SEEDS
@pytest.mark.parametrize(("to", "suffix"), [("spss", "sav"), ("stata", "dta")])
def test_an_export_that_is_packed_and_converted_has_the_same_values_and_labels(
    seed, to, suffix, converted, pack_data, tmp_path
):
    questions = survey(seed)
    export = fd2avid.export(converted(**as_case(questions)), to, tmp_path / "export")
    packed = pack_data(export.output / f"T.{suffix}")
    assert packed.result.ok, packed.result.findings
    tables = audit.read(fd2avid.convert(packed.result.output, tmp_path / "again", strict=True, verify=True).output)
    table = tables["T"]
    for number, question in enumerate(questions):
        warned = {each.rule for each in export.findings if sql.bare(each.variable or "") == question.name}
        name = sql.bare(table["columns"][number])
        if not warned & ON_VALUES:
            values = [row[number] for row in table["rows"]]
            assert [meaning(value, question) for value in values] == [meaning(v, question) for v in question.values]
        if not warned & ON_LABELS:
            labels = {code: label for code, label in packed.codes(name).items() if label != "Ingen kodebeskrivelse"}
            assert by_meaning(labels, question) == by_meaning(question.labels, question)
            in_the_avid = {row[1] for other in tables.values() if other is not table for row in other["rows"]}
            assert set(labels.values()) <= in_the_avid
        if "text-shortened" not in warned:
            assert table["descriptions"][number].startswith(question.description)


def meaning(text, question):
    """2.50 is 2.5, and SAS's special code A is Stata's .a."""
    if text is None or question.notation not in ("int", "decimal"):
        return text
    return text.lower()[-1] if re.fullmatch(r"[A-Z]|\.[a-z]", text) else Decimal(text)


def by_meaning(labels, question):
    return {meaning(code, question): label for code, label in labels.items()}


@SEEDS
def test_a_mangled_csv_file_or_study_file_gives_a_sound_package_or_a_finding(seed, pack, pack_csv, small_data_set):
    rng = random.Random(seed)

    def mangled(text, pieces):
        characters = list(text)
        for _ in range(rng.randint(1, 4)):
            characters[rng.randrange(len(characters))] = rng.choice(pieces)
        return "".join(characters)

    content = 'nr;dag;vægt;ord\n1;2020-01-02;2,5;"a;b"\n2;2021-03-04;-1,25;c\n3;;1e+05;NA\n'
    for packed in (
        pack_csv(mangled(content, [*';,"\n\r .0-\t\x00\ufeffæ', ""]), key=["nr"]),
        pack(archive=mangled(ARCHIVE + small_data_set, [*'[]{}"=.,\n\\#1', "", "[]", '""'])),
    ):
        assert packed.result.ok or packed.result.findings[0].text("da")
