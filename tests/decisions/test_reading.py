import string

import pytest

from fd2avid.decisions.reading import read_decisions
from fd2avid.findings.errors import CannotRun
from fd2avid.forms import mistakes
from fd2avid.model import limits
from tests.support.decisions import COMMA, DAY_FIRST, entry, on_table, on_variable


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_a_file_reads_the_same_however_notepad_saved_it(encoding, line_end, tmp_path):
    text = "# Først\n" + entry(f'data_set = "Besøg"\n{DAY_FIRST}', reason="“Sådan” – én gang")
    (tmp_path / "file").write_bytes(text.replace("\n", line_end).encode(encoding))
    [decision] = read_decisions(tmp_path / "file").in_order
    assert (decision.data_set, decision.reason, decision.line) == ("Besøg", "“Sådan” – én gang", 2)


@pytest.mark.parametrize(
    ("text", "line", "says"),
    [
        (on_table("dates = day-first"), 3, "not TOML"),
        ("[options]\nserial_keys = True", 2, "small letters"),
        (on_table("dates = “day-first”"), 3, "curly"),
        (on_table('dates = "day-first”'), 3, "curly"),
        (entry(DAY_FIRST, reason="Se \\sager"), 3, "backslash"),
        (entry(DAY_FIRST, reason="Se H:\\tal\\noter"), 3, "backslash"),
        (on_table(DAY_FIRST) + 'data_set = "U"\n', 5, "Start each decision"),
        (on_table(DAY_FIRST) + "# \x0b", 5, "U+000B"),
        (entry('accept = "padding"', reason="\\uE000"), 3, "U+E000"),
        (on_variable('replace = { "\\u0001" = "" }'), 4, "U+0001"),
        (on_table('dates =\xa0"day-first"'), 3, "invisible character U+00A0"),
        ("[[decisions]]", 1, "Did you mean 'decision'?"),
        ("[decision]", 1, "as [[decision]]"),
        ("[[options]]", 1, "as [options]"),
        (DAY_FIRST, 1, "under a line [[decision]]"),
        (on_table(DAY_FIRST) + "serial_keys = true", 5, "under a line [options]"),
        ("[options]\nserial-keys = true", 2, "Did you mean 'serial_keys'?"),
        ("[options]\nstrict = true", 2, "'strict' is none"),
        ('[options]\nserial_keys = "false"', 2, "serial_keys = true"),
        ('[options]\nencoding = "dansk"', 2, "cp1252"),
        ("[options]\nmedium_size = true", 2, "25GB"),
        (on_table(DAY_FIRST) + on_table('Date = "day-first"'), 7, "Did you mean 'dates'?"),
        (entry('data_set = "T"'), 1, "no action"),
        (on_table(f"{DAY_FIRST}\n{COMMA}"), 4, "both 'dates' and 'decimal_mark'"),
        ('[[decision]]\naccept = "padding"', 1, "needs a reason"),
        (entry('accept = "padding"', reason=" "), 3, "needs a reason"),
        (entry(DAY_FIRST), 2, "needs 'data_set'"),
        (entry('variable = "v"\naccept = "padding"'), 2, "needs 'data_set'"),
        (on_table('notation = "int"'), 3, "needs 'variable'"),
        (on_variable('key = ["id"]'), 3, "cannot have 'variable'"),
        (on_table("archive = { cprNum = true }"), 2, "cannot have 'data_set'"),
        (on_variable(DAY_FIRST) + on_variable('dates = "month-first"', "V", "t"), 9, "Decision number 1"),
        (entry("archive = { cprNum = true }") + entry("archive = { cprNum = false }"), 5, "Decision number 1"),
        (on_table('dates = "dayfirst"'), 3, "Did you mean 'day-first'?"),
        (on_table('decimal_mark = "komma"'), 3, '"," | "."'),
        (on_variable('notation = "String"'), 4, "Did you mean 'string'?"),
        (on_variable('description = ""'), 4, "is empty"),
        (entry('accept = "pading"'), 2, "Did you mean 'padding'?"),
        (entry('accept = ["padding", "invalid-integer"]'), 2, "is an error"),
        (entry('accept = ["padding", "padding"]'), 2, "'padding' twice"),
        (entry("accept = []"), 2, "is empty"),
        (entry("accept = 1"), 2, 'accept = "padding"'),
        (on_table(f"variable = []\n{DAY_FIRST}"), 3, "is empty"),
        (on_table(f'variable = ["v", "V"]\n{DAY_FIRST}'), 3, "'V' twice"),
        (on_variable(DAY_FIRST) + on_table(f'variable = ["w", "v"]\n{DAY_FIRST}'), 9, "Decision number 1"),
        (on_table("labels = {}"), 3, "is empty"),
        (on_table('labels = { "A" = "" }'), 3, "'A' is empty"),
        (on_table('labels = { A = "Ja" }') + on_table('labels = { A = "Nej" }'), 7, "Decision number 1"),
        (on_table('missing = ["9"]'), 3, "needs 'variable'"),
        (on_variable("missing = []"), 4, "is empty"),
        (on_variable("missing = [9.5]"), 4, '["98", "99"]'),
        (on_table('quotes = ""'), 3, "is empty"),
        (entry('id = "18999"'), 2, "AVID.SA.18999"),
        (entry('documents = "tiff"'), 2, '"convert"'),
        (entry('document = "noter.pdf"'), 2, "archivalTestNotes"),
        (entry('document = { file = "x.pdf", title = "Noter" }'), 2, "needs 'category'"),
        (entry('document = { file = "x.pdf", titel = "Noter" }'), 2, "Did you mean 'title'?"),
        (entry('document = { file = "x.pdf", title = "Noter", category = "archivistNotes" }'), 2, "no file 'x.pdf'"),
        (entry('accept = "invalid-integer"'), 2, "is an error"),
        *(
            (entry(f'accept = "{rule}"'), 2, "will reject")
            for rule in ("stand-in-schemas", "short-description", "dangling-codes")
        ),
        (entry('accept = "unused-decision"'), 2, "cannot be accepted"),
        (on_table('key = "id"'), 3, 'key = ["id"'),
        (on_table('header = ["v", "V"]'), 3, "'V' twice"),
        (on_table("header = []"), 3, "is empty"),
        (on_variable('replace = { 1.5 = "2" }'), 4, '"1.5" = "2"'),
        (on_variable('replace = { " " = "0" }'), 4, "missing value"),
        (on_variable('replace = { "a" = "", "a " = "b" }'), 4, "white space"),
        (entry("archive = { cprnum = true }"), 2, "Did you mean 'cprNum'?"),
        (entry('archive = { archiveInformationPackageID = "AVID.SA.1" }'), 2, "ID"),
        (
            entry('accept = "padding"') + '[[decision]]\nreason = "x"\n[decision.archive]\ncprNum = "ja"',
            7,
            "cprNum = true",
        ),
        (entry('archive = { archivePeriodEnd = "31-12-2019" }'), 2, "2019-11-15"),
        (entry('archive = { archiveCreatorList = [{ creatorName = "A" }] }'), 2, "creationPeriodStart"),
        (entry("archive = { systemName = [] }"), 2, "systemName"),
    ],
)
def test_a_mistake_is_told_with_its_line_in_both_languages(text, line, says, decide):
    file = decide(text)
    with pytest.raises(CannotRun) as raised:
        read_decisions(file)
    assert str(raised.value).startswith(f"{file}, line {line}: ") and says in str(raised.value)
    assert raised.value.text("da").startswith(f"{file}, linje {line}: ")


