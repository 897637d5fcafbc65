"""AVIDs as other programs make them, and what it takes to damage one in a single way."""

import hashlib
import re

from PIL import Image

import fd2avid
from tests.support.documents import saved
from tests.support.packages import replace_in, rules_of

INDEX, RESEARCH, ARCHIVE, FILES, DOCS = (
    f"Indices/{name}Index.xml" for name in ("table", "research", "archive", "file", "doc")
)
TABLE, SCHEMA = "Tables/table1/table1.xml", "Tables/table1/table1.xsd"
USUAL_NOTES = {"date-range", "empty-foreign-key", "unrelated-tables"}
PAGE = saved(Image.linear_gradient("L").resize((32, 32)), "TIFF", compression="tiff_lzw")


def found(avid):
    """The rules that `validate` reports, but for the acceptance test's usual statistics."""
    return rules_of(fd2avid.validate(avid), notes=True) - USUAL_NOTES


def faults(avid):
    """The errors and warnings that are left when fileIndex.xml has been made true again."""
    relist(avid)
    return [finding for finding in fd2avid.validate(avid).findings if finding.severity != "note"]


def rules_broken(avid):
    return {finding.rule for finding in faults(avid)}


def relist(avid):
    """Make fileIndex.xml true again, so that only the damage itself is left to find."""
    entries = "".join(
        f"<f><foN>{'/'.join(path.parent.relative_to(avid.parent).parts)}</foN><fiN>{path.name}</fiN>"
        f"<md5>{hashlib.md5(path.read_bytes()).hexdigest()}</md5></f>\n"
        for path in avid.parent.glob("AVID*/**/*")
        if path.is_file() and path.name != "fileIndex.xml"
    )
    entries = re.sub("(?<!<)/", r"\\", entries)
    opening = '<?xml version="1.0" encoding="utf-8"?><fileIndex xmlns="http://www.sa.dk/xmlns/diark/1.0">'
    (avid / FILES).write_text(f"{opening}{entries}</fileIndex>", encoding="utf-8")


def put(path, content):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content.encode() if isinstance(content, str) else content)


def move(path, target):
    target.parent.mkdir(parents=True, exist_ok=True)
    path.rename(target)


def mark(avid, function, variable_number):
    """Give a function to the first column of that number that has none yet."""
    description = f"Om variabel {variable_number}</description>"
    index = (avid / INDEX).read_bytes().decode()
    marked = f"{description}<functionalDescription>{function}</functionalDescription>"
    put(avid / INDEX, re.sub(f"{description}(?!<functional)", marked, index, count=1))


def doc(number, parent=None, medium=1, collection=1, extension="tif", schema=None):
    """An entry of docIndex.xml."""
    fields = {
        "dID": number,
        "pID": parent,
        "mID": medium,
        "dCf": f"docCollection{collection}",
        "oFn": "brev.docx",
        "aFt": extension,
        "gmlXsd": schema,
    }
    return "<doc>" + "".join(f"<{name}>{text}</{name}>" for name, text in fields.items() if text) + "</doc>\n"


def index_documents(avid, entries):
    """Write docIndex.xml, with its first entry on line 2."""
    opening = '<?xml version="1.0" encoding="utf-8"?><docIndex xmlns="http://www.sa.dk/xmlns/diark/1.0">'
    put(avid / DOCS, f"{opening}\n{''.join(entries)}</docIndex>")


def add_documents(avid, numbers):
    """Put a page in docCollection1 for each number, and say so in the index files. No column is marked."""
    for number in numbers:
        put(avid / f"Documents/docCollection1/{number}/1.tif", PAGE)
    index_documents(avid, map(doc, numbers))
    period = "<documentPeriodStart>2015</documentPeriodStart><documentPeriodEnd>2019</documentPeriodEnd>"
    replace_in(avid / ARCHIVE, "</archivePeriodEnd>", f"</archivePeriodEnd>{period}")
    replace_in(avid / ARCHIVE, "<containsDigitalDocuments>false", "<containsDigitalDocuments>true")
