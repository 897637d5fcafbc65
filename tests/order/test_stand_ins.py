"""The stand-ins accept and reject the same index files as the official schemas."""

import copy

import pytest
from lxml import etree

from tests.support.machine import OFFICIAL, SHARED, needs_shared
from tests.support.packages import ROOT

pytestmark = needs_shared
XS = "{http://www.w3.org/2001/XMLSchema}"
SPACE = "{http://www.sa.dk/xmlns/diark/1.0}"
TYPES = [
    *("varchar", "int", "integer", "smallint", "bigint", "dec", "decimal", "numeric", "float", "real"),
    *("double precision", "boolean", "date", "time", "timestamp", "interval", "text"),
    *(f"{a}{b}{c}" for a in ("", "national ") for b in ("char", "character", "nchar") for c in ("", " varying")),
]
ENDINGS = ["", "(5)", " (5)", "( 5)", "(5 )", "(0)", "(5,2)", "(5 , 2)", "(5,0)"] + [
    f"{size}{gap}WITH{out} TIME ZONE" for size in ("", "(3)") for gap in ("", " ") for out in ("", "OUT")
]
TEXTS = [
    *["", " ", "x", "true", "1", "0", "ja", "01", "-1", "+1", "1.0", "1" * 12, "1" * 13, "00012345", "1234567"],
    *[
        "1699",
        "1700",
        "2100",
        "2101",
        "2019-12",
        "2019-13",
        "2019-02-29",
        "2100-12-31",
        "2019-12-31Z",
        "c1",
        "c0",
        "C1",
    ],
    *["SA", "sa", "ÆØÅ", "ABCDE", "AVID.SA.1", "AVID.SA.01", "AVID.S.1", "AVID.SA.1.1", "A" * 32, "G" * 32, "A" * 30],
    *["_a", "a_b", "a b", "a.b", "æ1", "1a", '"1 a"', '""', '"', "a" * 128, "a" * 129, "table1", "table_1"],
    *["docCollection1", "docCollection10000", "docCollection10001", "tif", "TIF", "Tif", "pdf", "FORM", "Sagstitel"],
    *["1.xsd", "2.xsd", "localSchema1.xsd", "1.tif", "01.tif", "1.Tif", "1.wav", "1.pdf", "table1.XML", "table0.xml"],
    *["docIndex.xml", "XMLSchema.xsd", "gml.xsd", "smil20-language.xsd", "xlinks.xsd", "temporalTopology.xsd", "a.xsd"],
    *(f"AVID.SA.1.2\\{folder}" for folder in ("", "Indices", "Tables", "Tables\\table2", "Schemas\\localShared")),
    *(
        f"AVID.SA.1.1\\{top}\\docCollection1{end}"
        for top in ("Documents", "ContextDocumentation")
        for end in ("", "\\7")
    ),
]


def fullest(name):
    """A valid document with every element that the official schema knows."""
    schema = etree.parse(OFFICIAL / f"{name}.xsd").getroot()
    named = {(child.tag, child.get("name")): child for child in schema}

    def build(declaration):
        declaration = (
            named.get((XS + "element", declaration.get("ref")), declaration) if declaration.get("ref") else declaration
        )
        element = etree.Element(SPACE + declaration.get("name"))
        content = named.get((XS + "complexType", declaration.get("type"))) if declaration.get("type") else None
        for holder in [content] if content is not None else declaration.findall(XS + "complexType"):
            element.extend(
                build(child) for child in holder.xpath("*/*[local-name()='element'] | */*/*[local-name()='element']")
            )
        return element

    root, validator = build(schema.find(XS + "element")), etree.XMLSchema(schema)
    for leaf in (element for element in root.iter() if not len(element)):
        for leaf.text in [*TEXTS[2:], "DATE"]:
            validator.validate(root)
            if root.getroottree().getpath(leaf) not in {error.path for error in validator.error_log}:
                break
    return root


def variations(root):
    """`root` itself, changed in one way at a time."""
    seen = set()
    for element in list(root.iter())[1:]:
        parent = element.getparent()
        if (parent.tag, element.tag) in seen:
            continue
        seen.add((parent.tag, element.tag))
        place, text, twin = parent.index(element), element.text, copy.deepcopy(element)
        parent.insert(place, twin)
        yield "doubled", element
        parent.remove(twin)
        parent.remove(element)
        yield "removed", element
        parent.insert(place + 1, element)
        yield "moved", element
        parent.remove(element)
        parent.insert(place, element)
        element.set("{http://www.w3.org/2001/XMLSchema-instance}nil", "true")
        element.text = None
        yield "nil", element
        element.attrib.clear()
        types = [spell(name) + end for name in TYPES for spell in (str.upper, str.lower, str.title) for end in ENDINGS]
        for other in TEXTS + types * (element.tag == SPACE + "type"):
            element.text = other
            yield other, element
        element.text = text


@pytest.mark.parametrize("index", ["archive", "contextDocumentation", "doc", "file", "research", "table"])
def test_both_sets_give_the_same_verdicts(index):
    name = f"{index}Index"
    official, ours = (etree.XMLSchema(file=str(folder / f"{name}.xsd")) for folder in (OFFICIAL, ROOT / "xsd"))
    real = [etree.parse(path) for path in SHARED.glob(f"*/**/Indices/{name}.xml")]
    assert [ours.validate(tree) for tree in real] == [official.validate(tree) for tree in real]
    root = fullest(name)
    official.assertValid(root)
    verdicts = [
        (official.validate(root), ours.validate(root), change, element.tag) for change, element in variations(root)
    ]
    assert [verdict for verdict in verdicts if verdict[0] != verdict[1]] == []
    assert {verdict[0] for verdict in verdicts} == {True, False}