def test_no_mistake_quotes_a_value_that_is_to_be_replaced(decide):
    with pytest.raises(CannotRun, match="said already") as raised:
        read_decisions(decide(on_variable('replace = { "hemmelig" = "", "hemmelig" = "1" }')))
    assert "hemmelig" not in str(raised.value)


@pytest.mark.parametrize(
    ("data", "says"),
    [
        (b"PK\x03\x04", "as text"),
        ("å".encode() + b"\xe5", "as text"),
        (b"a = " + b"[" * 900, "TOML"),
        (b"#" * 1001, "large"),
    ],
    ids=["a word processor's file", "two encodings", "endless brackets", "too large"],
)
def test_what_is_no_decisions_file_at_all_is_said_to_be_none(data, says, tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "DECISIONS_BYTES", 1000)
    (tmp_path / "file").write_bytes(data)
    with pytest.raises(CannotRun, match=says):
        read_decisions(tmp_path / "file")


def test_two_warnings_or_two_elements_are_not_one_thing(decide):
    actions = [
        'accept = "padding"',
        'accept = "exponent"',
        "archive = { cprNum = true }",
        "archive = { komNum = true }",
    ]
    assert len(read_decisions(decide(*map(entry, actions))).in_order) == 4


def test_every_mistake_has_both_texts_with_the_same_blanks():
    def blanks(text):
        return {name for _, name, _, _ in string.Formatter().parse(text) if name}

    for mistake in vars(mistakes).values():
        if isinstance(mistake, mistakes.Wording):
            assert mistake.en != mistake.da and blanks(mistake.en) == blanks(mistake.da)
