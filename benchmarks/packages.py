"""Large, conforming FD packages. The same arguments always give the same bytes.

Each function that takes a folder writes a package in it, and returns the package's path.
"""

import re
import shutil
from collections.abc import Callable, Iterable, Sequence
from itertools import cycle
from pathlib import Path
from typing import NamedTuple

from benchmarks.variables import Variable, free_texts, one_code_list, questions, register, rng

SAMPLE = Path(__file__).resolve().parents[1] / "samples" / "FD.18999"

Spoil = Callable[[str], str]
"""A function that changes a record, without its key, so that it needs a repair."""

_DISTINCT_CELLS = 1_000_000  # Drawing is slow, so rows repeat after this many cells. Their keys never do.
_REFERENCE_TO_FIRST = "Maaling1 'id' 'id'"
_DOCUMENT_ENTRY = re.compile("(<document>.*?</document>)", re.DOTALL)


class Shape(NamedTuple):
    """A sort of data set. Beside these variables it has a key, `id`."""

    rows: int
    variables: Callable[[], list[Variable]]


SHAPES = {
    "survey": Shape(100_000, lambda: questions(200)),
    "wide": Shape(2_000, lambda: questions(5_000)),
    "register": Shape(1_000_000, register),
    "text": Shape(200_000, lambda: free_texts(4)),
}


def unspoilt(record: str) -> str:
    return record


def shape(folder: Path, name: str, scale: int = 1, *, spoil: Spoil = unspoilt, encoding: str = "utf-8") -> Path:
    """One data set of that shape, with `scale` times its usual rows."""
    rows, variables = SHAPES[name]
    package = new_package(folder)
    write_data_set(package, 1, variables(), rows * scale, spoil=spoil, encoding=encoding)
    return package


def many_variables(folder: Path, count: int) -> Path:
    """200 rows of that many coded variables."""
    package = new_package(folder)
    write_data_set(package, 1, questions(count), rows=200)
    return package


def many_codes(folder: Path, count: int) -> Path:
    """One variable with that many codes, and ten rows for each."""
    package = new_package(folder)
    write_data_set(package, 1, one_code_list(count), rows=10 * count)
    return package


def many_data_sets(folder: Path, count: int) -> Path:
    """That many small data sets, of which all the others refer to the first."""
    package = new_package(folder)
    write_data_set(package, 1, register(), rows=20)
    for number in range(2, count + 1):
        write_data_set(package, number, register(), rows=20, references=[_REFERENCE_TO_FIRST])
    return package


def many_documents(folder: Path, count: int) -> Path:
    """The sample, with its first context document copied until there are that many."""
    package = new_package(folder)
    index = package / "Indices/contextDocumentationIndex.xml"
    head, first_entry, *_, tail = _DOCUMENT_ENTRY.split(index.read_text(encoding="utf-8"))
    entries = [first_entry.replace(">1<", f">{number}<") for number in range(1, count + 1)]
    index.write_text(head + "\n".join(entries) + tail, encoding="utf-8")
    collection = package / "ContextDocumentation/docCollection1"
    for number in range(3, count + 1):  # The sample has the first two.
        shutil.copytree(collection / "1", collection / str(number))
    return package


def many_keys(folder: Path, rows: int) -> Path:
    """Two data sets of `rows` each, with a key in both and a reference from one to the other."""
    package = new_package(folder)
    write_data_set(package, 1, questions(1), rows)
    write_data_set(package, 2, questions(1), rows, references=[_REFERENCE_TO_FIRST])
    return package


def numbered_rows(folder: Path, rows: int) -> Path:
    """One data set of up to a million rows, whose variable `nummer` counts them from 1."""
    numbers = iter(range(1, rows + 1))
    package = new_package(folder)
    write_data_set(package, 1, [Variable("nummer", "f9", lambda: str(next(numbers)))], rows)
    return package


def new_package(folder: Path, number: int = 18999) -> Path:
    """A copy of the sample, under that number."""
    package = folder / f"FD.{number}"
    shutil.copytree(SAMPLE, package)
    index = package / "Indices/archiveIndex.xml"
    index.write_bytes(index.read_bytes().replace(b"18999", b"%d" % number))
    return package


def write_data_set(
    package: Path,
    number: int,
    variables: Sequence[Variable],
    rows: int,
    *,
    references: Iterable[str] = (),
    spoil: Spoil = unspoilt,
    encoding: str = "utf-8",
) -> None:
    """Write a metadata file and a data file. Data set number 1 takes the place of all the sample's own."""
    if number == 1:
        shutil.rmtree(package / "Data")
    folder = package / "Data" / f"table{number}"
    folder.mkdir(parents=True)
    metadata = _metadata(number, variables, references)
    (folder / f"table{number}.txt").write_text(metadata, encoding="utf-8", newline="\r\n")

    rng.seed(128)
    distinct_rows = min(rows, _DISTINCT_CELLS // len(variables))
    records = cycle([spoil(_draw_record(variables)) for _ in range(distinct_rows)])
    names = ["id", *(variable.name for variable in variables)]
    with (folder / f"table{number}.csv").open("w", encoding=encoding, newline="\r\n") as file:
        file.write(";".join(names) + "\n")
        file.writelines(f"{_key(row)};{next(records)}\n" for row in range(rows))


def _metadata(number: int, variables: Sequence[Variable], references: Iterable[str]) -> str:
    lines_by_tag = {
        "SYSTEMNAVN": ["SPSS"],
        "DATAFILNAVN": [f"Maaling{number}"],
        "DATAFILBESKRIVELSE": ["Opdigtede data til tidsmåling"],
        "NØGLEVARIABEL": ["id"],
        "REFERENCE": list(references),
        "VARIABEL": ["id f9"],
        "VARIABELBESKRIVELSE": ["id 'Nummer'"],
        "KODELISTE": [],
        "BRUGERKODE": [],
    }
    for variable in variables:
        name = variable.name
        code_list = f" {name}." if variable.codes else ""
        lines_by_tag["VARIABEL"].append(f"{name} {variable.notation}{code_list}")
        lines_by_tag["VARIABELBESKRIVELSE"].append(f"{name} 'Om {name}'")
        if variable.codes:
            lines_by_tag["KODELISTE"].append(name)
            lines_by_tag["KODELISTE"].extend(f"'{code}' 'Svar {code}'" for code in variable.codes)
            lines_by_tag["BRUGERKODE"].append(f"{name} '9'")
    sections = ["\n".join([tag, *lines]) for tag, lines in lines_by_tag.items()]
    return "\n\n".join(sections) + "\n\n"


def _draw_record(variables: Sequence[Variable]) -> str:
    return ";".join([variable.draw() for variable in variables])


def _key(row: int) -> int:
    """A number of at most nine digits. The modulus is a prime, so no two rows get the same."""
    return row * 7_919 % 999_999_937 + 1
