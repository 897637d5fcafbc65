"""Views are read, and never run."""

from unittest.mock import Mock
from xml.sax.saxutils import escape

import pytest

import fd2avid
from fd2avid.validation import views
from tests.support.avids import INDEX, found, relist
from tests.support.packages import replace_in


def rules_on(avid, **queries):
    views = "".join(
        f"<view><name>{name}</name><queryOriginal>{escape(query)}</queryOriginal>"
        "<description>Om dyr</description></view>"
        for name, query in queries.items()
    )
    replace_in(avid / INDEX, "</tables>", f"</tables><views>{views}</views>")
    relist(avid)
    rules = found(avid)
    assert "views-not-examined" in rules
    return rules - {"views-not-examined"}


SOUND = [
    "select 'drop' from Søer where navn = 'delete from' /* insert */ -- create",
    'SELECT s.NAVN, s.*, "depth" FROM SØER s, "Besøg" b WHERE s.sø_id = b.sø_id AND areal < 5;',
    "SELECT navn AS n, COUNT(*) antal FROM Søer GROUP BY navn ORDER BY antal, n",
    "WITH store AS (SELECT navn AS n FROM Søer) SELECT store.n FROM store",
    "WITH RECURSIVE tal(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM tal WHERE n < 5) SELECT n FROM tal",
    "(SELECT navn FROM Søer) EXCEPT (SELECT Kodeforklaring FROM Søer_bund)",
    "SELECT q.x FROM (SELECT navn FROM Søer) AS q(x) WHERE EXISTS (SELECT 1 FROM Fangster)",
    "SELECT X'00', B'01', TIMESTAMPDIFF(week, 1, 2) FROM Søer JOIN \"Besøg\" USING (sø_id)",
    "WITH Søer AS (SELECT navn AS n FROM Søer) SELECT n FROM Søer",
    "SELECT Søer.navn, USER, CURRENT_DATE, CAST(areal AS CHARACTER VARYING(9)) FROM arkiv.Søer",
]


RENAMING = [
    "SELECT x.nr, tekst FROM Søer_bund AS x (nr, tekst)",
    'SELECT Søer_bund."Nr. 1" FROM arkiv.Søer_bund Søer_bund ("Nr. 1", tekst)',
    "SELECT x.nr, x.areal FROM Søer AS x (nr)",
    "SELECT x.a, y.c FROM (Søer_bund x (a, b) JOIN Søer_bund y (a, c) USING (a))",
    "SELECT j.d FROM (Søer_bund x CROSS JOIN Søer_bund y) AS j (a, b, c, d)",
    "SELECT x.navn FROM Søer x WHERE EXISTS (SELECT x.a FROM Søer_bund x (a, b))",
    "SELECT x.* AS (a, b) FROM Søer_bund x ORDER BY b",
    "SELECT n = navn FROM Søer ORDER BY n",
    "SELECT column1 FROM (VALUES (1))",
    "SELECT x.a, n FROM Søer, LATERAL (SELECT navn) AS x (a), UNNEST(navn) WITH ORDINALITY AS y (b, n)",
    "WITH c (a) AS (SELECT navn FROM Søer) SELECT d.b FROM c AS d (b)",
    "WITH RECURSIVE c (a) AS ((SELECT 1 UNION ALL SELECT a FROM c)) SELECT a FROM c",
    "WITH c (a) AS (SELECT 1) SELECT b FROM (WITH c (b) AS (SELECT a FROM c) SELECT b FROM c) AS d",
]
LONG = [
    " UNION ALL ".join(["SELECT navn FROM Søer"] * 1200),
    "SELECT s.navn FROM Søer s" + "".join(f" JOIN Søer s{n} ON s{n}.navn = s.navn" for n in range(100)),
    "SELECT s.navn FROM " + "(" * 15 + "Søer s" + "".join(f" JOIN Søer s{n} ON 1 = 1)" for n in range(15)),
    "SELECT s.navn FROM Søer s" + "".join(f" JOIN Søer s{n}" for n in range(30)) + " ON 1 = 1" * 30,
    "SELECT s.navn FROM Søer s" + "".join(f" JOIN Søer s{n}" for n in range(6)) + " WHERE s.navn = s1.navn",
    "SELECT " + "REPLACE(" * 25 + "navn" + ", 'a', 'b')" * 25 + " FROM Søer",
    "SELECT /*+ " + "DATE(" * 22 + "1" + ")" * 22 + " */ navn FROM Søer",
]


@pytest.mark.parametrize("queries", [SOUND, RENAMING, LONG], ids=["usual", "renaming", "long"])
def test_sound_queries_pass(queries, avid, capsys):
    assert rules_on(avid, **{f"AV_{number}": query for number, query in enumerate(queries)}) == set()
    assert capsys.readouterr() == ("", "")


