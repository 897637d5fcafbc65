"""A seeded random test of the draft. FD2AVID_SEEDS=5000 runs it for long, as a fuzzer.

A package gets several causes, each in some variables. Every first proposal of its draft is taken, and the blanks are
filled in with the truth. The package must then convert, with every value, label and missing-value code that it had.
"""

import os
import random
import re
from dataclasses import dataclass, field
from datetime import date, timedelta
from decimal import Decimal

import pytest

import fd2avid
from tests.support import audit
from tests.support.decisions import filled_in, uncommented, with_a_png_document
from tests.support.packages import write_package

ROWS = 30
ANSWERS = {"1": "Ja", "2": "Nej"}


@dataclass
class Variable:
    """What is written, and what the AVID must have."""

    notation: str
    cells: list[str]
    values: list[object] | None = None
    """What each cell means, if that is not its text."""
    labels: dict[str, str] = field(default_factory=dict)
    user_codes: list[str] = field(default_factory=list)
    is_described: bool = True


class Depositor:
    """Makes variables that have one cause each, or none, in the spelling of one spreadsheet."""

    def __init__(self, rng):
        self.rng = rng
        self.order = rng.choice(["day-first", "month-first"])
        self.mark, self.other_mark = rng.sample(".,", 2)
        self.group = rng.choice([self.other_mark, self.other_mark, " ", "\u00a0"])
        self.corrections = {}

    def numbers(self, most=90):
        return [str(self.rng.randint(1, most)) for _ in range(ROWS)]

    def sprinkled(self, cells, odd):
        """The cells with each odd one in some row."""
        for row, cell in zip(self.rng.sample(range(ROWS), len(odd)), odd, strict=True):
            cells[row] = cell
        return cells

    def letters(self):
        return self.rng.sample(["A", "B", ".a", ".z"], self.rng.randint(1, 3))

    def sound_number_with_three_decimals(self):
        cells = [f"{number}{self.other_mark}250" for number in self.numbers()]
        return Variable("f6.3", cells, [Decimal(cell.replace(",", ".")) for cell in cells])

    def sound_codes(self):
        labels = ANSWERS | {"A": "Død", "9": "Ved ikke"}
        return Variable("int", self.rng.choices(list(labels), k=ROWS), labels=labels, user_codes=["9"])

    def year_last(self):
        days = [date(2019, 1, 1) + timedelta(self.rng.randrange(self.rng.choice([12, 365]))) for _ in range(ROWS)]
        pattern = "%d.%m.%Y" if self.order == "day-first" else "%m/%d/%Y"
        return Variable("date", [day.strftime(pattern) for day in days], [day.isoformat() for day in days])

    def grouped(self):
        places = self.rng.choice([0, 2])
        values = [
            Decimal(self.rng.randint(1, 9999) * self.rng.choice([1000, 1111])).scaleb(-places) for _ in range(ROWS)
        ]
        spelling = {ord(","): self.group, ord("."): self.mark}
        return Variable("decimal" if places else "int", [f"{value:,f}".translate(spelling) for value in values], values)

    def words_in_a_number(self):
        words = self.rng.sample(["ukendt", "ved ikke", "-", "?", "a", "<tom>", "Ej svar"], self.rng.randint(1, 7))
        return Variable("int", self.sprinkled(self.numbers(), words + self.rng.choice([[], self.letters()])))

    def prose_in_a_number(self):
        return Variable("int", self.sprinkled([f"ca. {row}0" for row in range(ROWS)], self.letters()))

    def word_in_a_date(self):
        dates = self.year_last()
        cells = self.sprinkled(dates.cells, [self.rng.choice(["ukendt", "A", "0000-00-00"])])
        return Variable("date", cells)

    def typing_errors(self):
        typed = {f"{number}O": f"{number}0" for number in self.rng.sample(range(1, 9), self.rng.randint(1, 8))}
        self.corrections |= typed
        cells = self.sprinkled(self.numbers(), list(typed))
        return Variable("int", cells, [typed.get(cell, cell) for cell in cells])

    def leading_zeros(self):
        cells = self.sprinkled(
            [f"{self.rng.randint(100, 2000):04}" for _ in range(ROWS)], ["0800", *self.letters()[1:]]
        )
        return Variable("f4", cells)

    def fraction_in_an_integer(self):
        cells = self.sprinkled(self.numbers(), [f"1{self.mark}5", f"2{self.mark}0"])
        return Variable("int", cells, [Decimal(cell.replace(",", ".")) for cell in cells])

    def letters_among_numbers(self):
        labels = self.rng.choice([{}, ANSWERS, ANSWERS | {"B": "Flyttet"}])
        return Variable("int", self.sprinkled(self.numbers(2), self.letters()), labels=labels)

    def unlisted_user_code(self):
        code = self.rng.choice(["9", "99"])
        return Variable(
            "int", self.sprinkled(self.numbers(2), [code]), labels=self.rng.choice([{}, ANSWERS]), user_codes=[code]
        )

    def padding(self):
        values = self.rng.choices(["ja", "nej"], k=ROWS)
        return Variable("string", [f" {value}" for value in values], values)

    def no_description(self):
        return Variable("int", self.numbers(), is_described=False)

    def unknown_notation(self):
        return Variable("varchar", self.numbers())


