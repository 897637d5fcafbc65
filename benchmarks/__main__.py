"""python -m benchmarks [SECTION ...]: all sections, or those named."""

import json
import platform
import re
import shutil
import sys
from collections.abc import Callable
from pathlib import Path

from benchmarks import packages
from benchmarks.measure import AVID, FD2AVID, Run, best, best_conversion, convert, floor, run, scratch
from fd2avid.columnar.parallel import CORES

TABLE = "Tables/table1/table1"


def heading(*columns: str) -> None:
    print(f"\n| {' | '.join(columns)} |\n|{'---|' * len(columns)}")


def row(*cells: object) -> None:
    print(f"| {' | '.join(map(str, cells))} |", flush=True)


def figures(each: Run) -> str:
    return f"{each.seconds:.2f} s, {each.megabytes} MB"


def shapes() -> None:
    heading("Shape", "Floor", "convert", "check", "validate", "compare", "csv + lxml")
    for name in packages.SHAPES:
        with scratch(False) as inputs, scratch() as folder:
            package, avid, copy = packages.shape(inputs, name), folder / "out" / AVID, folder / "copy" / AVID
            pairs = [(convert(package, avid.parent), floor(avid, copy)) for _ in range(3)]
            least = min(seconds for _, seconds in pairs)
            with (copy / f"{TABLE}.xml").open("ab") as file:
                file.write(b"\n")  # Files with equal bytes are not parsed, which would measure nothing.
            runs = [
                best([conversion for conversion, _ in pairs]),
                best([run(*FD2AVID, "check", package) for _ in range(2)]),
                best([run(*FD2AVID, "validate", avid) for _ in range(2)]),
                best([run(*FD2AVID, "compare", avid, copy) for _ in range(2)]),
                run(
                    sys.executable,
                    "-m",
                    "benchmarks.baseline",
                    package / "Data/table1/table1.csv",
                    folder / "plain.xml",
                ),
            ]
            row(
                name,
                f"{least:.2f} s",
                *(f"{r.seconds:.2f} s, {r.seconds / least:.1f}×, {r.megabytes} MB" for r in runs),
            )


def xmllint() -> None:
    if not shutil.which("xmllint"):
        print("\nxmllint is not installed, so validate is not held against it.")
        return
    heading("register", "validate", "xmllint --stream --schema", "Ratio")
    with scratch() as folder:
        convert(packages.shape(folder, "register"), folder / "out")
        table = folder / "out" / AVID / TABLE
        lint = ("xmllint", "--noout", "--stream", "--schema", f"{table}.xsd", f"{table}.xml")
        pairs = [(run(*FD2AVID, "validate", folder / "out" / AVID), run(*lint)) for _ in range(2)]
        ours, theirs = (best(list(side)) for side in zip(*pairs, strict=True))
        row("1,000,000 rows", figures(ours), figures(theirs), f"{ours.seconds / theirs.seconds:.2f}×")


def _tenfold(label: str, make: Callable[[Path, int], Path], usual: int, times: int = 2) -> None:
    runs = []
    for size in (usual, 10 * usual):
        with scratch(False) as folder:
            runs.append(best_conversion(make(folder, size), times))
    small, large = runs
    ratios = f"{large.seconds / small.seconds:.1f}×", f"{large.megabytes / max(small.megabytes, 1):.1f}×"
    row(label, figures(small), figures(large), *ratios)


def growth() -> None:
    heading("What grows", "Usual size", "Ten times", "Time", "Memory")
    for name in packages.SHAPES:
        _tenfold(f"Rows of {name}", lambda folder, scale, name=name: packages.shape(folder, name, scale), 1)
    _tenfold("Variables, to 50,000", packages.many_variables, 5_000)
    _tenfold("Codes in a list, to 100,000", packages.many_codes, 10_000)
    _tenfold("Data sets, to 1,000", packages.many_data_sets, 100)
    _tenfold("Documents, to 10,000", packages.many_documents, 1_000)


def keys() -> None:
    heading("What grows", "Usual size", "Ten times", "Time", "Memory")
    _tenfold("Keys and references, to 30 million rows in each of two tables", packages.many_keys, 3_000_000, 1)


