"""Files that SPSS, Stata and SAS wrote. Each cell of their AVIDs is held against a second reader's: PSPP or pandas."""

import csv
import re
import subprocess
from datetime import date
from fractions import Fraction

import numpy as np
import pyreadstat
import pytest
from pandas.io.sas.sas7bdat import SAS7BDATReader

import fd2avid
from tests.support import audit
from tests.support.machine import SHARED, needs_shared
from tests.support.readers import HAS_PSPP, by_pandas

FOLDER = SHARED / "statistics"
CATALOGS = {"hadley": "formats", "tagged-na": "tagged-na", "missing_test": "missing_formats"}
FILES = [
    file
    for file in sorted(FOLDER.rglob("*.*"))
    if file.suffix in (".sav", ".zsav", ".por", ".dta", ".sas7bdat", ".xpt") and file.name != "empty.sav"
]
MOMENT = re.compile(r"(?:(\d{4,})-(\d\d)-(\d\d))?T?(?:(-?)(\d+):(\d\d):([\d.]+))?")
pytestmark = needs_shared


@pytest.mark.parametrize("file", FILES, ids=lambda file: file.name)
def test_every_cell_is_as_a_second_reader_has_it(file, pack_data, tmp_path):
    keys = {"catalog": str(FOLDER / f"{CATALOGS[file.stem]}.sas7bcat")} if file.stem in CATALOGS else {}
    avid = fd2avid.convert(pack_data(file, **keys).result.output, tmp_path / "avid", strict=True, verify=True)
    *columns, _serial = zip(*audit.read(avid.output)["T"]["rows"], strict=True)
    for texts, values in zip(columns, second_reading(file, tmp_path), strict=True):
        for text, value in zip(texts, values, strict=True):
            assert is_the_same(text, value, file.suffix), (text, value)


def test_a_file_with_no_rows_is_refused(pack_data):
    assert pack_data(FOLDER / "made/empty.sav").found == {"source-without-rows"}


def test_sas_gets_its_labels_from_the_catalog_and_keeps_every_lettered_value(pack_data):
    packed = pack_data(FOLDER / "tagged-na.sas7bdat", catalog=str(FOLDER / "tagged-na.sas7bcat"))
    assert packed.codes("x") == {"A": "Apple", "Z": "Zebra", "H": "Ingen kodebeskrivelse"}
    row = [cells[0] for cells in pack_data(FOLDER / "missing_test.sas7bdat").columns.values()]
    assert row == ["A", "B", "C", "X", "Y", "Z", "._", "", "1"]


def second_reading(file, folder):
    """The stored values of each variable."""
    if file.suffix == ".dta":
        return [variable.values for variable in by_pandas(file)]
    if file.suffix == ".sas7bdat":
        with SAS7BDATReader(file, convert_dates=False, encoding="cp1252") as reader:
            return [column.to_list() for _, column in reader.read().items()]
    if file.suffix == ".xpt":
        return _rows_of_transport_file(file)
    if not HAS_PSPP:
        pytest.skip("PSPP is not installed")
    opening = "IMPORT" if file.suffix == ".por" else "GET"
    job = f"{opening} FILE='{file}'.\nSAVE TRANSLATE /OUTFILE='out.csv' /TYPE=CSV /REPLACE.\n"
    # As plain numbers, dates come out as they are stored.
    numbers = [name for name, kind in _types_in_spss(file).items() if kind != "string"]
    job = job.replace("\n", f"\nFORMATS {' '.join(numbers)} (F40.16).\n" if numbers else "\n", 1)
    (folder / "job.sps").write_text(job, encoding="utf-8")
    subprocess.run(["pspp", "job.sps"], cwd=folder, check=True, capture_output=True, timeout=60)
    with (folder / "out.csv").open(encoding="utf-8", newline="") as saved:
        columns = zip(*csv.reader(saved), strict=True)
        return [
            [float(cell) if kind != "string" and cell.strip() else cell for cell in cells]
            for kind, cells in zip(_types_in_spss(file).values(), columns, strict=True)
        ]


def _types_in_spss(file):
    read = pyreadstat.read_por if file.suffix == ".por" else pyreadstat.read_sav
    return read(file, metadataonly=True, output_format="dict")[1].readstat_variable_types


def _rows_of_transport_file(file):
    """pandas reads only version 5, so the rows of version 8 are read here, by the layout that SAS has published."""
    data = file.read_bytes()
    names = data.index(b"HEADER RECORD*******NAMST")
    entries = [data[names + 80 + 140 * number :] for number in range(int(data[names + 54 : names + 58]))]
    fields = [(entry[1] == 1, int.from_bytes(entry[4:6])) for entry in entries]
    place = data.index(b"HEADER RECORD*******OBS") + 80
    rows = []
    while data[place:].strip():
        rows.append([])
        for is_number, width in fields:
            cell = data[place : place + width]
            rows[-1].append(_ibm_float(cell) if is_number else cell.decode())
            place += width
    return list(zip(*rows, strict=True))


def _ibm_float(cell):
    fraction = Fraction(int.from_bytes(cell[1:]), 256 ** (len(cell) - 1))
    if cell[0] and not fraction:
        return None
    return float(fraction * Fraction(16) ** (cell[0] % 128 - 64)) * (-1 if cell[0] > 127 else 1)


def is_the_same(text, value, suffix):
    if isinstance(value, str):
        return (text or "") == re.sub(r"\r\n|[\r\n]", " ", value.strip())
    if value is None or np.isnan(value):  # pandas has SAS's lettered values so too.
        return text is None or (suffix == ".sas7bdat" and bool(re.fullmatch(r"[A-Z]|\._", text)))
    if not MOMENT.fullmatch(text):
        return value in (float(text), np.float32(text) if suffix == ".dta" else None)
    year, month, day, sign, hours, minutes, seconds = MOMENT.fullmatch(text).groups()
    is_spss = suffix in (".sav", ".zsav", ".por")
    days = 0
    if year:
        cycles, year = divmod(int(year) - 1, 400)
        epoch = date(1582, 10, 14) if is_spss else date(1960, 1, 1)
        days = (date(year + 1, int(month), int(day)) - epoch).days + cycles * 146_097
    if not hours and not is_spss:
        return days == value
    clock = (int(hours) * 3600 + int(minutes) * 60 + Fraction(seconds)) * (-1 if sign else 1) if hours else 0
    return float((days * 86_400 + clock) * (1000 if suffix == ".dta" else 1)) == value
