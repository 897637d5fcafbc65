"""fileIndex.xml and docIndex.xml are read in pieces, which must not show in what is found."""

import pytest

import fd2avid
from fd2avid.avid import index_reader
from fd2avid.model import limits
from tests.support.avids import FILES, found, put, relist
from tests.support.packages import replace_in


def on_line_20(old, new):
    def change(text):
        lines = text.split("\n")
        assert old in lines[19]
        lines[19] = lines[19].replace(old, new, 1)
        return "\n".join(lines).encode()

    return change


def in_latin_1(text):
    return on_line_20("<f>", "<!-- Søer på Fyn --><f>")(text).decode().replace("utf-8", "ISO-8859-1").encode("latin-1")


SPELLINGS = [
    ([], lambda text: text.replace("\n", "").encode()),
    ([], lambda text: text.replace("</fileIndex>", " " * 900 + "</fileIndex>").encode()),
    ([], lambda text: text.replace("</f>", "</f><!-- </f> -->").encode("utf-8-sig")),
    (
        [],
        lambda text: (
            text.replace("<", "<a:").replace("<a:/", "</a:").replace("<a:?", "<?").replace("ns=", "ns:a=").encode()
        ),
    ),
    (["index-encoding:1"], lambda text: text.replace("utf-8", "UTF-16").encode("utf-16")),
    (["index-encoding:1"], in_latin_1),
    (["no-xml-declaration:None"], lambda text: text[text.index("<fileIndex") :].encode()),
    (["doctype:1"], lambda text: text.replace("<fileIndex", "<!DOCTYPE fileIndex><fileIndex").encode()),
    (["malformed-xml:20"], on_line_20("</md5>", "</md4>")),
    (["schema-violation:20"], on_line_20("</md5>", "</md5><size>1</size>")),
    (["forbidden-character:20"], on_line_20("<f>", "<!-- \ue000 --><f>")),
    (["cdata:20"], on_line_20("<fiN>", "<fiN><![CDATA[]]>")),
]


@pytest.mark.parametrize(("expected", "spell"), SPELLINGS)
def test_small_pieces_give_the_findings_of_one_piece(expected, spell, avid, monkeypatch):
    relist(avid)
    put(avid / FILES, spell((avid / FILES).read_text(encoding="utf-8")))
    whole = fd2avid.validate(avid).findings
    assert [f"{f.rule}:{f.line}" for f in whole if f.file == FILES or f.severity != "note"] == expected
    for piece_bytes in (300, 701):
        monkeypatch.setattr(index_reader, "_PIECE_BYTES", piece_bytes)
        assert fd2avid.validate(avid).findings == whole


def test_the_limit_on_files_that_are_read_whole_does_not_apply(avid, monkeypatch):
    monkeypatch.setattr(limits, "METADATA_BYTES", 2**20)
    replace_in(avid / FILES, "</f>", "</f>" + " " * 2**17, count=20)
    assert found(avid) == set()


def test_an_entry_without_end_is_given_up(avid, monkeypatch):
    monkeypatch.setattr(limits, "INDEX_ENTRY_BYTES", 2**18)
    replace_in(avid / FILES, "</f>", " " * 2**21 + "</f>")
    assert found(avid) == {"index-entry-too-long"}
