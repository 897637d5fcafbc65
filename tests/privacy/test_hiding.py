"""CPR numbers are planted everywhere, and looked for in all that each command shows or writes beside the data."""

import re

import pytest
from click.testing import CliRunner

from fd2avid.cli.commands import main
from fd2avid.findings.cpr_numbers import end_without_cpr_numbers, names_without_cpr_numbers, without_cpr_numbers
from fd2avid.findings.printable import shown
from tests.support import packing
from tests.support.cpr import DECLARED
from tests.support.decisions import entry
from tests.support.packages import replace_in

BIRTHDAYS = ("241290", "170383", "290204", "311299")
SERIALS = ("4468", "7531", "5579", "1957")
# Either half gives a person away, so a number that was cut or wrapped is found too.
ANY_PART = re.compile("|".join([*BIRTHDAYS, *(rf"(?<![0-9A-Fa-f]){serial}(?![0-9A-Fa-f])" for serial in SERIALS)]))


@pytest.fixture(params=["-", ""], ids=["with hyphen", "without"])
def numbers(request):
    return [f"{birthday}{request.param}{serial}" for birthday, serial in zip(BIRTHDAYS, SERIALS, strict=True)]


@pytest.fixture
def run(tmp_path):
    """Runs a command for the terminal and for JSON, searches all that it leaves, and gives what it printed."""

    def run_and_search(*arguments, status):
        report = tmp_path / "report.html"
        texts = []
        for more in (["--all", "--report", report], ["--json", "--lang", "da"]):
            done = CliRunner().invoke(main, list(map(str, [*arguments, *more])), catch_exceptions=False)
            assert done.exit_code == status, done.output
            beside = [*tmp_path.glob("out/*.json"), *tmp_path.glob("out/*/*.html"), *tmp_path.glob("*.html")]
            texts += [done.output, *(file.read_text(encoding="utf-8") for file in beside)]
            for draft in tmp_path.glob("draft.toml"):
                texts.append(draft.read_text(encoding="utf-8"))
                draft.unlink()
        for text in texts:
            leak = ANY_PART.search(text.replace(str(tmp_path.parent), ""))
            assert not leak, leak.string[max(leak.start() - 100, 0) : leak.end() + 100]
        return texts[0]

    return run_and_search


def sound_case(numbers, last="x"):
    """They are the key, codes, labels and a missing value, and they stand in long texts."""
    rows = [f"{number};{number};{'y' * 150} {number} {last}{'z' * 300};3\n" for number in numbers]
    return {
        "variables": ["id string", "k string $L.", "note string", "v int"],
        "csv": "id;k;note;v\n" + "".join(rows) + f"ukendt;{numbers[0]};;{numbers[1]}\n",
        "codes": ["L", *(f"'{number}' 'Ægtefælle til {number}'" for number in numbers)],
        "missing": [f"k '{numbers[3]}'"],
        "edits": [DECLARED],
    }


def replacing(numbers):
    replacements = ", ".join(f'"{number}" = ""' for number in numbers[1:3])
    return entry(f'data_set = "T"\nvariable = "v"\nreplace = {{ {replacements} }}', f"Aftalt med {numbers[0]}")


def test_a_faulty_package_gives_none_away(numbers, package, run, tmp_path):
    long_notes = [f"{'x' * length} {numbers[0]} {'y' * (length - 35)}\x01" for length in range(44, 62)]
    source = package(
        cells=long_notes,
        more=[
            {"table": "Nøgler", "key": "v", "cells": [*numbers, numbers[0]]},
            {"table": "Tal", "notation": "int", "cells": [f"nr. {numbers[1]}"]},
            {"table": "Dage", "notation": "date", "cells": numbers},
            {
                "table": "Koder",
                "notation": "string $L.",
                "codes": ["L", *[f"'{numbers[2]}' 'A'"] * 2],
                "cells": numbers,
            },
            {"table": "Hoved", "csv": f"id;{numbers[3]}\n1;2\n"},
            {"table": "Uden", "csv": f"{numbers[0]};{numbers[3]}\n1;2\n"},
            {"table": "Felter", "csv": f"id;v\n1;2;{numbers[1]}\n{numbers[2]}\n"},
        ],
    )
    assert "…" in run("check", source, "--draft-decisions", tmp_path / "draft.toml", status=1)
    run("convert", source, "-o", tmp_path / "out", status=1)
    run("batch", source.parent, "-o", tmp_path / "out", "--jobs", 1, status=1)


