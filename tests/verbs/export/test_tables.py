import csv
import json
import shutil
from datetime import date, datetime, time
from decimal import Decimal

import pyarrow.parquet as pq
import pytest
from lxml import etree

import fd2avid
from fd2avid.verbs.export.formats import parquet
from tests.support import audit
from tests.support.machine import SHARED, needs_shared
from tests.support.packages import contents, replace_in, rules_of, summary

INDEX, TABLE = "Indices/tableIndex.xml", "Tables/table1/table1.xml"


def test_parquet_is_typed_and_carries_descriptions_and_code_lists(avid, tmp_path):
    folder = fd2avid.export(avid, "parquet", tmp_path, strict=True).output
    lakes = pq.read_table(folder / "Søer.parquet")
    assert len(list(folder.iterdir())) == 9
    assert list(lakes.to_pylist()[0].values())[3:9] == [
        Decimal("12.50"),
        7,
        1,
        1,
        date(1987, 5, 14),
        datetime(2021, 3, 3, 9, 15),
    ]
    assert pq.read_table(folder / "Besøg.parquet")["start"][2].as_py() == time(9)
    about = json.loads(pq.read_metadata(folder / "Søer.parquet").metadata[b"fd2avid"])
    depth = about["columns"][4]
    assert (depth["description"], depth["missing_values"]) == ("Største dybde i hele meter", ["999"])
    assert about["code_lists"][depth["code_list"]] == {"999": "ikke målt"}


@pytest.mark.parametrize(
    ("sql", "cells", "values"),
    [
        (
            "DECIMAL",
            ["1234567890123456789.01", "-.000000001", "5."],
            [Decimal("1234567890123456789.01"), Decimal("-1e-9"), 5],
        ),
        ("INTEGER", ["+1", "9" * 30], [1, int("9" * 30)]),
        ("REAL", ["1.5e3", "-INF"], [1500.0, float("-inf")]),
        ("BOOLEAN", ["1", "false", ""], [True, False, None]),
        ("TIMESTAMP", ["0001-01-01T00:00:00.000001"], [datetime(1, 1, 1, microsecond=1)]),
        ("DECIMAL", ["1" * 30, "0." + "1" * 30], None),
        ("TIMESTAMP", ["2019-11-15T08:10:23+01:00"], None),
        ("INTERVAL", ["P1M"], None),
    ],
)
def test_parquet_holds_a_value_exactly_or_as_text(sql, cells, values, converted, tmp_path):
    avid = converted(cells=cells)
    replace_in(avid / INDEX, f"VARCHAR({max(map(len, cells))})", sql)
    result = fd2avid.export(avid, "parquet", tmp_path)
    assert pq.read_table(result.output / "T.parquet")["v"].to_pylist() == (values or cells)
    assert rules_of(result) == (set() if values else {"kept-as-text"})


def test_parquet_takes_its_scale_from_all_the_blocks(converted, tmp_path, monkeypatch):
    monkeypatch.setattr(parquet, "_CELLS_IN_MEMORY", 1000)
    cells = [*["1"] * 50_000, "0.125"]
    folder = fd2avid.export(converted(notation="decimal", cells=cells), "parquet", tmp_path).output
    assert pq.read_table(folder / "T.parquet")["v"].to_pylist() == list(map(Decimal, cells))


@pytest.mark.parametrize(
    ("name", "new", "found"), [('"ID"', "ID_2", {"name-changed"}), ('"*"', "*", set()), ('"^.*$"', "^.*$", set())]
)
def test_parquet_keeps_the_name_of_a_column_or_says_so(name, new, found, converted, tmp_path):
    avid = converted()
    replace_in(avid / INDEX, "<name>v<", f"<name>{name}<")
    result = fd2avid.export(avid, "parquet", tmp_path)
    assert pq.read_table(result.output / "T.parquet").to_pylist() == [{"id": 1, new: "x"}]
    assert rules_of(result) - {"exported-file-altered"} == found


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


@pytest.mark.parametrize(
    ("file", "old", "new", "found"),
    [
        (TABLE, "<c2>x</c2>", "<c2/>", ["empty-text-as-null:3 v", "exported-file-altered"]),
        (TABLE, "</table>", "", ["malformed-table:7"]),
        (INDEX, "<name>v<", "<name>id<", ["repeated-name"]),
        (INDEX, "VARCHAR(1)", "DATE", ["export-departs:2 v"]),
        (INDEX, "<rows>1", "<rows>2", ["row-count"]),
        (INDEX, "Om variabel 2", " ", ["export-departs:17 v"]),
    ],
)
def test_damage_or_loss_is_never_passed_on_in_silence(file, old, new, found, converted, tmp_path):
    avid = converted()
    replace_in(avid / file, old, new)
    result = fd2avid.export(avid, "fd", tmp_path, strict=True)
    assert (summary(result.findings), list(tmp_path.iterdir())) == (found, [])


def test_only_research_data_can_go_back_to_a_research_format(avid, tmp_path):
    (avid / "Indices/researchIndex.xml").unlink()
    shutil.copytree(avid / "ContextDocumentation", avid / "Documents")
    assert rules_of(fd2avid.export(avid, "fd", tmp_path)) == {"not-research-data"}
    assert rules_of(fd2avid.export(avid, "parquet", tmp_path)) == {"documents-not-exported"}


def test_an_export_is_replaced_only_with_force(avid, tmp_path):
    fd2avid.export(avid, "fd", tmp_path)
    with pytest.raises(fd2avid.CannotRun, match="--force"):
        fd2avid.export(avid, "fd", tmp_path)
    assert fd2avid.export(avid, "fd", tmp_path, force=True).output == tmp_path / "FD.18999"
