"""Each verb on packages of the usual size."""

import shutil
import sys
from pathlib import Path

from benchmarks import packages
from benchmarks.measure import (
    AVID,
    FD2AVID,
    MAIN_TABLE,
    best,
    best_of,
    convert,
    floor,
    run,
    scratch,
)
from benchmarks.tables import against_floor, figures, heading, row

_FORMATS = ("fd", "fgs", "parquet", "spss", "stata")


def shapes() -> None:
    """`convert`, `check` and the baseline on each shape, against the floor."""
    heading("Shape", "Floor", "convert", "check", "csv + lxml")
    for name in packages.SHAPES:
        with scratch(in_memory=False) as inputs, scratch() as outputs:
            _measure_shape(name, packages.shape(inputs, name), outputs)


def _measure_shape(name: str, package: Path, outputs: Path) -> None:
    avid = outputs / "out" / AVID
    copy = outputs / "copy" / AVID
    conversions = []
    floors = []
    for _ in range(3):  # In turn, so that a busy moment slows both.
        conversions.append(convert(package, avid.parent))
        floors.append(floor(avid, copy))
    floor_seconds = min(floors)

    runs = [
        best(conversions),
        best_of(2, *FD2AVID, "check", package),
        run(sys.executable, "-m", "benchmarks.baseline", package / "Data/table1/table1.csv", outputs / "plain.xml"),
    ]
    cells = [against_floor(measured, floor_seconds) for measured in runs]
    row(name, f"{floor_seconds:.2f} s", *cells)


def xmllint() -> None:
    """`validate` on a whole AVID, against `xmllint` on its main table."""
    if not shutil.which("xmllint"):
        print("\nxmllint is not installed, so validate is not held against it.")
        return
    heading("register", "validate", "xmllint --stream --schema", "Ratio")
    validate_runs = []
    xmllint_runs = []
    with scratch() as folder:
        convert(packages.shape(folder, "register"), folder / "out")
        avid = folder / "out" / AVID
        table = avid / MAIN_TABLE
        for _ in range(2):
            validate_runs.append(run(*FD2AVID, "validate", avid))
            xmllint_runs.append(run("xmllint", "--noout", "--stream", "--schema", table.with_suffix(".xsd"), table))
    ours = best(validate_runs)
    theirs = best(xmllint_runs)
    row("1,000,000 rows", figures(ours), figures(theirs), f"{ours.seconds / theirs.seconds:.2f}×")


def exports() -> None:
    """Each format at two sizes, which shows whose memory grows with the rows."""
    heading("Export", *_FORMATS)
    for scale in (1, 3):
        with scratch() as folder:
            convert(packages.shape(folder, "register", scale), folder / "out")
            avid = folder / "out" / AVID
            runs = [run(*FD2AVID, "export", avid, "--to", to, "-o", folder / "back") for to in _FORMATS]
        rows = packages.SHAPES["register"].rows * scale
        row(f"register, {rows:,} rows", *map(figures, runs))
