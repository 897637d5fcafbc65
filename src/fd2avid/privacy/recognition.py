"""Whether a column holds CPR numbers, judged by a sample of its distinct numbers of nine or ten digits.

One value proves nothing, since many numbers start with what could be a date. So do all Unix times from the autumn of
2017, and all hours such as 2011031514. But those start alike, and birthdays do not.
"""

from collections.abc import Iterable, Sequence
from math import comb, prod
from typing import NamedTuple

from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.cpr_numbers import CprNumber, read_cpr_number
from fd2avid.order.index_files import IndexFile
from fd2avid.order.xmlfiles import is_false, text
from fd2avid.privacy.samples import CprSamples

FLAG = "cprNum"
"""The element of `archiveIndex.xml` that says whether the data has CPR numbers."""
_FEWEST = 3
_SIGNIFICANCE_LEVEL = 0.002
_CHANCE_WITH_TEN_DIGITS = 0.04
"""The chance that a random ten-digit number starts with a valid ddmmyy."""
_CHANCE_WITH_NINE_DIGITS = 0.12
_CHANCE_OF_MODULUS_11 = 1 / 11
_START_OF_P_NUMBERS = 10
"""How the older numbers of production units start. They have the same check digit as CPR numbers."""
_ENOUGH_DAYS = 6
_ENOUGH_FOR_A_PATTERN = 20
"""How many numbers it takes to trust another reading of them. Fewer CPR numbers may all fit one by chance."""


class CprVariable(NamedTuple):
    """A variable or a column whose values look like CPR numbers."""

    file: str
    name: str


def cpr_variables_in(samples: CprSamples, file: str, names: Sequence[str]) -> list[CprVariable]:
    """The variables whose samples are of CPR numbers. `names` are those of all the file's variables."""
    by_column = samples.by_column()
    return [CprVariable(file, names[number]) for number, sample in by_column.items() if are_cpr_numbers(sample)]


def report_if_denied(variables: Iterable[CprVariable], archive_index: IndexFile | None, findings: Findings) -> None:
    """Warn of each variable, if `archiveIndex.xml` says that the data has no CPR numbers.

    A flag that is missing or unreadable denies nothing, and has an error of its own.
    """
    if archive_index and is_false(text(archive_index.root, FLAG)):
        for variable in variables:
            findings.add(rules.UNDECLARED_CPR_NUMBERS, variable.file, variable=variable.name)


def are_cpr_numbers(sample: Sequence[str]) -> bool:
    """Whether the sample is of CPR numbers, surely enough for a warning."""
    numbers = _numbers_that_fit(sample)
    if _are_most_by_no_chance([_chance_of(number) for number in numbers], among=len(sample)):
        return _most_have_a_hyphen(numbers) or _have_check_digits(numbers) or _start_as_birthdays(numbers)
    return False


def may_be_cpr_numbers(sample: Sequence[str]) -> bool:
    """Whether the sample could be of CPR numbers: wherever `are_cpr_numbers`, and also for one value that fits."""
    return bool(sample) and 2 * len(_numbers_that_fit(sample)) >= len(sample)


def _numbers_that_fit(sample: Sequence[str]) -> list[CprNumber]:
    return list(filter(None, map(read_cpr_number, sample)))


def _chance_of(number: CprNumber) -> float:
    return _CHANCE_WITH_NINE_DIGITS if number.has_lost_its_zero else _CHANCE_WITH_TEN_DIGITS


def _are_most_by_no_chance(chances: Sequence[float], among: int) -> bool:
    """Whether most of `among` values show some sign, and too many for it to be chance.

    `chances` has, for each value that shows the sign, the chance that any number would.
    """
    count = len(chances)
    return count >= _FEWEST and 2 * count >= among and comb(among, count) * prod(chances) < _SIGNIFICANCE_LEVEL


def _most_have_a_hyphen(numbers: Sequence[CprNumber]) -> bool:
    return 2 * sum(number.has_hyphen for number in numbers) >= len(numbers)


def _have_check_digits(numbers: Sequence[CprNumber]) -> bool:
    """Whether most pass modulus 11, which finds a cohort that was born on a few days.

    A bank's accounts have check digits too, but start alike.
    """
    birthdays = {(number.day, number.month) for number in numbers}
    if len(birthdays) < _FEWEST or all(number.day == _START_OF_P_NUMBERS for number in numbers):
        return False
    chances = [_CHANCE_OF_MODULUS_11 for number in numbers if number.holds_modulus_11]
    return _are_most_by_no_chance(chances, among=len(numbers))


def _start_as_birthdays(numbers: Sequence[CprNumber]) -> bool:
    days = {number.day for number in numbers}
    days_needed = min(max(_FEWEST, len(numbers) // 4), _ENOUGH_DAYS)
    if len(days) < days_needed:
        return False
    if len(numbers) < _ENOUGH_FOR_A_PATTERN:
        return True
    other_readings = (_have_the_year_first, _have_the_year_in_full, _end_in_a_time, _end_in_a_counter)
    return not any(fits(numbers) for fits in other_readings)


def _have_the_year_first(numbers: Sequence[CprNumber]) -> bool:
    """Whether the numbers fit yymmdd: every "year" could be a day, and the "days" are a run of recent years."""
    days = [number.day for number in numbers]
    return min(days) >= 10 and all(1 <= number.year <= 31 for number in numbers)


def _have_the_year_in_full(numbers: Sequence[CprNumber]) -> bool:
    """Whether the numbers fit ddmmyyyyhh. Only CPR numbers from 1920 do too, and their check digits give them away."""
    return all(number.year == 20 and number.serial < 4000 for number in numbers)


def _end_in_a_time(numbers: Sequence[CprNumber]) -> bool:
    """Whether the numbers fit ddmmyyhhmm."""
    times = [divmod(number.serial, 100) for number in numbers]
    hours = {hour for hour, _ in times}
    return len(hours) > _FEWEST and all(hour < 24 and minute < 60 for hour, minute in times)


def _end_in_a_counter(numbers: Sequence[CprNumber]) -> bool:
    """Whether the numbers fit IDs that count from 1 for each site or each day."""
    starts = {(number.day, number.month, number.year) for number in numbers}
    serials = {number.serial for number in numbers}
    has_repeats = 2 * min(len(starts), len(serials)) <= len(numbers)
    return has_repeats and max(serials) < 1000
