from lxml import etree

from fd2avid.order.archive_index import ELEMENTS, Content
from tests.support.packages import ROOT

CONTENTS = {
    "boolean": Content.FLAG,
    "avid:When": Content.DATE,
    "avid:Creators": Content.GROUPS,
    "avid:Form": Content.GROUP,
}


def test_the_elements_are_those_of_the_schema_in_its_order():
    declared = etree.parse(ROOT / "xsd/archiveIndex.xsd").xpath("*[@name='Archive']//*[@name]")
    in_schema = [
        (
            element.get("name"),
            CONTENTS.get(element.get("type"), Content.TEXT),
            "0" in (element.get("minOccurs"), element.getparent().get("minOccurs")),
            element.get("maxOccurs") == "unbounded",
        )
        for element in declared
    ]
    assert [element[:4] for element in ELEMENTS.values()] == in_schema