SOUND = [Depositor.sound_number_with_three_decimals, Depositor.sound_codes]
CAUSES = [
    *(Depositor.year_last, Depositor.grouped, Depositor.words_in_a_number, Depositor.prose_in_a_number),
    *(Depositor.word_in_a_date, Depositor.typing_errors, Depositor.leading_zeros, Depositor.fraction_in_an_integer),
    *(Depositor.letters_among_numbers, Depositor.unlisted_user_code, Depositor.padding, Depositor.no_description),
    Depositor.unknown_notation,
]


def random_data_set(depositor, name):
    """A data set's variables by their names, and its keys as a case."""
    rng = depositor.rng
    makers = [maker for maker in rng.sample(CAUSES, rng.randint(2, 6)) for _ in range(rng.randint(1, 4))]
    makers += rng.sample(SOUND, rng.randint(0, 2))
    rng.shuffle(makers)
    rows_with_one_id = rng.choice([1, 1, 1, 2])
    ids = [str(row // rows_with_one_id) for row in range(ROWS)]
    variables = {"id": Variable("int", ids)} | {f"v{number}": make(depositor) for number, make in enumerate(makers)}
    lists = {f"l{len(variable.labels)}": variable.labels for variable in variables.values() if variable.labels}
    rows = zip(*(variable.cells for variable in variables.values()), strict=True)
    return variables, {
        "table": name,
        "system": rng.choice(["SPSS", "SPSS", "SAS", ""]),
        "variables": [f"{n} {v.notation}" + (f" l{len(v.labels)}." if v.labels else "") for n, v in variables.items()],
        "descriptions": [f"{n} 'Om {n}'" for n, v in variables.items() if v.is_described],
        "codes": [line for n, labels in lists.items() for line in (n, *(f"'{c}' '{t}'" for c, t in labels.items()))],
        "missing": [f"{n} '{code}'" for n, v in variables.items() for code in v.user_codes],
        "csv": "".join(";".join(row) + "\n" for row in [variables, *rows]),
    }


def labels_of(column, table_name, tables):
    """A column's codes, from its foreign key or else from the code table that names it."""
    keyed = [target for columns, target, _ in tables[table_name]["references"] if columns == [column]]
    naming = f"Kodeliste til tabel {table_name}\\. .*: .*\\b{column}\\b.*"
    targets = keyed + [name for name, table in tables.items() if re.fullmatch(naming, table["description"])]
    return dict(tables[targets[0]]["rows"]) if targets else {}


@pytest.mark.parametrize("seed", range(int(os.environ.get("FD2AVID_SEEDS", 30))))
def test_a_draft_that_is_followed_converts_the_package_and_loses_nothing(seed, tmp_path):
    rng = random.Random(seed)
    depositor = Depositor(rng)
    data_sets = {name: random_data_set(depositor, name) for name in "TU"[: rng.randint(1, 2)]}
    first, *more = (case for _, case in data_sets.values())
    edits = rng.choice([[], [], with_a_png_document(), [{"file": "Indices/archiveIndex.xml", "old": "Prøvepakke"}]])
    source = write_package(
        first | {"more": more, "edits": edits, "folder": rng.choice(["FD.18999"] * 3 + ["FD.1"])}, tmp_path
    )

    draft = fd2avid.check(source, draft_decisions=tmp_path / "draft.toml").draft
    answers = {"dates": depositor.order, "decimal_mark": depositor.mark, "replace": depositor.corrections}
    text = filled_in(uncommented(draft), **answers)
    draft.write_text(text, encoding="utf-8")
    result = fd2avid.convert(source, tmp_path / "out", decisions=draft, verify=True)

    assert result.ok, (result.findings[:3], text)
    # A decision may take away a warning that the draft accepts, but none that changes the AVID may be needless.
    assert {f.details["action"] for f in result.findings if f.rule == "unused-decision"} <= {"accept"}, text
    assert list(audit.faults(result.output)) == []
    tables = audit.read(result.output)
    for table_name, (variables, _) in data_sets.items():
        table = tables[table_name]
        for number, (name, variable) in enumerate(variables.items()):
            cells = [row[number] for row in table["rows"]]
            values = variable.values or variable.cells
            assert [type(value)(cell) for value, cell in zip(values, cells, strict=True)] == values, (name, text)
            assert variable.labels.items() <= labels_of(name, table_name, tables).items(), (name, text)
            is_a_number = variable.notation in ("int", "f4")
            special_codes = {cell for cell in variable.cells if is_a_number and re.fullmatch(r"[A-Z]|\.[a-z]", cell)}
            assert {*special_codes, *variable.user_codes} <= set(table["missing"].get(name, ())), (name, text)
