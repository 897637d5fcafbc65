"""Seeded samples of each kind of number. FD2AVID_SEEDS=2000 runs them for long."""

import os
import random
from datetime import date

import pytest

from fd2avid.findings.cpr_numbers import without_cpr_numbers
from fd2avid.privacy.recognition import are_cpr_numbers, may_be_cpr_numbers
from tests.support.cpr import birthday, cpr_number, moment, with_check_digit

SEEDS = range(int(os.environ.get("FD2AVID_SEEDS", 5)))
CPR_NUMBERS = {
    "without a check digit": cpr_number,
    "as integers": lambda rng: str(int(cpr_number(rng))),
    "as decimals": lambda rng: f"{int(cpr_number(rng))}.00",
    "of children": lambda rng: f"{birthday(rng, date(2008, 1, 1), 4000)}{rng.randint(4000, 9999)}",
    "of one day, with a hyphen": lambda rng: f"150390-{rng.randint(1, 9999):04}",
    "of those born on the 15th": lambda rng: with_check_digit(rng, f"15{rng.randint(1, 12):02}90"),
    "of those born in 1920": lambda rng: with_check_digit(rng, f"{birthday(rng, date(1920, 1, 1), 360)}1"),
    "of those born in 2020": lambda rng: f"{birthday(rng, date(2020, 1, 1), 360)}{rng.randint(4000, 9999)}",
    "with some mistyped": lambda rng: cpr_number(rng) if rng.random() < 0.9 else str(rng.randrange(10**9, 10**10)),
}
OTHER_NUMBERS = {
    "Unix times that all fit": lambda rng: str(rng.randrange(1_501_000_000, 1_512_999_999)),
    "Unix times of many years": lambda rng: str(rng.randrange(10**9, 18 * 10**8)),
    "phone numbers": lambda rng: f"45{rng.randrange(2 * 10**7, 10**8)}",
    "accounts in one bank": lambda rng: with_check_digit(rng, "1205"),
    "P numbers": lambda rng: with_check_digit(rng, f"100{rng.randint(0, 6)}"),
    "serial IDs": lambda rng: str(1_101_010_000 + rng.randrange(5000)),
    "IDs that count for each site": lambda rng: f"{rng.randint(10, 25)}01{rng.randint(1, 300):06}",
    "yyyymmddhh": lambda rng: f"{moment(rng, 2001, 12):%Y%m%d%H}",
    "yymmddhhmm": lambda rng: f"{moment(rng, 2011, 12):%y%m%d%H%M}",
    "ddmmyyhhmm": lambda rng: f"{moment(rng, 2011, 12):%d%m%y%H%M}",
    "ddmmyyyyhh": lambda rng: f"{moment(rng, 2011, 12):%d%m%Y%H}",
    "ten random digits": lambda rng: str(rng.randrange(10**9, 10**10)),
    "nine random digits": lambda rng: str(rng.randrange(10**8, 10**9)),
    "round amounts": lambda rng: f"{birthday(rng)}0000",
}


def samples(draw):
    for seed in SEEDS:
        rng = random.Random(seed)
        yield list({draw(rng) for _ in range(rng.choice([40, 200]))})


@pytest.mark.parametrize("kind", CPR_NUMBERS)
def test_cpr_numbers_are_recognised(kind):
    assert all(are_cpr_numbers(sample) and may_be_cpr_numbers(sample) for sample in samples(CPR_NUMBERS[kind]))


@pytest.mark.parametrize("kind", OTHER_NUMBERS)
def test_numbers_of_other_kinds_are_not(kind):
    assert not any(map(are_cpr_numbers, samples(OTHER_NUMBERS[kind])))


@pytest.mark.parametrize("sample", [["010101-3333"], ["101013333", "2412904444"], ["2412904444", "9999999999"]])
def test_one_or_two_that_fit_may_be_but_give_no_warning(sample):
    assert may_be_cpr_numbers(sample) and not are_cpr_numbers(sample)


def test_only_a_whole_number_with_a_day_of_the_calendar_is_taken_out_of_a_text():
    text = "Se 241290-4444;101013333, ikke 290201-5555 eller 24129044445"
    assert without_cpr_numbers(text) == "Se …;…, ikke 290201-5555 eller 24129044445"
