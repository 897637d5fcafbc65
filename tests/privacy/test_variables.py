import json
import random
import re

import pytest

import fd2avid
from tests.support.cpr import DECLARED, NUMBERS, cpr_number
from tests.support.decisions import entry
from tests.support.packages import rules_of, summary

RULE = "undeclared-cpr-numbers"
DIGITS = [number.replace("-", "") for number in NUMBERS]
ANY_OF_THEM = re.compile("|".join(f"{int(number[:6])}-?{number[7:10]}" for number in NUMBERS))


def quotes_any(result):
    return bool(ANY_OF_THEM.search(json.dumps([finding.to_json() for finding in result.findings])))


@pytest.mark.parametrize(
    "case",
    [
        {"cells": NUMBERS},
        {"cells": [*DIGITS, "", "ukendt", "9999999999", *["0000000000"] * 20]},
        {"notation": "int", "cells": [digits.lstrip("0") for digits in DIGITS]},
        {"notation": "f13.2", "cells": [digits.lstrip("0") + ",00" for digits in DIGITS]},
        {"notation": "string $L.", "cells": NUMBERS, "codes": ["L", *(f"'{number}' 'Navn'" for number in NUMBERS)]},
    ],
)
def test_numbers_that_the_archive_index_denies_are_one_warning(package, case):
    result = fd2avid.check(package(**case))
    assert summary(result.findings) == [f"{RULE} v"]
    assert "cprNum" in result.findings[0].message and not quotes_any(result)


def test_numbers_that_are_declared_give_no_warning(package):
    assert not fd2avid.check(package(cells=NUMBERS, edits=[DECLARED])).findings


def test_sorted_numbers_are_found_after_many_blocks_without_any(package):
    rng = random.Random(1)
    cells = [""] * 250_000 + sorted(cpr_number(rng) for _ in range(20_000))
    assert rules_of(fd2avid.check(package(cells=cells))) == {RULE}


@pytest.mark.parametrize("edits", [[], [DECLARED]])
@pytest.mark.parametrize(
    ("rule", "case"),
    [
        ("leading-zeros", {"notation": "int", "cells": DIGITS}),
        ("repeated-key", {"key": "v", "cells": [*NUMBERS, NUMBERS[1]]}),
        ("invalid-integer", {"notation": "int", "cells": [*NUMBERS, "241290-444"]}),
        ("undescribed-codes", {"notation": "string $L.", "codes": ["L", "'x' 'Ingen'"], "cells": DIGITS}),
        ("day-number", {"cells": DIGITS, "more": [{"table": "U", "notation": "date", "cells": DIGITS[1:2]}]}),
        ("day-number", {"notation": "date", "cells": DIGITS}),
        ("undoubled-quote", {"cells": [f'"{DIGITS[1]}"x']}),
        ("forbidden-character", {"cells": [f"{DIGITS[1]}\x01"]}),
        ("invalid-date", {"notation": "date", "cells": [number.replace("-", " ") for number in NUMBERS[1:]]}),
        ("no-header", {"csv": f"1;{NUMBERS[1]}\n"}),
        ("no-header", {"csv": f"1;{DIGITS[1]}\n"}),
    ],
)
def test_no_other_finding_quotes_them(package, tmp_path, rule, case, edits):
    result = fd2avid.check(package(**case, edits=edits), draft_decisions=tmp_path / "draft.toml")
    assert rule in rules_of(result) and not quotes_any(result)
    assert not ANY_OF_THEM.search(result.draft.read_text(encoding="utf-8"))


def test_a_word_among_them_is_still_quoted(package):
    result = fd2avid.check(package(notation="int", cells=[*DIGITS, "ukendt"]))
    assert "'ukendt'" in result.findings[0].message


def test_the_receipt_of_a_batch_has_the_warning_and_no_number(package, tmp_path):
    result = fd2avid.batch(package(notation="int", cells=DIGITS).parent, tmp_path, jobs=1).packages[0].result
    receipt = result.receipt.read_text(encoding="utf-8")
    assert RULE in receipt and not ANY_OF_THEM.search(receipt)


def test_the_drafted_decision_settles_it(package, decide, tmp_path):
    source = package(cells=NUMBERS)
    result = fd2avid.check(source, draft_decisions=tmp_path / "draft.toml")
    assert result.findings[0].settled_by == "archive"
    assert "# archive = { cprNum = true }\n" in result.draft.read_text(encoding="utf-8")
    assert fd2avid.check(source, decisions=decide(entry("archive = { cprNum = true }")), strict=True).ok


def test_validate_warns_too(converted):
    assert rules_of(fd2avid.validate(converted(cells=NUMBERS))) == {RULE}
    assert rules_of(fd2avid.validate(converted(cells=NUMBERS, edits=[DECLARED]))) == set()


def test_amounts_in_one_variable_do_not_hide_the_numbers_in_the_next(package):
    rows = "".join(f"{row};{100_000 + row},25;{NUMBERS[row % 4]}\n" for row in range(2000))
    source = package(variables=["id int", "løn decimal", "v string"], csv="id;løn;v\n" + rows)
    assert summary(fd2avid.check(source).findings) == [f"{RULE} v"]


def test_the_numbers_are_found_among_a_surveys_coded_answers(package):
    answers = [f"q{number}" for number in range(12)]
    source = package(
        variables=[*(f"{name} f1 L." for name in answers), "v string"],
        codes=["L", "'1' 'Ja'"],
        csv=";".join([*answers, "v"]) + "\n" + "".join("1;" * len(answers) + f"{number}\n" for number in NUMBERS),
    )
    assert summary(fd2avid.check(source).findings) == [f"{RULE} v"]