def repairs() -> None:
    def field(number: int, change: Callable[[str], str]) -> Callable[[str], str]:
        return lambda record: ";".join(change(f) if n == number else f for n, f in enumerate(record.split(";", 10)))

    def unquoted(change: Callable[[str], str]) -> Callable[[str], str]:
        return field(10, lambda text: change(re.sub('[";]', "", text)))

    faults = {
        "none": {},
        "quotes around every field": {"spoil": lambda record: '"' + unquoted(str)(record).replace(";", '";"') + '"'},
        "padding in every field": {"spoil": lambda record: unquoted(str)(record).replace(";", " ; ")},
        "a word for missing": {"spoil": field(2, lambda _: "NA")},
        "an exponent": {"spoil": field(4, lambda number: f"{number}e-3")},
        "a stray quotation mark": {"spoil": unquoted(lambda text: f'5" {text}')},
        "a line break in a value": {"spoil": unquoted(lambda text: f'"{text}\n{text}"')},
        "a blank line after it": {"spoil": lambda record: f"{record}\n"},
        "Windows-1252": {"encoding": "cp1252"},
        "a day-first date (refused)": {"spoil": field(6, lambda day: "-".join(reversed(day.split("/"))))},
    }
    heading("In every row of register", "convert", "Against a clean file")
    clean = None
    for label, more in faults.items():
        with scratch(False) as folder:
            each = best_conversion(packages.shape(folder, "register", **more), status=int("refused" in label))
        clean = clean or each
        row(label, figures(each), f"{each.seconds / clean.seconds:.1f}×")


def startup() -> None:
    heading("Start-up", "Converting the sample", "Importing polars, lxml and click", "Ratio")
    with scratch() as folder:
        imports = (sys.executable, "-c", "import polars, lxml.etree, click")
        pairs = [(convert(packages.SAMPLE, folder / "out"), run(*imports)) for _ in range(10)]
    ours, least = (min(side).seconds for side in zip(*pairs, strict=True))
    row("best of 10", f"{ours:.2f} s", f"{least:.2f} s", f"{ours / least:.2f}×")


def batch() -> None:
    heading("200 samples", "One convert each", "One batch", "Ratio", "Converted by a second batch")
    with scratch() as folder:
        sources = [packages.new_package(folder / "inbox", number) for number in range(20_001, 20_201)]
        apart = sum(run(*FD2AVID, "convert", source, "-o", folder / "apart").seconds for source in sources)
        first, second = (run(*FD2AVID, "batch", folder / "inbox", "-o", folder / "out", "--json") for _ in range(2))
    again = sum(package["status"] == "converted" for package in json.loads(second.output)["packages"])
    row(
        "time",
        f"{apart:.1f} s",
        f"{first.seconds:.1f} s",
        f"{first.seconds / apart:.2f}×",
        f"{again}, in {second.seconds:.1f} s",
    )


def unchanged() -> None:
    heading("A batch in which nothing has changed", "200 packages", "2,000", "Time")
    runs = []
    with scratch() as folder:
        line = (*FD2AVID, "batch", folder / "inbox", "-o", folder / "out", "--json")
        for numbers in (range(20_001, 20_201), range(20_201, 22_001)):
            for number in numbers:
                packages.new_package(folder / "inbox", number)
            run(*line)
            runs.append(best([run(*line) for _ in range(2)]))
            if any(package["status"] != "skipped" for package in json.loads(runs[-1].output)["packages"]):
                sys.exit("A package was converted again.")
    small, large = runs
    row("samples", f"{small.seconds:.1f} s", f"{large.seconds:.1f} s", f"{large.seconds / small.seconds:.1f}×")


def verify() -> None:
    heading("register", "convert", "convert --verify", "Ratio")
    with scratch() as folder:
        package = packages.shape(folder, "register")
        plain = best_conversion(package)
        verified = run(*FD2AVID, "convert", package, "-o", folder / "out", "--verify")
    row("1,000,000 rows", figures(plain), figures(verified), f"{verified.seconds / plain.seconds:.0f}×")


def exports() -> None:
    formats = ("fd", "fgs", "parquet", "spss", "stata")
    heading("Export", *formats)
    for name, scale in (("register", 1), ("register", 3)):
        with scratch() as folder:
            convert(packages.shape(folder, name, scale), folder / "out")
            runs = (run(*FD2AVID, "export", folder / "out" / AVID, "--to", to, "-o", folder / "back") for to in formats)
            row(f"{name}, {packages.SHAPES[name][0] * scale:,} rows", *map(figures, runs))


SECTIONS = {
    section.__name__: section
    for section in (shapes, xmllint, growth, keys, repairs, startup, batch, unchanged, verify, exports)
}

if __name__ == "__main__":
    if not set(sys.argv[1:]) <= SECTIONS.keys():
        sys.exit(f"{__doc__}\nSections: {', '.join(SECTIONS)}")
    print(f"{platform.platform()}, {CORES} cores, Python {platform.python_version()}")
    for chosen in sys.argv[1:] or SECTIONS:
        SECTIONS[chosen]()
