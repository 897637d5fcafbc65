import csv

import pyarrow.parquet as pq
import pytest
from lxml import etree

import fd2avid
from tests.support import audit
from tests.support.machine import SHARED, needs_shared
from tests.support.packages import contents, replace_in, rules_of

INDEX = "Indices/tableIndex.xml"


def rebuilt(folder):
    """The tables of an FGS export, from nothing but what its ADDML file says."""
    root = etree.parse(folder / "addml.xml")
    tables = {}
    for file in root.iterfind(".//{*}flatFile"):
        definition = root.find(f".//{{*}}flatFileDefinition[@name='{file.get('definitionReference')}']")
        layout = root.find(f".//{{*}}flatFileType[@name='{definition.get('typeReference')}']")
        fields = definition.findall(".//{*}fieldDefinition")
        nulls = [root.findtext(f".//{{*}}fieldType[@name='{f.get('typeReference')}']//{{*}}nullValue") for f in fields]
        separator, quote = (layout.findtext(f".//{{*}}{name}") for name in ("fieldSeparatingChar", "quotingChar"))
        with (folder / file.get("name")).open(encoding=layout.findtext("{*}charset"), newline="") as text:
            records = csv.reader(text, delimiter=separator, quotechar=quote)
            rows = [[None if cell == null else cell for cell, null in zip(row, nulls, strict=True)] for row in records]
        assert len(rows) == int(file.findtext(".//{*}property[@name='postantal']/{*}value"))
        originals = [field.findtext(".//{*}property[@name='faltnamnklartext']/{*}value") for field in fields]
        tables[definition.findtext("{*}description").partition(": ")[2]] = originals, rows
    return tables


def test_the_tables_can_be_rebuilt_from_the_fgs_export(avid, tmp_path):
    result = fd2avid.export(avid, "fgs", tmp_path)
    tables = {
        name: ([c.strip('"') for c in table["columns"]], table["rows"]) for name, table in audit.read(avid).items()
    }
    assert rebuilt(result.output) == tables
    root = etree.parse(result.output / "addml.xml")
    assert "Besoeg(soe_id) -> Soeer(soe_id)" in "".join(root.getroot().itertext())
    assert rules_of(result, notes=True) == {"relation-in-description", "name-made-ascii", "tables-only"}
    assert len(root.findall(".//{*}foreignKey")) == 7


def test_fgs_names_are_ascii_and_unique_and_the_time_can_be_fixed(converted, tmp_path, monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "86400")
    avid = converted(variables=["år string", "aar int", "Çağ int"], csv='år;aar;Çağ\n"a\r\n;""b";2;3\n')
    first, second = (fd2avid.export(avid, "fgs", tmp_path / name).output for name in "ab")
    root = etree.parse(first / "addml.xml")
    assert [f.get("name") for f in root.iterfind(".//{*}fieldDefinition")] == ["aar_2", "aar", "Cag", "Loebenummer"]
    assert root.findtext(".//{*}additionalElement[@name='addmlgenereradtid']/{*}value") == "1970-01-02 00:00:00"
    assert (rebuilt(first)["T"][1], contents(first)) == ([['a\r\n;"b', "2", "3", "1"]], contents(second))


def test_fgs_gives_the_length_of_a_text_in_both_places(converted, tmp_path):
    root = etree.parse(fd2avid.export(converted(cells=["æøå"]), "fgs", tmp_path).output / "addml.xml")
    field = root.find(".//{*}fieldDefinition[@name='v']")
    assert (field.findtext("{*}fixedLength"), field.findtext("{*}maxLength")) == ("3", "3")


@pytest.mark.parametrize(
    ("old", "new", "keys", "found"),
    [
        ("<referenced>nr<", "<referenced>NR<", ["PK_T", "FK_T_1", "PK_P"], set()),
        ("<referenced>nr<", "<referenced>nummer<", ["PK_T", "PK_P"], {"key-points-at-nothing"}),
        ("<referencedTable>P<", "<referencedTable>Q<", ["PK_T", "PK_P"], {"key-points-at-nothing"}),
        ("<column>id</column>", "<column>id</column><column>x</column>", ["FK_T_1", "PK_P"], {"key-points-at-nothing"}),
    ],
)
def test_fgs_declares_only_keys_whose_columns_exist(old, new, keys, found, converted, tmp_path):
    parent = {"table": "P", "variables": ["nr int", "a string"], "key": "nr", "csv": "nr;a\n1;x\n"}
    avid = converted(references=["P 'nr' 'v'"], notation="int", cells=["1"], more=[parent])
    replace_in(avid / INDEX, old, new)
    result = fd2avid.export(avid, "fgs", tmp_path)
    root = etree.parse(result.output / "addml.xml")
    assert [key.get("name") for key in root.iterfind(".//{*}key")] == keys
    assert rules_of(result) - {"exported-file-altered"} == found


@needs_shared
@pytest.mark.parametrize(("name", "rows"), [(None, 36), ("AVID.HEX.1000.1", 10), ("AVID.SA.18001.1", 22767)])
def test_any_avid_gives_valid_addml_and_all_its_rows(name, rows, avid, tmp_path):
    source = SHARED / "avid" / name if name else avid
    fgs, typed = (fd2avid.export(source, to, tmp_path).output for to in ("fgs", "parquet"))
    etree.XMLSchema(file=str(SHARED / "schemas/addml-8.3/addml.xsd")).assertValid(etree.parse(fgs / "addml.xml"))
    assert sum(len(cells) for _, cells in rebuilt(fgs).values()) == rows
    assert sum(pq.read_metadata(file).num_rows for file in typed.iterdir()) == rows