def test_a_package_with_decisions_gives_none_away_in_any_command(numbers, package, decide, run, tmp_path):
    source, decisions = package(**sound_case(numbers)), decide(replacing(numbers))
    out = tmp_path / "out"
    assert "…" in run("convert", source, "-o", out, "--force", "--decisions", decisions, status=0)
    avid = out / "AVID.SA.18999.1"
    assert numbers[0] in (avid / "Tables/table1/table1.xml").read_text(encoding="utf-8")
    run("validate", avid, status=0)
    for to in ("codebook", "parquet", "fd", "spss", "stata"):
        run("export", avid, "--to", to, "-o", out, "--force", status=0)

    other = package(**sound_case([*numbers[:3], numbers[3][:-1] + "0"], last="w"))
    run("convert", other, "-o", tmp_path / "other", "--force", "--decisions", decisions, "--expect", avid, status=1)
    assert "…" in run("compare", avid, tmp_path / "other", status=1)

    replace_in(avid / "Tables/table1/table1.xml", "<c4>3<", f"<c4>nr. {numbers[2]}<")
    replace_in(avid / "Tables/table1/table1.xml", f"<c1>{numbers[1]}<", f"<c1>{numbers[0]}<")
    run("validate", avid, status=1)
    run("export", avid, "--to", "parquet", "-o", out, "--force", "--strict", status=1)


@pytest.mark.parametrize(
    ("case", "status"),
    [
        ({"key": "v", "cells": ["{}", "{}"]}, 1),
        ({"notation": "int", "cells": ["3", "{}x"]}, 1),
        ({"notation": "a5", "cells": ["ja", " {} "]}, 0),
        ({"notation": "string $L.", "codes": ["L", "'a' 'A'"], "cells": ["a", "a", "a", "{}"]}, 0),
    ],
)
def test_one_alone_among_other_values_is_hidden(case, status, numbers, package, run, tmp_path):
    source = package(**case | {"cells": [cell.format(numbers[0]) for cell in case["cells"]]})
    assert "…" in run("convert", source, "-o", tmp_path / "out", "--force", status=status)


def test_a_mistake_in_a_decision_gives_none_away(numbers, package, decide, run):
    decisions = decide(entry(f'data_set = "T"\nvariable = "v"\ndates = "{numbers[0]}"'))
    run("check", package(cells=["1"]), "--decisions", decisions, status=2)


@pytest.mark.parametrize("header", ["{0};svar\n", "id;{0};{1}\n", "Udtræk for {0}\n\nid;svar\n", "id;svar\n"])
def test_pack_gives_none_away(header, numbers, run, tmp_path):
    rows = "".join(f"{number};ja;{number}\n" for number in [*numbers, numbers[0]])
    data = packing.write(tmp_path / "d.csv", header.format(*numbers) + rows)
    described = packing.data_set(data, key=["id"], descriptions={"id": "Person", "svar": "Svaret"})
    study = packing.write(tmp_path / "study.toml", packing.ARCHIVE + described + packing.document())
    run("pack", study, "-o", tmp_path / "out", status=1)
    drafted = CliRunner().invoke(main, ["pack", "--draft", str(data)], catch_exceptions=False)
    assert not ANY_PART.search(drafted.output.replace(str(tmp_path), ""))


@pytest.mark.parametrize("spelt", ["241290-4468", "241290 - 4468", "241290 – 4468", "241290\u20114468", "v241290_4468"])
def test_a_hyphen_has_many_spellings(spelt):
    assert not ANY_PART.search(without_cpr_numbers(f"Se {spelt}.", only_with_hyphen=True))


def test_no_cut_leaves_a_part_of_one():
    text = f"{'x' * 50} 2412904468 {'y' * 50}"
    cuts = [shown(text, longest) for longest in range(8, 120)] + [end_without_cpr_numbers(text, n) for n in range(99)]
    assert not any(re.search("[0-9]", cut) for cut in cuts if cut != text)


@pytest.mark.parametrize(
    "text", ["s_101012345", "måling_010120_1200", "A2412904468BCDEF0123456789ABCDEF", "1234567890"]
)
def test_names_checksums_and_other_numbers_stay(text):
    assert names_without_cpr_numbers(text) == text
