"""A table against its own schema and its full SQL types, and keys that are spelt in two ways."""

import pytest
import xmlschema

import fd2avid
from fd2avid.avid import table_reader
from fd2avid.columnar import keys
from fd2avid.model import limits
from fd2avid.validation import table_file
from tests.support.avids import INDEX, SCHEMA, TABLE, faults, put, relist, rules_broken
from tests.support.packages import replace_in, summary

XS = 'xmlns:xs="http://www.w3.org/2001/XMLSchema"'
CELL = '<xs:element name="c2" type="xs:string" nillable="false" />'
ROWS = 'maxOccurs="unbounded" />\r\n      </xs:sequence>\r\n    </xs:complexType>'
END = "</xs:schema>"
GROUP = f'<xs:group name="g"><xs:sequence>{CELL}</xs:sequence></xs:group>'
LIST = '<xs:simpleType><xs:list itemType="xs:string"/></xs:simpleType>'
UNIQUE = (
    '<xs:unique name="u" xmlns:t="http://www.sa.dk/xmlns/siard/1.0/schema0/table1.xsd">'
    '<xs:selector xpath="t:row"/><xs:field xpath="t:c2"/></xs:unique>'
)


def restricted(facet, base="string", name=""):
    return f'<xs:simpleType {name}><xs:restriction base="xs:{base}">{facet}</xs:restriction></xs:simpleType>'


def with_inner_type(facet, base="string"):
    return [(SCHEMA, CELL, f'<xs:element name="c2">{restricted(facet, base)}</xs:element>')]


def with_named_type(facet, base="string"):
    named = restricted(facet, base, 'name="tekst"')
    return [(SCHEMA, '"xs:string"', '"tekst"'), (SCHEMA, END, named + END)]


# What is found, and the edits. The cells are a, bb and a, in rows that start on lines 3, 7 and 11.
EDITS = [
    ([], [(SCHEMA, 'name="c2"', 'name="c2" minOccurs="0"')]),
    ([], [(SCHEMA, 'minOccurs="0" maxOccurs="unbounded"', 'minOccurs="3" maxOccurs="3"')]),
    ([], [(SCHEMA, CELL, '<xs:element ref="c2"/>'), (SCHEMA, END, CELL + END)]),
    ([], [(SCHEMA, CELL, '<xs:group ref="g"/>'), (SCHEMA, END, GROUP + END)]),
    ([], [(SCHEMA, '"unbounded"', '"2147483647"')]),
    ([], with_inner_type('<xs:maxLength value="2"/>')),
    ([], with_named_type('<xs:pattern value="[ab]+"/>')),
    ([], [(TABLE, "<c2>", f'<c2 {XS} xsi:type="xs:string">')]),
    ([], [(TABLE, "<c1>", f'<c1 {XS} xsi:type="xs:int">')]),
    ([], [(TABLE, "<row>", '<row xsi:type="rowType">')]),
    (["table-breaks-schema:15"], [(SCHEMA, 'minOccurs="0"', 'minOccurs="4"')]),
    (["table-breaks-schema:11"], [(SCHEMA, 'maxOccurs="unbounded"', 'maxOccurs="2"')]),
    (["table-breaks-schema:7"], [(SCHEMA, ' maxOccurs="unbounded"', "")]),
    (["table-breaks-schema:9"], with_inner_type('<xs:maxLength value="1"/>')),
    (["table-breaks-schema:9"], with_named_type('<xs:enumeration value="a"/>')),
    (["table-breaks-schema:9"], [(SCHEMA, 'name="c2"', 'name="c2" fixed="a"')]),
    (["table-breaks-schema:14"], [(SCHEMA, ROWS, ROWS + UNIQUE)]),
    (["table-breaks-schema:3"], [(SCHEMA, 'elementFormDefault="qualified"', "")]),
    (["table-breaks-schema:2"], [(SCHEMA, "schema0", "schema1")] * 2),
    (["table-breaks-schema:5"], [(TABLE, "<c2>", f'<c2 {XS} xsi:type="xs:integer">')]),
    (["table-breaks-schema:5"], [(TABLE, "<c2>", '<c2 xsi:nil="false">')]),
]


@pytest.fixture
def edited(converted):
    def make(edits):
        avid = converted(cells=["a", "bb", "a"])
        for file, old, new in edits:
            replace_in(avid / file, old, new)
        return avid

    return make


@pytest.mark.parametrize(("expected", "edits"), EDITS)
def test_a_table_meets_its_schema_just_when_another_validator_says_so(expected, edits, edited, monkeypatch):
    monkeypatch.setattr(table_file, "_CHUNK_BYTES", 100)
    avid = edited(edits)
    assert summary(faults(avid)) == expected
    assert xmlschema.XMLSchema(avid / SCHEMA).is_valid(avid / TABLE, use_location_hints=False) == (not expected)


