"""`validate` on an AVID with many small documents."""

import hashlib
import io
from pathlib import Path

from PIL import Image, ImageDraw

from benchmarks import packages
from benchmarks.measure import AVID, FD2AVID, Run, convert, figures, heading, row, run, scratch

_COLLECTION_SIZE = 10_000
_PERIOD = "<documentPeriodStart>2021</documentPeriodStart><documentPeriodEnd>2022</documentPeriodEnd>"
_DOC_INDEX = '<?xml version="1.0" encoding="UTF-8"?>\n<docIndex xmlns="http://www.sa.dk/xmlns/diark/1.0">\n'


def print_million() -> None:
    """Print what a very large AVID needs. This takes ten minutes, and 8 GB on disk."""
    heading("Command", "1,000,000 documents")
    with scratch(in_memory=False) as folder:
        row("`validate`", figures(measure_validation(folder, 1_000_000)))


def measure_validation(folder: Path, count: int) -> Run:
    return run(*FD2AVID, "validate", avid_with_documents(folder, count), "--quiet")


def avid_with_documents(folder: Path, count: int) -> Path:
    """A sound AVID with one table, each of whose rows points at a document of one page."""
    convert(packages.numbered_rows(folder, count), folder / "out")
    avid = folder / "out" / AVID
    marked = "Om nummer</description><functionalDescription>Dokumentidentifikation</functionalDescription>"
    _replace(avid / "Indices/tableIndex.xml", "Om nummer</description>", marked)
    _replace(avid / "Indices/archiveIndex.xml", "</archivePeriodEnd>", f"</archivePeriodEnd>{_PERIOD}")
    _replace(avid / "Indices/archiveIndex.xml", "<containsDigitalDocuments>false", "<containsDigitalDocuments>true")
    _write_documents(avid, count)
    _write_file_index(avid)
    return avid


def _replace(path: Path, old: str, new: str) -> None:
    path.write_bytes(path.read_bytes().replace(old.encode(), new.encode(), 1))


def _write_documents(avid: Path, count: int) -> None:
    page = _page()
    with (avid / "Indices/docIndex.xml").open("w", encoding="utf-8") as index:
        index.write(_DOC_INDEX)
        for number in range(1, count + 1):
            collection = f"docCollection{(number - 1) // _COLLECTION_SIZE + 1}"
            document = avid / "Documents" / collection / str(number)
            document.mkdir(parents=True)
            (document / "1.tif").write_bytes(page)
            place = f"<mID>1</mID><dCf>{collection}</dCf>"
            index.write(f"<doc><dID>{number}</dID>{place}<oFn>brev{number}.docx</oFn><aFt>tif</aFt></doc>\n")
        index.write("</docIndex>")


def _page() -> bytes:
    image = Image.new("1", (400, 200), "white")
    ImageDraw.Draw(image).text((20, 20), "Et opdigtet brev", fill="black")
    saved = io.BytesIO()
    image.save(saved, "TIFF", compression="group4", dpi=(200, 200))
    return saved.getvalue()


def _write_file_index(avid: Path) -> None:
    index_path = avid / "Indices/fileIndex.xml"
    opening, _, _ = index_path.read_text(encoding="utf-8").partition("<f>")
    with index_path.open("w", encoding="utf-8") as index:
        index.write(opening)
        for path in avid.rglob("*"):
            if path.is_file() and path != index_path:
                folder = "\\".join(path.parent.relative_to(avid.parent).parts)
                md5 = hashlib.md5(path.read_bytes()).hexdigest()
                index.write(f"<f><foN>{folder}</foN><fiN>{path.name}</fiN><md5>{md5}</md5></f>\n")
        index.write("</fileIndex>")
