import shutil

import pytest

import fd2avid
from fd2avid.avid.table_reader import TableReader
from fd2avid.columnar import keys
from tests.support.packages import replace_in, rules_of

INDEX, LAKES = "Indices/tableIndex.xml", "Tables/table1/table1.xml"


@pytest.fixture
def copy(avid, tmp_path):
    return shutil.copytree(avid, tmp_path / avid.name)


def differences(expected, actual, **more):
    result = fd2avid.compare(expected, actual, **more)
    assert result.findings == ()
    assert result.ok == (not result.differences)
    assert all(d.message != d.text("da") for d in result.differences)
    return [(d.kind, d.table or d.file, d.column, d.row, d.expected, d.actual, d.count) for d in result.differences]


def test_what_has_no_meaning_is_ignored_unless_bytes_are_asked_for(avid, copy):
    replace_in(copy / LAKES, "\r\n    ", "\n\t", -1)
    replace_in(copy / LAKES, "Ø", "&#216;")
    replace_in(copy / INDEX, "<name>navn", '<name>"navn"')
    replace_in(copy / INDEX, "ikke_relevant</dbName>", "x</dbName><databaseProduct>y</databaseProduct>")
    replace_in(copy / INDEX, "</primaryKey>\r\n      <rows>", "</primaryKey><foreignKeys/><rows>")
    replace_in(copy / "Indices/archiveIndex.xml", "\r\n  ", "", -1)
    replace_in(copy / INDEX, "table9", "table12")
    (copy / "Tables/table9/table9.xsd").unlink()
    (copy / "Tables/table9/table9.xml").rename(copy / "Tables/table9/table12.xml")
    (copy / "Tables/table9").rename(copy / "Tables/table12")
    shutil.rmtree(copy / "Schemas")
    assert differences(avid, copy) == []
    assert {kind for kind, *_ in differences(avid, copy, exact=True)} == {
        "bytes-differ",
        "only-in-expected",
        "only-in-actual",
    }


@pytest.mark.parametrize(
    ("file", "old", "new", "found"),
    [
        (LAKES, "12.50", "12.5", ("cell-differs", "Søer", "areal", 1, "12.50", "12.5")),
        (LAKES, '<c10 xsi:nil="true" />', "<c10/>", ("cell-differs", "Søer", "bemærkning", 4, None, "")),
        (INDEX, "<rows>5", "<rows>6", ("property-differs", "Søer", None, None, "5", "6")),
        (INDEX, "DECIMAL", "REAL", ("property-differs", "Søer", "areal", None, "DECIMAL", "REAL")),
        (INDEX, "Søens navn", "Navn", ("property-differs", "Søer", "navn", None, "Søens navn", "Navn")),
        (
            INDEX,
            "<column>Løbenummer",
            "<column>glas",
            ("property-differs", "Fangster", None, None, "Løbenummer", "glas"),
        ),
        ("Indices/researchIndex.xml", ">999<", ">99<", ("property-differs", "Søer", "depth", None, "999", "99")),
        (
            "Indices/archiveIndex.xml",
            "<cprNum>false",
            "<cprNum>true",
            ("property-differs", "Indices/archiveIndex.xml", None, None, "false", "true"),
        ),
    ],
)
def test_one_change_is_one_difference(file, old, new, found, avid, copy):
    replace_in(copy / file, old, new)
    assert differences(avid, copy) == [(*found, 1)]


def test_documents_are_compared(avid, copy):
    documents = copy / "ContextDocumentation/docCollection1/2"
    (documents / "2.tif").replace(documents / "1.tif")
    assert [kind for kind, *_ in differences(avid, copy)] == ["bytes-differ", "only-in-expected"]


def table(pairs):
    return {"csv": "id;v\n" + "".join(f"{key};{value}\n" for key, value in pairs)}


@pytest.mark.parametrize("budget", [keys.BUDGET, 500_000], ids=["in memory", "spilled"])
def test_an_inserted_row_is_one_row_and_repeats_have_their_true_count(budget, converted, monkeypatch):
    monkeypatch.setattr(keys, "BUDGET", budget)
    rows = [(n, "a") for n in range(1, 60_001)]
    changed = [(n, "b" if n % 1000 == 0 else "a") for n, _ in rows if n != 50_001]
    changed.insert(30_000, (70_000, "a"))
    assert sorted(differences(converted(**table(rows)), converted(**table(changed)))) == [
        ("cell-differs", "T", "v", 1000, "a", "b", 60),
        ("row-only-in-actual", "T", None, 30_001, None, "70000", 1),
        ("row-only-in-expected", "T", None, 50_001, "50001", None, 1),
    ]


def test_rows_in_another_order_and_rows_at_the_end_are_differences(converted):
    first = converted(**table([(1, "a"), (2, "b")]))
    assert differences(first, converted(**table([(2, "b"), (1, "a")]))) == [
        ("row-order-differs", "T", None, 1, "1", "2", 2)
    ]
    assert differences(first, converted(**table([(1, "a")]))) == [("row-only-in-expected", "T", None, 2, "2", None, 1)]


def test_columns_are_matched_by_name(converted):
    first = converted(variables=["id int", "a int", "b int"], csv="id;a;b\n1;2;3\n")
    descriptions = ["id 'Om variabel 1'", "b 'Om variabel 3'"]
    second = converted(variables=["b int", "id int"], descriptions=descriptions, csv="b;id\n3;1\n")
    assert differences(first, second) == [
        ("only-in-expected", "T", "a", None, "a", None, 1),
        ("property-differs", "T", None, None, "id, b", "b, id", 1),
    ]


def test_long_values_are_shown_where_they_part_and_can_be_hidden(converted):
    first, second = (converted(cells=["x" * 500 + end]) for end in ("Jensen", "Hansen"))
    assert [value[-7:] for value in differences(first, second)[0][4:6]] == ["xJensen", "xHansen"]
    assert "nsen" not in str(fd2avid.compare(first, second, hide_values=True).to_json())


def test_tables_with_equal_bytes_are_not_parsed(avid, copy, monkeypatch):
    monkeypatch.delattr(TableReader, "__init__")
    assert differences(avid, copy) == []


@pytest.mark.parametrize(
    ("file", "old", "new", "rule"),
    [(LAKES, "</table>", "", "malformed-table"), (INDEX, "tables>", "x>", "unusable-table-index")],
)
def test_a_damaged_side_is_a_finding_that_says_which(file, old, new, rule, avid, copy):
    replace_in(copy / file, old, new, -1)
    result = fd2avid.compare(avid, copy)
    assert (rules_of(result), result.findings[0].file, result.differences) == ({rule}, (copy / file).as_posix(), ())


def test_an_index_file_that_lies_on_a_later_medium_is_compared_too(avid, copy):
    for first_medium, title in ((avid, "før"), (copy, "efter")):
        folder = first_medium.with_suffix(".2") / "Indices"
        folder.mkdir(parents=True)
        (folder / "docIndex.xml").write_text(f"<docIndex><title>{title}</title></docIndex>", encoding="utf-8")
    assert differences(avid, copy) == [("property-differs", "Indices/docIndex.xml", None, None, "før", "efter", 1)]
