"""Large, conforming FD packages. The same arguments always give the same bytes."""

import random
import re
import shutil
from collections.abc import Callable, Iterable, Sequence
from itertools import cycle
from pathlib import Path
from typing import NamedTuple

SAMPLE = Path(__file__).resolve().parents[1] / "samples" / "FD.18999"
WORDS = "måling svær træt læge på ikke og med søvn smerte ryg R&D <5 godt kost".split()  # noqa: SIM905
ANSWERS = ["1", "2", "3", "4", "5", "9", " "]
DISTINCT_CELLS = 1_000_000  # Drawing is slow, so rows repeat after this many cells. Their keys never do.

rng = random.Random(128)
between = rng.randint


class Variable(NamedTuple):
    name: str
    notation: str
    draw: Callable[[], str]
    codes: Sequence[str] = ()


def clock() -> str:
    return f"{between(0, 23):02}:{between(0, 59):02}:{between(0, 59):02}"


def sentence(longest: int) -> str:
    text = " ".join(rng.choices(WORDS, k=between(1, longest)))
    return f'"{text}; ""citat"""' if rng.random() < 0.05 else text


def questions(count: int) -> list[Variable]:
    return [Variable(f"q{n}", "f1", lambda: rng.choice(ANSWERS), ANSWERS[:-1]) for n in range(1, count + 1)]


def register() -> list[Variable]:
    def stamp() -> str:
        return f"{between(1, 28):02}-{rng.choice(['MAY', 'JUN', 'JUL', 'AUG'])}-{between(1990, 2019)} {clock()}"

    return [
        *questions(2),
        Variable("alder", "f3", lambda: str(between(0, 105))),
        Variable("kommune", "f3", lambda: str(between(101, 860))),
        Variable("indkomst", "f10.2", lambda: f"{between(1, 999_999)},{between(0, 99):02}"),
        Variable("vaegt", "f5.1", lambda: f"{between(3, 150)},{between(0, 9)}"),
        Variable("foedt", "sdate10", lambda: f"{between(1950, 2019)}/{between(1, 12):02}/{between(1, 28):02}"),
        Variable("indlagt", "datetime20", stamp),
        Variable("klokken", "time8", clock),
        Variable("diagnose", "a6", lambda: f"D{rng.choice('ABCEFGIJKM')}{between(100, 999)}"),
        Variable("notat", "a60", lambda: sentence(5)),
    ]


SHAPES: dict[str, tuple[int, Callable[[], list[Variable]]]] = {
    "survey": (100_000, lambda: questions(200)),
    "wide": (2_000, lambda: questions(5_000)),
    "register": (1_000_000, register),
    "text": (200_000, lambda: [Variable(f"svar{n}", "a600", lambda: sentence(60)) for n in range(1, 5)]),
}


def new_package(folder: Path, number: int = 18999) -> Path:
    """The sample's index files and documents, under another number, with no data."""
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
    spoil: Callable[[str], str] = str,
    encoding: str = "utf-8",
) -> None:
    """`spoil` changes each record, so that it needs a repair."""
    if number == 1:
        shutil.rmtree(package / "Data")
    coded = [variable for variable in variables if variable.codes]
    sections = {
        "SYSTEMNAVN": ["SPSS"],
        "DATAFILNAVN": [f"Maaling{number}"],
        "DATAFILBESKRIVELSE": ["Opdigtede data til tidsmåling"],
        "NØGLEVARIABEL": ["id"],
        "REFERENCE": list(references),
        "VARIABEL": ["id f9", *(f"{v.name} {v.notation}" + (f" {v.name}." if v.codes else "") for v in variables)],
        "VARIABELBESKRIVELSE": ["id 'Nummer'", *(f"{v.name} 'Om {v.name}'" for v in variables)],
        "KODELISTE": [line for v in coded for line in (v.name, *(f"'{code}' 'Svar {code}'" for code in v.codes))],
        "BRUGERKODE": [f"{variable.name} '9'" for variable in coded],
    }
    stem = package / "Data" / f"table{number}" / f"table{number}"
    stem.parent.mkdir(parents=True)
    metadata = "".join("\n".join([tag, *lines, "", ""]) for tag, lines in sections.items())
    stem.with_suffix(".txt").write_text(metadata, encoding="utf-8", newline="\r\n")
    rng.seed(128)
    distinct = min(rows, DISTINCT_CELLS // len(variables))
    records = cycle([spoil(";".join([v.draw() for v in variables])) for _ in range(distinct)])
    with stem.with_suffix(".csv").open("w", encoding=encoding, newline="\r\n") as file:
        file.write(";".join(["id", *(variable.name for variable in variables)]) + "\n")
        file.writelines(f"{key(row)};{record}\n" for row, record in zip(range(rows), records, strict=False))


def key(row: int) -> int:
    return row * 7_919 % 999_999_937 + 1


def shape(folder: Path, name: str, scale: int = 1, **more: object) -> Path:
    rows, variables = SHAPES[name]
    write_data_set(package := new_package(folder), 1, variables(), rows * scale, **more)
    return package


def many_variables(folder: Path, count: int) -> Path:
    write_data_set(package := new_package(folder), 1, questions(count), 200)
    return package


def many_codes(folder: Path, count: int) -> Path:
    codes = [str(code) for code in range(count)]
    write_data_set(
        package := new_package(folder), 1, [Variable("kode", "f6", lambda: rng.choice(codes), codes)], 10 * count
    )
    return package


def many_data_sets(folder: Path, count: int) -> Path:
    package = new_package(folder)
    for number in range(1, count + 1):
        write_data_set(package, number, register(), 20, references=["Maaling1 'id' 'id'"] * (number > 1))
    return package


def many_documents(folder: Path, count: int) -> Path:
    package = new_package(folder)
    collection, index = (
        package / "ContextDocumentation/docCollection1",
        package / "Indices/contextDocumentationIndex.xml",
    )
    head, entry, *_, tail = re.split("(?s)(<document>.*?</document>)", index.read_text(encoding="utf-8"))
    entries = (entry.replace(">1<", f">{number}<") for number in range(1, count + 1))
    index.write_text(head + "\n".join(entries) + tail, encoding="utf-8")
    for number in range(3, count + 1):
        shutil.copytree(collection / "1", collection / str(number))
    return package


def many_keys(folder: Path, rows: int) -> Path:
    """Two data sets of `rows` each, with a key in both and a reference from one to the other."""
    package = new_package(folder)
    write_data_set(package, 1, questions(1), rows)
    write_data_set(package, 2, questions(1), rows, references=["Maaling1 'id' 'id'"])
    return package
