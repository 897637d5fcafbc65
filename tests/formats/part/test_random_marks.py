"""Marks are planted all over random packages, and then looked for in exports. FD2AVID_SEEDS=2000 runs it for long."""

import os
import random
import re
import zipfile

import pyarrow.parquet as pq
import pyreadstat
import pytest

import fd2avid
from fd2avid.formats.export_registry import FORMATS
from fd2avid.forms.toml import as_toml
from tests.support.decisions import on_table, on_variable

SEEDS = range(int(os.environ.get("FD2AVID_SEEDS", 16)))
TAKE_A_CHOICE = sorted(FORMATS.keys() - {"fd", "fgs"})
MARK = re.compile(r"Mk[0-9]{4}x|73[0-9]{8}37")
NUMBERS = ("number", "own list", "shared list", "range", "relabelled", "measured", "user code")
SORTS = (*NUMBERS, "text", "shared text list", "replaced")


class MarkedStudy:
    """Data sets in which each value, label and description that is a variable's own is a mark that occurs once."""

    def __init__(self, chance):
        self.chance = chance
        self.numbers = iter(chance.sample(range(1000, 10_000), 9000))
        self.marks = {}
        """The marks of each variable, by `DataSet.variable`."""
        self.in_cells = set()
        """The marks that the cells have, and no label describes."""
        self.decisions = []
        first, *others = [self.data_set(f"D{number}") for number in range(chance.randint(1, 3))]
        self.case = first | {"more": others}

    def mark(self, owner, as_number=False, in_cells=False):
        number = next(self.numbers)
        mark = f"73{number}{number**2 % 9973:04}37" if as_number else f"Mk{number}x"  # So no mean is a mark.
        self.marks.setdefault(owner, set()).add(mark)
        self.in_cells.update([mark] * in_cells)
        return mark

    def data_set(self, table):
        rows = self.chance.choice([2, 5, 12])
        spec = {"table": table, "variables": [], "descriptions": [], "missing": [], "key": ""}
        spec["codes"] = ["fælles", "'1' 'Ja'", "'2' 'Nej'", "ord", "'J' 'Ja'", "mål", "'9' 'Uoplyst'"]
        columns = {}
        self.user_codes = {}
        for number in range(self.chance.randint(2, 7)):
            name, sort = f"v{number}", self.chance.choice(SORTS)
            notation, columns[name] = self.variable(table, name, sort, rows, spec)
            spec["variables"].append(f"{name} {notation}")
            spec["descriptions"].append(f"{name} 'Om {self.mark(f'{table}.{name}')}'")
            if sort in ("text", "number") and self.chance.random() < 0.4:
                spec["key"] = f"{spec['key']} {name}".strip()
        if self.user_codes:  # The remark on the data set then quotes them all.
            self.decisions.append(on_table(f"labels = {as_toml(self.user_codes)}", table))
        lines = [columns, *zip(*columns.values(), strict=True)]
        return spec | {"csv": "".join(";".join(line) + "\n" for line in lines)}

    def variable(self, table, name, sort, rows, spec):
        """The variable's notation and cells."""
        owner = f"{table}.{name}"
        is_number = sort in NUMBERS
        cells = [self.mark(owner, is_number, in_cells=sort != "own list") for _ in range(rows)]
        if sort == "own list":
            spec["codes"] += [f"{name}k", *(f"'{cell}' '{self.mark(owner)}'" for cell in cells)]
            return f"int {name}k.", cells
        if sort == "shared list":
            spec["missing"].append(f"{name} '{self.mark(owner, True, in_cells=True)}'")
        elif sort == "range":
            spec["missing"].append(f"{name} '730000000000' through '740000000000'")
        elif sort == "measured":
            spec["missing"].append(f"{name} '9'")
            return "int mål.", cells
        elif sort == "replaced":
            action = f'replace = {{ "{cells[0]}" = "{self.mark(owner, in_cells=True)}" }}'
            self.decisions.append(on_variable(action, name, table))
        elif sort == "user code":
            spec["missing"].append(f"{name} '{cells[0]}'")
            self.user_codes[cells[0]] = self.mark(owner)
            self.in_cells.remove(cells[0])
        elif sort == "relabelled":
            self.in_cells.remove(cells[0])
            self.decisions.append(on_variable(f'labels = {{ "{cells[0]}" = "{self.mark(owner)}" }}', name, table))
        notations = {"text": "string", "replaced": "string", "number": "int", "shared text list": "string $ord."}
        return notations.get(sort, "int fælles."), cells


def marks_in(folder):
    """The marks in any byte of any file, and in what is compressed or stored as numbers there."""
    texts = []
    for file in filter(os.path.isfile, folder.rglob("*")):
        texts.append(file.name + file.read_bytes().decode("latin-1").replace(",", ""))
        if file.suffix == ".xlsx":
            with zipfile.ZipFile(file) as book:
                texts += [book.read(name).decode() for name in book.namelist()]
        elif file.suffix == ".parquet":
            texts.append(repr(pq.read_table(file).to_pydict()))
        elif file.suffix in (".sav", ".dta"):
            read = pyreadstat.read_sav if file.suffix == ".sav" else pyreadstat.read_dta
            data, about = read(file, user_missing=True, output_format="dict")
            texts.append(repr([data, about.value_labels, about.missing_ranges]))
    return set(MARK.findall(" ".join(texts)))


@pytest.fixture
def marked(seed, package, decide, tmp_path):
    study = MarkedStudy(random.Random(seed))
    result = fd2avid.convert(package(**study.case), tmp_path, decisions=decide(*study.decisions))
    assert result.ok, [finding.message for finding in result.findings if finding.severity == "error"]
    return study, result.output


@pytest.mark.parametrize("seed", SEEDS)
def test_nothing_of_a_variable_that_is_left_out_is_in_any_format(seed, marked, tmp_path):
    study, avid = marked
    staying = study.chance.sample(sorted(study.marks), study.chance.randint(1, len(study.marks) - 1))
    left_out = study.marks.keys() - set(staying)
    choice = study.chance.choice([{"only": staying}, {"without": sorted(left_out)}])
    secrets = set().union(*(study.marks[name] for name in left_out))
    for to in TAKE_A_CHOICE:
        in_whole = marks_in(fd2avid.export(avid, to, tmp_path / "whole").output)
        in_part = marks_in(fd2avid.export(avid, to, tmp_path / "part", **choice).output)
        assert in_whole & secrets and in_part & secrets == set(), to
        if to in ("parquet", "xlsx", "ddi"):  # The others have no room for some labels.
            assert in_part >= set().union(*(study.marks[name] for name in staying)) - study.in_cells, to


@pytest.mark.parametrize("seed", SEEDS)
def test_no_value_from_a_cell_is_in_the_catalogue_record(seed, marked, tmp_path):
    study, avid = marked
    published = marks_in(fd2avid.export(avid, "ddi", tmp_path).output)
    assert published == set().union(*study.marks.values()) - study.in_cells