@pytest.mark.parametrize(
    ("rule", "query"),
    [
        ("view-changes-data", "UPDATE Søer SET areal = 0"),
        ("view-changes-data", "SELECT 1; DROP TABLE Søer"),
        ("view-changes-data", "SELECT * INTO kopi FROM Søer"),
        ("view-changes-data", "WITH væk AS (DELETE FROM Søer RETURNING *) SELECT * FROM væk"),
        ("view-changes-data", "CREATE VIEW AV_x AS SELECT * FROM Søer"),
        ("view-changes-data", "TRUNCATE TABLE Søer"),
        ("view-changes-data", "/* ryd op */ CALL slet_alt()"),
        ("view-changes-data", "update update update"),
        ("view-not-one-query", "SELECT * FROM Søer; SELECT * FROM Fangster"),
        ("view-not-one-query", "-- kommer senere"),
        ("view-of-unknown-table", "SELECT * FROM Søer WHERE sø_id IN (SELECT id FROM Åer)"),
        ("view-of-unknown-column", "SELECT farve FROM Søer"),
        ("view-of-unknown-column", "SELECT f.navn FROM Søer s, Fangster f"),
        ("view-of-unknown-column", "SELECT x.navn FROM Søer s"),
        ("view-of-unknown-column", "SELECT x.c FROM Søer_bund x (a, b)"),
        ("view-of-unknown-column", "SELECT Kodeforklaring FROM Søer_bund x (a, b)"),
        ("view-of-unknown-column", "SELECT s.a FROM Søer s, Søer_bund x (a, b)"),
        ("view-of-unknown-table", "SELECT * FROM (WITH c AS (SELECT 1) SELECT * FROM c) AS d, c"),
        ("view-of-unknown-table", "WITH Åer AS (SELECT * FROM Åer) SELECT * FROM Åer"),
        ("view-of-unknown-column", "SELECT farve AS farve FROM Søer"),
        ("view-of-unknown-column", "SELECT 1 FROM Søer JOIN Fangster USING (farve)"),
        ("view-changes-data", "SELECT * FROM Søer WHERE areal = 1\nUPDATE Søer SET areal = 0"),
        ("view-in-a-dialect", "SELECT [navn] [n] FROM Søer"),
        ("view-not-understood", "SELECT navn AS [create date] FROM Søer WHERE areal > #1/1/2020#"),
        ("view-cycle", "SELECT * FROM AV_x"),
        ("view-in-a-dialect", "SELECT TOP 5 [navn] FROM Søer"),
        ("view-not-understood", "SELEKT noget"),
        ("view-not-understood", "SELECT FROM Søer"),
        ("view-not-understood", "SELECT 'uden ende FROM Søer"),
        pytest.param("view-not-understood", "SELECT " + "(" * 5000, id="nested too deep"),
    ],
)
def test_a_view_for_the_archive_is_one_query_of_what_is_there(rule, query, avid):
    assert rules_on(avid, AV_x=query) == {rule}


@pytest.mark.parametrize("name", ["AV_x", "egen"])
@pytest.mark.parametrize(
    "query",
    [
        "SELECT 1 FROM Søer" + " JOIN Søer" * 14,
        "SELECT TOP 5 [navn] FROM Søer" + " LEFT JOIN Søer" * 14,
        "SELECT " + "DATE(" * 14 + "1" + ")" * 14,
        "SELECT " + "STRUCT(" * 14 + "1" + ")" * 14,
        "SELECT " + "SORT_ARRAY(1, " * 14 + "1" + ")" * 14,
    ],
    ids=["joins", "joins in a dialect", "dates", "types", "copied arguments"],
)
def test_a_view_whose_steps_double_with_each_part_is_given_up(name, query, avid):
    """Each is small enough to be parsed in the end, so that a lost bound fails the test and does not hang it."""
    assert rules_on(avid, **{name: query}) == {"view-not-understood"}


def test_a_view_that_is_given_up_is_still_searched_for_changes(avid):
    assert rules_on(avid, AV_x="SELECT 1 FROM Søer" + " JOIN Søer" * 14 + "; DROP TABLE Søer") == {"view-changes-data"}


def test_a_lack_of_memory_is_not_blamed_on_the_view(avid, monkeypatch):
    monkeypatch.setattr(views, "_parse_within_steps", Mock(side_effect=MemoryError))
    with pytest.raises(fd2avid.CannotRun):
        rules_on(avid, AV_x="SELECT navn FROM Søer")


def test_a_view_that_reads_from_a_circle_cannot_be_run_either(avid):
    assert rules_on(avid, AV_a="SELECT x FROM b", b="SELECT x FROM c", c="SELECT x FROM b") == {"view-cycle"}


def test_a_view_may_read_another_but_not_in_a_circle(avid):
    circle = {"AV_a": "SELECT x FROM b", "b": "SELECT x FROM AV_a"}
    assert rules_on(avid, AV_c="SELECT x FROM egen", egen="SELECT navn x FROM Søer", **circle) == {"view-cycle"}


@pytest.mark.parametrize(
    ("rules", "query"),
    [
        ("", "-- fra 2004\nCREATE VIEW [dbo].[egen] AS SELECT TOP 5 [navn], kasseret FROM dbo.[Søer]"),
        ("", "CREATE OR REPLACE FORCE VIEW egen (a) AS SELECT navn FROM Søer WITH READ ONLY"),
        ("original-view-of-unknown-table", "SELECT * FROM logbog"),
        ("original-view-not-a-query", "DELETE FROM Søer"),
        ("view-not-understood", "kunne ikke udtrækkes"),
    ],
)
def test_the_systems_own_views_get_at_most_a_warning(rules, query, avid):
    assert rules_on(avid, egen=query) == set(rules.split())
