"""The page's figures against a plain-Python count, on random packages. FD2AVID_SEEDS=3000 runs for long."""

import os
import random
from collections import Counter
from fractions import Fraction

import pytest

from fd2avid.formats.codebook import figures
from tests.support import studies
from tests.support.codebooks import entries_in, page_of

SEEDS = pytest.mark.parametrize("seed", range(int(os.environ.get("FD2AVID_SEEDS", 6))))
LABELS = {"1": "Ja", "2": "Nej", "3": "Aldrig brugt", "9": "Uoplyst"}
MISSING = {"int L.": {"9"}, "int M.": {"-9"}, "%9.0f": {"A", ".a"}}


def drawer_of_numbers(rng, decimals):
    """Numbers around some centre: negative or not, close or far apart, and at times beyond a double's precision."""
    centre = rng.choice([0, 0, 1, -1]) * rng.randrange(10 ** rng.choice([1, 4, 13, 25]))
    spread = rng.choice([0, 1, 7, 13, 130, 299, 10**4, 10**7, 10**14, 10**22])

    def draw(rng):
        number = centre + rng.randint(-spread, spread) // rng.choice([1, 1, 1000])
        digits = f"{abs(number):0{decimals + 1}}"
        return "-" * (number < 0) + (f"{digits[:-decimals]}.{digits[-decimals:]}" if decimals else digits)

    return draw


def random_column(rng, row_count):
    """A notation, and values as the AVID must have them."""
    integer = drawer_of_numbers(rng, 0)
    drawers = {
        "int": integer,
        "decimal": drawer_of_numbers(rng, rng.choice([1, 2, 18, 19, 30])),
        "int L.": lambda rng: rng.choice("1129"),
        "int M.": lambda rng: rng.choice(["-9", integer(rng), integer(rng)]),
        "%9.0f": lambda rng: rng.choice(["A", ".a", integer(rng), integer(rng)]),
        "date": lambda rng: studies.day(rng)[1],
        "time": lambda rng: studies.clock(rng)[1],
        "datetime": lambda rng: studies.stamp(rng)[1],
        "string": lambda rng: "¤" + studies.text(rng, "abæø😀<&")[1],
    }
    notation = rng.choice(list(drawers))
    present = rng.choice([0, 0.5, 0.9, 0.9, 1, 1])
    return notation, [drawers[notation](rng) if rng.random() < present else "" for _ in range(row_count)]


def case_of(columns):
    rows = zip(*(values for _, values in columns.values()), strict=True)
    user_codes = {"int L.": "'9'", "int M.": "'-9'"}
    return {
        "system": "SAS",
        "variables": ["id int", *(f"{name} {notation}" for name, (notation, _) in columns.items())],
        "codes": ["L", *(f"'{code}' '{label}'" for code, label in LABELS.items()), "M", "'-9' 'Ikke målt'"],
        "missing": [f"{name} {user_codes[kind]}" for name, (kind, _) in columns.items() if kind in user_codes],
        "csv": ";".join(["id", *columns]) + "\n" + "".join(f"{n};{';'.join(row)}\n" for n, row in enumerate(rows)),
    }


def in_small_blocks(rng):
    """Takes the place of `large_blocks`, so that a few rows are added up as a long table's are."""

    def cut(blocks):
        for block in blocks:
            size = rng.randint(block.row_count // 4 + 1, block.row_count)
            for row in range(0, block.row_count, size):
                texts = block.texts.slice(row * block.width, size * block.width)
                yield type(block)(texts, block.lines.slice(row, size), block.width)

    return cut


def check_numbers(entry, valid):
    values = list(map(Fraction, valid))
    assert (Fraction(entry.figures["Least"]), Fraction(entry.figures["Greatest"])) == (min(values), max(values))
    decimals = max(2, len(entry.figures["Mean"].partition(".")[2]))
    assert abs(Fraction(entry.figures["Mean"]) - sum(values) / len(values)) <= Fraction(1, 2 * 10**decimals)
    assert bool(entry.bars) == (len(set(values)) > 1) and len(entry.bars) <= 13
    for title, count in entry.bars:
        low, _, high = title.partition(" to under ")
        low, high = Fraction(low), Fraction(high or int(low) + 1)
        assert int(count) == sum(low <= value < high for value in values), title
    assert not entry.bars or sum(int(count) for _, count in entry.bars) == len(values)


def check_entry(entry, notation, cells):
    missing = [cell for cell in cells if cell in MISSING.get(notation, ())]
    valid = [cell for cell in cells if cell and cell not in missing]
    counts = [int(entry.figures[name]) for name in ("Valid", "Empty (NULL)", "Coded as missing")]
    assert counts == [len(valid), cells.count(""), len(missing)]
    for code, _, count, share in entry.codes:
        assert int(count) == (Counter(cells)[code] if code else len(valid))
        assert abs(Fraction(share.strip("%")) - Fraction(100 * int(count), len(cells))) <= Fraction(1, 20)
    if notation == "int L.":
        assert [code for code, *_ in entry.codes] == list(LABELS)
    elif not valid:
        assert len(entry.figures) == len(counts)
    elif notation == "string" or "may be CPR numbers" in entry.text:
        assert notation == "string" or any(len(cell.partition(".")[0]) in (9, 10) for cell in valid)
        lengths = sorted({min(map(len, valid)), max(map(len, valid))})
        assert entry.figures["Length"].split()[0] == "–".join(map(str, lengths))
    elif notation in ("date", "time", "datetime"):
        assert [entry.figures[end].replace(" ", "T") for end in ("First", "Last")] == [min(valid), max(valid)]
    else:
        check_numbers(entry, valid)


@SEEDS
def test_every_figure_is_that_of_a_plain_count(seed, converted, tmp_path, monkeypatch):
    rng = random.Random(seed)
    row_count = rng.choice([1, 3, 40, 400])
    columns = {f"v{number}": random_column(rng, row_count) for number in range(20)}
    monkeypatch.setattr("fd2avid.formats.codebook.counting.large_blocks", in_small_blocks(rng))
    monkeypatch.setattr(figures, "_MAX_PARTS", 2)
    monkeypatch.setattr(figures, "_MAX_STEPS", 100)
    page = page_of(converted(**case_of(columns)), tmp_path)
    entries = entries_in(page)
    for name, (notation, cells) in columns.items():
        check_entry(entries[name], notation, cells)
    assert "¤" not in page
