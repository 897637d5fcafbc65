from lxml import etree

from fd2avid.order.index_questions import ARCHIVE_QUESTIONS, DOCUMENT_QUESTIONS
from tests.support.packages import ROOT


def elements(index, condition=""):
    return set(etree.parse(ROOT / "xsd" / f"{index}.xsd").xpath(f"//*[local-name()='element']{condition}/@name"))


def test_each_element_that_an_index_file_can_lack_has_a_question():
    for index, questions in (("archiveIndex", ARCHIVE_QUESTIONS), ("contextDocumentationIndex", DOCUMENT_QUESTIONS)):
        required = elements(index, "[not(@minOccurs='0')]") - {index}
        assert required <= questions.keys() <= elements(index)
        assert all("?" in question.en and "?" in question.da for question in questions.values())
