"""Study files for `pack`, and what their packages hold."""

import csv
from dataclasses import dataclass
from pathlib import Path

from PIL import Image, ImageSequence

import fd2avid
from fd2avid.fd.metadata.metadata import read_metadata
from fd2avid.findings.collector import Findings
from fd2avid.forms.toml import as_toml
from fd2avid.verbs.pack_draft import draft_study
from tests.support.packages import SKELETON

ARCHIVE = """[archive]
archiveInformationPackageID = "AVID.SA.18999"
systemName = "Prøvepakke"
systemPurpose = "Afprøvning."
systemContent = "Opdigtede data."
archivePeriodStart = "2015-01-01"
archivePeriodEnd = 2019-12-31
archiveCreatorList = [{ creatorName = "Prøveinstituttet", creationPeriodStart = 2015, creationPeriodEnd = "2019" }]
regionNum = false
komNum = false
cprNum = false
cvrNum = false
matrikNum = false
bbrNum = false
whoSygKod = false
personalDataRestrictedInfo = false
otherAccessTypeRestrictions = false
"""
DOCUMENT_FOLDER = "ContextDocumentation/docCollection1/1"
SOUND_TIFF = SKELETON / DOCUMENT_FOLDER / "1.tif"
OF_SMALL_DATA = ("asta-refuses-one-variable", "codes-not-explained")


def table(heading, **keys):
    lines = [f"{key} = {as_toml(str(value) if isinstance(value, Path) else value)}" for key, value in keys.items()]
    return "\n".join([f"[[{heading}]]", *lines, ""])


def document(file=SOUND_TIFF, **keys):
    return table("document", **{"file": file, "title": "Protokol", "category": "researchProtocol"} | keys)


def data_set(file, **keys):
    """Each variable that the draft asks about is described, unless `keys` has descriptions."""
    if "descriptions" not in keys:
        asked = [line[:-5] for line in draft_study([file], "en").text.splitlines() if line.endswith('" = ""')]
        names = dict.fromkeys(name[1:-1].replace('\\"', '"') for name in asked)
        keys["descriptions"] = {name: f"Om {name}" for name in names}
    return table("data_set", **{"file": file, "name": "T", "description": "Prøvedata"} | keys)


def write(path, content):
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def write_cell(book, sheet, row, column, cell):
    """Write a cell with XlsxWriter. A pair is a value with its number format, and a text with # first is an error."""
    if isinstance(cell, tuple):
        sheet.write(row, column, cell[0], book.add_format({"num_format": cell[1]}))
    elif str(cell).startswith("#"):
        sheet.write_formula(row, column, "=1/0", None, cell)
    else:
        sheet.write(row, column, cell)


@dataclass
class Packed:
    """A run of `pack`, with the first data set of its package."""

    result: fd2avid.Result

    @property
    def found(self):
        """Each finding as `rule[ variable]`, but for those that only come of a test's data being so small."""
        findings = [each for each in self.result.findings if each.rule not in OF_SMALL_DATA]
        return {f"{each.rule} {each.variable}" if each.variable else each.rule for each in findings}

    def finding(self, rule):
        return next(each for each in self.result.findings if each.rule == rule)

    def metadata(self, number=1):
        assert self.result.ok, self.result.findings
        file = self.result.output / f"Data/table{number}/table{number}.txt"
        return read_metadata(file.read_bytes(), file.name, None, Findings())[0]

    @property
    def variables(self):
        return {variable.name: variable for variable in self.metadata().variables}

    @property
    def columns(self):
        assert self.result.ok, self.result.findings
        with (self.result.output / "Data/table1/table1.csv").open(encoding="utf-8", newline="") as file:
            rows = csv.reader(file, delimiter=";")
            return {name: [cell.strip(" ") for cell in cells] for name, *cells in zip(*rows, strict=True)}

    @property
    def pages(self):
        """The pages of the first document."""
        assert self.result.ok, self.result.findings
        with Image.open(self.result.output / DOCUMENT_FOLDER / "1.tif") as tiff:
            return [page.copy() for page in ImageSequence.Iterator(tiff)]

    def codes(self, name):
        metadata = self.metadata()
        return {code.value: code.label for code in metadata.code_lists.get(self.variables[name].code_list, ())}