@pytest.mark.parametrize(
    ("rule", "edits"),
    [
        ("unusable-table-schema", [(SCHEMA, 'type="rowType"', 'type="ukendt"')]),
        ("unusable-table-schema", [(SCHEMA, '"xs:string"', '"ukendt"')]),
        ("unusable-table-schema", [(SCHEMA, "<xs:element", '<xs:include schemaLocation="../x.xsd"/><xs:element')]),
        ("unusable-table-schema", [(SCHEMA, 'nillable="false"', 'nillable="nej"')]),
        ("malformed-xml", [(SCHEMA, END, "")]),
        ("table-schema-differs", with_inner_type("", base="integer")),
        ("table-schema-differs", with_named_type("", base="date")),
        ("table-schema-differs", [(SCHEMA, CELL, "")]),
        ("table-schema-differs", [(SCHEMA, 'name="table"', 'name="tabel"')]),
        ("table-schema-differs", [(SCHEMA, 'type="rowType"', 'type="xs:anyType"')]),
        ("table-schema-differs", [(SCHEMA, ' type="xs:string"', "")]),
        ("table-schema-differs", [(SCHEMA, 'name="c2"', 'name="c2" maxOccurs="2"')]),
        ("table-schema-differs", [(SCHEMA, CELL, CELL + '<xs:any minOccurs="0"/>')]),
        ("table-schema-differs", [(SCHEMA, CELL, f'<xs:element name="c2">{LIST}</xs:element>')]),
    ],
)
def test_a_schema_must_compile_and_agree_with_the_index(rule, edits, edited):
    assert [(finding.rule, finding.clause) for finding in faults(edited(edits))] == [(rule, "4.D.5")]


def test_only_an_unusual_schema_has_a_limit_to_its_columns(edited, monkeypatch):
    monkeypatch.setattr(limits, "COLUMNS_IN_A_SCHEMA", 1)
    assert faults(edited([])) == []
    assert rules_broken(edited(with_inner_type(""))) == {"table-schema-not-used"}
    assert rules_broken(edited([(TABLE, "<c2>", f'<c2 {XS} xsi:type="xs:string">')])) == {"table-schema-not-used"}


def test_an_import_that_is_not_needed_is_not_followed(edited):
    unread = '<xs:import namespace="urn:x" schemaLocation="table1.xml"/>'
    assert faults(edited([(SCHEMA, "<xs:element", unread + "<xs:element")])) == []


def test_without_a_schema_a_cells_type_is_held_against_the_index(edited):
    avid = edited([(TABLE, "<c2>", f'<c2 {XS} xsi:type="xs:token">')])
    (avid / SCHEMA).unlink()
    assert faults(avid) == []
    replace_in(avid / TABLE, "xs:token", "xs:date")
    assert [(finding.rule, finding.clause) for finding in faults(avid)] == [("table-breaks-schema", "4.D.4")]


def test_the_reason_quotes_no_hidden_value(edited):
    avid = edited(with_named_type('<xs:enumeration value="a"/>'))
    relist(avid)
    assert "'bb'" in str(fd2avid.validate(avid).to_json())
    assert "'bb'" not in str(fd2avid.validate(avid, hide_values=True).to_json())


def test_the_schema_that_conversion_writes_needs_no_second_reading(avid, monkeypatch):
    monkeypatch.setattr(table_file, "_first_schema_break", None)
    assert fd2avid.validate(avid).ok


def test_compare_reads_a_cell_that_names_its_type(edited):
    assert fd2avid.compare(edited([]), edited([(TABLE, "<c2>", f'<c2 {XS} xsi:type="xs:string">')])).ok


@pytest.fixture
def typed(converted):
    """Makes an AVID whose first column, which is its key, has this type and these cells."""

    def make(sql_type, *cells):
        avid = converted(cells=["x"] * len(cells))
        (avid / SCHEMA).unlink()
        replace_in(avid / INDEX, "<type>INTEGER", f"<type>{sql_type}")
        opening = (avid / TABLE).read_text(encoding="utf-8").partition("<row>")[0]
        put(avid / TABLE, opening + "".join(f"<row><c1>{cell}</c1><c2>x</c2></row>\n" for cell in cells) + "</table>")
        return avid

    return make


