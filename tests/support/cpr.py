"""Made-up CPR numbers, and numbers of other kinds that look somewhat like them."""

from datetime import date, datetime, timedelta

WEIGHTS = (4, 3, 2, 7, 6, 5, 4, 3, 2, 1)
NUMBERS = ["010101-3333", "241290-4444", "290204-5555", "311299-1111"]
DECLARED = {"file": "Indices/archiveIndex.xml", "old": "<cprNum>false", "new": "<cprNum>true"}


def holds_modulus_11(digits):
    return sum(int(digit) * weight for digit, weight in zip(digits, WEIGHTS, strict=True)) % 11 == 0


def with_check_digit(rng, start):
    """Ten digits that begin with `start`."""
    while not holds_modulus_11(digits := start + "".join(rng.choices("0123456789", k=10 - len(start)))):
        pass
    return digits


def birthday(rng, first=date(1920, 1, 1), days=36_500):
    return f"{first + timedelta(rng.randrange(days)):%d%m%y}"


def cpr_number(rng):
    """Without a hyphen, and with no regard to modulus 11."""
    return f"{birthday(rng)}{rng.randint(1, 9999):04}"


def moment(rng, first_year, years):
    return datetime(first_year, 1, 1) + timedelta(minutes=rng.randrange(years * 525_600))
