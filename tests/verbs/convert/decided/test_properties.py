"""Seeded random tests of decisions. FD2AVID_SEEDS=5000 runs them for long, as a fuzzer."""

import os
import random
from contextlib import suppress
from datetime import date

import pytest

import fd2avid
from fd2avid.fd.records import framing
from fd2avid.transform.values import forms
from tests.support import studies
from tests.support.decisions import on_table, on_variable
from tests.support.packages import SAMPLE, contents, rules_of

SEEDS = pytest.mark.parametrize("seed", range(int(os.environ.get("FD2AVID_SEEDS", 20))))
REFUSED_SAMPLE = SAMPLE.with_name("FD.19000")
WORDS = ["ukendt", "ved ikke", "-", "?", "9.9.9", "NA", "<1&"]


class Locale:
    """Draws a value, and spells it twice: as the order demands, and as one depositor's spreadsheet does."""

    def __init__(self, rng):
        self.rng = rng
        self.order = rng.choice(["day-first", "month-first"])
        self.mark, self.group = rng.sample(".,", 2)
        self.missing = rng.choice(WORDS)

    def int(self):
        number = self.rng.choice([1, -1]) * int(studies.digits(self.rng, 14))
        grouped = f"{number:,}".replace(",", self.group)
        return str(number), self.rng.choice([grouped, grouped, str(number)])

    def decimal(self):
        sound, local = self.int()
        fraction = studies.digits(self.rng, 4)
        return self.rng.choice([(sound, local), (f"{sound}.{fraction}", local + self.mark + fraction)])

    def date(self):
        day = date.fromordinal(self.rng.randint(1, date.max.toordinal()))
        parts = [day.day, day.month] if self.order == "day-first" else [day.month, day.day]
        width = self.rng.choice([1, 2, 2])
        local = self.rng.choice("-/.").join([*(f"{part:0{width}}" for part in parts), f"{day.year:04}"])
        return day.isoformat(), self.rng.choice([local, local, day.isoformat()])

    def datetime(self):
        sound, local = self.date()
        clock, _ = studies.clock(self.rng)
        time = self.rng.choice("T ") + clock + self.rng.choice(["", "." + studies.digits(self.rng, 6)])
        return sound + time, local + time

    def coded(self):
        return self.rng.choice([("1", "1"), ("2000", f"2{self.group}000")])

    def cell(self, kind):
        return ("", self.missing) if self.rng.random() < 0.15 else getattr(self, kind)()


def tables_of(result):
    return {path: data for path, data in contents(result.output).items() if path.startswith("Tables/")}


@SEEDS
def test_a_local_spelling_with_its_decisions_gives_the_sound_packages_tables(
    seed, package, decide, tmp_path, monkeypatch
):
    rng = random.Random(seed)
    locale = Locale(rng)
    kinds = rng.choices(["int", "decimal", "date", "datetime", "coded"], k=rng.randint(1, 6))
    names = [f"v{number}" for number in range(len(kinds))]
    rows = [[locale.cell(kind) for kind in kinds] for _ in range(rng.randint(1, 30))]
    has_header = rng.random() < 0.7

    def written(side, with_header):
        lines = [names] * with_header + [[cell[side] for cell in row] for row in rows]
        variables = [f"{name} {kind.replace('coded', 'int L.')}" for name, kind in zip(names, kinds, strict=True)]
        thousands = f"2{locale.group}000" if side and "coded" in kinds else "2000"
        codes = ["L", "'1' 'En'", f"'{thousands}' 'Mange'"]
        return package(variables=variables, codes=codes, csv="".join(";".join(line) + "\n" for line in lines))

    decisions = [on_table(f'dates = "{locale.order}"'), on_table(f'decimal_mark = "{locale.mark}"')]
    decisions += [on_variable(f'replace = {{ "{locale.missing}" = "" }}', name) for name in names]
    if not has_header:
        decisions.append(on_table(f"header = {names}"))
    sound = fd2avid.convert(written(0, with_header=True), tmp_path / "sound")
    if seed % 2:
        monkeypatch.setattr(framing, "PIECE_BYTES", rng.randint(200, 900))
        monkeypatch.setattr(forms, "MANY", 1)
        monkeypatch.setattr(forms, "is_repetitive", lambda text: seed % 3 == 0)
    local = fd2avid.convert(written(1, has_header), tmp_path / "local", verify=True, decisions=decide(*decisions))
    assert rules_of(local) <= {"unused-decision"}
    assert tables_of(local) == tables_of(sound)


@SEEDS
def test_random_damage_to_the_decisions_or_the_data_gives_a_reason_or_a_verified_avid(seed, package, tmp_path):
    rng = random.Random(seed)
    decisions = (SAMPLE.parent / "decisions/FD.19000.decisions.toml").read_bytes()
    data = (REFUSED_SAMPLE / "Data/table1/table1.csv").read_bytes()
    metadata = (REFUSED_SAMPLE / "Data/table1/table1.txt").read_bytes()
    if seed % 2:
        decisions = studies.damaged(decisions, rng)
    else:
        data = studies.damaged(data, rng)
    source = package(edits=[{"file": "csv", "hex": data.hex()}, {"file": "txt", "hex": metadata.hex()}])
    (tmp_path / "decisions.toml").write_bytes(decisions)
    with suppress(fd2avid.CannotRun):
        result = fd2avid.convert(source, tmp_path / "out", verify=True, decisions=tmp_path / "decisions.toml")
        assert not rules_of(result) & {"verification-failed", "invalid-result"}
        assert all(finding.message.isprintable() for finding in result.findings)
        assert not result.ok or rules_of(fd2avid.validate(result.output)) == set()
