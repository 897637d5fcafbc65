import json
from datetime import date, datetime, time
from decimal import Decimal

import pyarrow.parquet as pq
import pytest

import fd2avid
from fd2avid.avid import table_reader
from fd2avid.formats.parquet import export as parquet
from tests.support.packages import replace_in, rules_of

INDEX = "Indices/tableIndex.xml"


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
        (
            "TIMESTAMP",
            ["0001-01-01T00:00:00", "2020-02-29T23:59:59"],
            [datetime.min, datetime(2020, 2, 29, 23, 59, 59)],
        ),
        ("INTEGER", ["-" + "9" * 18, "0" * 30 + "7"], [-int("9" * 18), 7]),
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


@pytest.mark.parametrize(
    ("notation", "usual", "last", "read"),
    [
        ("decimal", "1", "0.125", Decimal),
        ("int", "1", "9" * 20, int),
        ("datetime", "2019-01-01T10:00:00", "2019-01-01T10:00:00.5", datetime.fromisoformat),
    ],
)
def test_parquet_takes_its_type_from_all_the_blocks(notation, usual, last, read, converted, tmp_path, monkeypatch):
    monkeypatch.setattr(parquet, "_CELLS_IN_A_PART", 1000)
    monkeypatch.setattr(table_reader, "PIECE_BYTES", 0)
    cells = [*[usual] * 50_000, last]
    folder = fd2avid.export(converted(notation=notation, cells=cells), "parquet", tmp_path).output
    assert pq.read_table(folder / "T.parquet")["v"].to_pylist() == list(map(read, cells))


def test_parquet_reads_a_number_with_white_space_around_it(converted, tmp_path):
    avid = converted(notation="int", cells=["1", "22"])
    replace_in(avid / "Tables/table1/table1.xml", ">22<", "> 22\n<")
    assert pq.read_table(fd2avid.export(avid, "parquet", tmp_path).output / "T.parquet")["v"].to_pylist() == [1, 22]


@pytest.mark.parametrize(
    ("name", "new", "found"), [('"ID"', "ID_2", {"name-changed"}), ('"*"', "*", set()), ('"^.*$"', "^.*$", set())]
)
def test_parquet_keeps_the_name_of_a_column_or_says_so(name, new, found, converted, tmp_path):
    avid = converted()
    replace_in(avid / INDEX, "<name>v<", f"<name>{name}<")
    result = fd2avid.export(avid, "parquet", tmp_path)
    assert pq.read_table(result.output / "T.parquet").to_pylist() == [{"id": 1, new: "x"}]
    assert rules_of(result) - {"exported-file-altered"} == found


def test_small_tables_that_are_alike_have_their_own_metadata_and_warnings(converted, tmp_path):
    lists = {"a": "'1' 'Ja'", "b": "'1' 'Ja'", "c": "'1' 'Nej'", "d": f"'{'9' * 39}' 'Ja'", "e": f"'{'9' * 39}' 'Ja'"}
    avid = converted(
        variables=["id int", *(f"{name} int {name}." for name in lists)],
        codes=[line for name_and_code in lists.items() for line in name_and_code],
        csv="id;a;b;c;d;e\n1;;;;;\n",
    )
    result = fd2avid.export(avid, "parquet", tmp_path)
    files = [result.output / f"T_{name}.parquet" for name in lists]
    assert [pq.read_table(file)["Kodeforklaring"][0].as_py() for file in files] == ["Ja", "Ja", "Nej", "Ja", "Ja"]
    assert [json.loads(pq.read_metadata(file).metadata[b"fd2avid"])["name"] for file in files] == [
        f.stem for f in files
    ]
    assert len({finding.file for finding in result.findings if finding.rule == "kept-as-text"}) == 2


def test_each_column_of_a_type_is_judged_by_itself(converted, tmp_path):
    variables = ["id int", "long int", "a decimal", "b decimal", "c decimal"]
    avid = converted(variables=variables, csv=f"id;long;a;b;c\n1;{'9' * 20};1.5;100.25;0.{'1' * 39}\n")
    result = fd2avid.export(avid, "parquet", tmp_path)
    types = list(map(str, pq.read_schema(result.output / "T.parquet").types))
    assert types[:4] == ["int64", "decimal128(20, 0)", "decimal128(2, 1)", "decimal128(5, 2)"] and "string" in types[4]
    assert [finding.variable for finding in result.findings if finding.rule == "kept-as-text"] == ["c"]
