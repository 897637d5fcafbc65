"""Seeded damage to a table's data, with fileIndex.xml made true again, so that no MD5 gives it away."""

import os
import random
import re
import shutil

import pytest
from lxml import etree

import fd2avid
from tests.support import audit, studies
from tests.support.avids import SCHEMA, TABLE, put, relist, rules_broken

SEEDS = pytest.mark.parametrize("seed", range(int(os.environ.get("FD2AVID_SEEDS", 40))))
VARIABLES = [
    "id int",
    "antal int",
    "andel decimal",
    "dato date",
    "tid time",
    "set datetime",
    "svar int s.",
    "ord string",
]

# The rule that must be broken, the cell, and what may take that cell's place.
DAMAGE = [
    ("wrong-type", "c2", ["<c2>1.5</c2>", "<c2>x</c2>", "<c2>1e3</c2>"]),
    ("wrong-type", "c3", ["<c3>1,5</c3>", "<c3>.</c3>"]),
    ("wrong-type", "c4", ["<c4>2019-02-29</c4>", "<c4>15-11-2019</c4>"]),
    ("wrong-type", "c5", ["<c5>25:00:00</c5>", "<c5>8:10:23</c5>"]),
    ("wrong-type", "c6", ["<c6>2019-11-15 08:10:23</c6>", "<c6>2019-11-15</c6>"]),
    ("null-not-allowed", "c2", ['<c2 xsi:nil="true" />']),
    ("value-too-long", "c8", [f"<c8>{'å' * 5000}</c8>"]),
    ("padded-value", "c8", ["<c8> a</c8>", "<c8>a </c8>"]),
    ("forbidden-character", "c8", ["<c8>\ue000</c8>", "<c8>&#xE000;</c8>"]),
    ("cdata", "c8", ["<c8><![CDATA[a]]></c8>"]),
    ("repeated-key", "c1", ["<c1>0</c1>"]),
    ("orphan", "c7", ["<c7>3</c7>", "<c7>-1</c7>"]),
    ("row-structure", "c3", ["", "<c3>1</c3><c3>1</c3>", "<c9>1</c9>"]),
    ("row-count", "row", [""]),
    ("malformed-table", "c8", ["<c8>a & b</c8>", "<c8>a</c7>", "<c8>\x01</c8>"]),
]


@pytest.fixture
def sound(converted, seed):
    """An AVID whose table is small enough for libxml2, or so large that polars splits it. It may lack its schema."""
    rng = random.Random(seed)
    rows = [
        f"{n};{n % 9};{n}.25;2019-11-15;08:10:23;2019-11-15T08:10:23;{n % 2 + 1};æble {n}\n"
        for n in range(rng.choice([5, 200]))
    ]
    header = ";".join(variable.split()[0] for variable in VARIABLES)
    avid = converted(variables=VARIABLES, codes=["s", "'1' 'Ja'", "'2' 'Nej'"], csv=f"{header}\n{''.join(rows)}")
    if rng.random() < 0.5:
        (avid / SCHEMA).unlink()
    assert rules_broken(avid) == set()
    return avid


@SEEDS
def test_random_damage_to_an_avid_is_always_noticed(seed, sound):
    rng = random.Random(seed)
    rule, tag, replacements = DAMAGE[seed % len(DAMAGE)]
    text = (sound / TABLE).read_bytes().decode()
    _, *in_later_rows = re.finditer(f"<{tag}>.*?</{tag}>", text, re.DOTALL)
    start, end = rng.choice(in_later_rows).span()
    put(sound / TABLE, text[:start] + rng.choice(replacements) + text[end:])
    assert rule in rules_broken(sound)


@SEEDS
def test_damaged_bytes_pass_only_if_a_second_reader_finds_the_table_sound(seed, sound, tmp_path):
    intact = shutil.copytree(sound, tmp_path / sound.name)
    put(sound / TABLE, studies.damaged((sound / TABLE).read_bytes(), random.Random(seed)))
    relist(sound)
    try:
        tables = audit.read(sound)
        faults = [*audit.cell_faults("T", tables["T"]), *audit.key_faults("T", tables["T"], tables)]
        has_the_same_rows = tables["T"]["rows"] == audit.read(intact)["T"]["rows"]
    except (etree.XMLSyntaxError, IndexError) as error:
        faults, has_the_same_rows = [error], False
    assert not (faults and fd2avid.validate(sound).ok), faults
    assert has_the_same_rows or not fd2avid.compare(intact, sound).ok