@pytest.mark.parametrize(
    ("sql_type", "fitting", "rule", "too_large"),
    [
        ("NUMERIC(3,1)", ["-99.9", "+001.50", ".5", "7."], "too-many-digits", ["100", "0.05", "-123.45"]),
        ("DECIMAL (2)", ["99", "-1.0"], "too-many-digits", ["100", "1.5"]),
        ("dec(2, 2)", ["0.99", "0"], "too-many-digits", ["1"]),
        ("TIME(2)", ["10:00:00.120", "10:00:00+01:00"], "too-many-digits", ["10:00:00.123Z"]),
        ("TIMESTAMP(1)", ["2020-01-01T10:00:00.5"], "too-many-digits", ["2020-01-01T10:00:00.51"]),
        ("CHARACTER", ["a"], "value-too-long", ["ab"]),
        ("SMALLINT", ["-32768", "+32767", "007"], "beyond-usual-range", ["32768", "-" + "9" * 50]),
        ("FLOAT", ["3e38", "INF", "NaN", "+.5E+1"], "beyond-usual-range", ["-4e38"]),
        ("DOUBLE PRECISION", ["4e38", "-INF"], "beyond-usual-range", ["1e309"]),
    ],
)
def test_a_value_must_fit_the_size_of_its_type(sql_type, fitting, rule, too_large, typed):
    (fault,) = faults(typed(sql_type, *fitting, *too_large))
    assert (fault.rule, [example.value for example in fault.examples]) == (rule, too_large)


@pytest.mark.parametrize(
    ("sql_type", "cell"),
    [("DECIMAL", "9" * 50 + ".123456789"), ("INTEGER", "9" * 50), ("TIMESTAMP", "2020-01-01T10:00:00.123456789Z")],
)
def test_a_type_with_no_size_has_no_limit(sql_type, cell, typed):
    assert faults(typed(sql_type, cell)) == []


def test_a_scale_cannot_exceed_the_precision(typed):
    assert rules_broken(typed("NUMERIC(2,5)", "0.5")) == {"impossible-type"}


def test_hexadecimal_text_must_fit_at_least_as_bytes(converted):
    avid = converted(cells=["abcdef", "ab"])
    replace_in(avid / SCHEMA, "xs:string", "xs:hexBinary")
    replace_in(avid / INDEX, "VARCHAR(6)", "VARCHAR(3)")
    assert faults(avid) == []
    replace_in(avid / INDEX, "VARCHAR(3)", "VARCHAR(2)")
    assert rules_broken(avid) == {"value-too-long"}


@pytest.mark.parametrize("budget", [keys.BUDGET, 1], ids=["in memory", "on disk"])
@pytest.mark.parametrize(
    ("sql_type", "distinct", "respelt"),
    [
        ("INTEGER", ["1", "10", "-1", "0", "020"], ["01", "+10", "-0", "+20"]),
        ("DECIMAL", ["1.5", "15", "0.5", "100", "2.50", "-1.5"], ["1.50", ".5", "100.", "2.500"]),
        ("REAL", ["1", "0.1", "INF"], ["1e0", ".10"]),
        ("TIME", ["10:00:00", "10:00:00.5Z", "10:00:10"], ["10:00:00.0", "10:00:00.50Z"]),
        ("BOOLEAN", ["true", "0"], ["1"]),
    ],
)
def test_a_key_in_two_spellings_is_a_warning(sql_type, distinct, respelt, budget, typed, monkeypatch):
    monkeypatch.setattr(keys, "BUDGET", budget)
    assert faults(typed(sql_type, *distinct)) == []
    (fault,) = faults(typed(sql_type, *distinct, *respelt))
    assert (fault.rule, fault.severity) == ("key-in-two-spellings", "warning")
    assert [example.value for example in fault.examples] == respelt


def test_a_repeated_spelling_is_only_a_repeated_key_and_texts_are_not_numbers(typed):
    assert rules_broken(typed("DECIMAL", "1.50", "1.50")) == {"repeated-key"}
    assert rules_broken(typed("VARCHAR(4)", "1.5", "1.50")) == set()


@pytest.mark.parametrize("width", [1, 12], ids=["one by one", "grouped"])
def test_the_range_of_dates_reaches_over_all_the_blocks(width, converted, monkeypatch):
    monkeypatch.setattr(table_reader, "PIECE_BYTES", 0)
    days = ["2001-01-01", "1999-12-31", *["2005-05-05"] * (50_000 // width), "", "2020-02-29", "2010-10-10"]
    names = [f"d{number}" for number in range(width)]
    rows = [["id", *names], *([str(number), *[day] * width] for number, day in enumerate(days))]
    avid = converted(variables=["id int", *(f"{n} date" for n in names)], csv="\n".join(map(";".join, rows)))
    notes = [finding for finding in fd2avid.validate(avid).findings if finding.rule == "date-range"]
    assert [(note.variable, *note.details.values()) for note in notes] == [
        (n, "1999-12-31", "2020-02-29") for n in names
    ]
