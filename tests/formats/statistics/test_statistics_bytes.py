"""Every row and every byte of a statistics file's texts arrives, or a finding says why not."""

import struct

import pandas as pd
import pytest

from fd2avid.formats.statistics import layout, statistics_file
from tests.support.packing import write
from tests.support.readers import needs_pspp
from tests.support.statistics_files import replace_once, run_pspp, set_spss_count, write_sas

HUNDRED_ROWS = {"nr": [number + 0.5 for number in range(100)], "t": ["a"] * 100}


@pytest.fixture(autouse=True)
def small_blocks(monkeypatch):
    """Rows, words and groups of codes then straddle the blocks."""
    monkeypatch.setattr(layout, "BLOCK_BYTES", 100)
    monkeypatch.setattr(statistics_file, "CHUNK_BYTES", 3000)


@pytest.fixture
def with_strls(tmp_path):
    def save(columns, version=118, **options):
        texts = [name for name, values in columns.items() if isinstance(values[0], str)]
        file = tmp_path / "data.dta"
        pd.DataFrame(columns).to_stata(file, write_index=False, version=version, convert_strl=texts, **options)
        return file

    return save


@pytest.mark.parametrize("encoding", [{}, {"encoding": "utf-8"}])
@pytest.mark.parametrize(("suffix", "options"), [(".sav", {}), (".sav", {"row_compress": True}), (".xpt", {})])
def test_a_text_goes_on_after_a_zero_byte(suffix, options, encoding, saved, pack_data):
    texts = ["ask"] * 90 + ["blå#bær", "#el", "eg#"]
    file = saved(suffix, {"nr": [0.5] * 93, "svar": texts}, **options)
    for old in (b"#b", b"#el", b"eg#"):
        replace_once(file, old, old.replace(b"#", b"\0"))
    packed = pack_data(file, **encoding)
    assert packed.columns["svar"] == [text.replace("#", "") for text in texts]
    assert packed.found == {"zero-bytes-left-out svar"}
    assert packed.finding("zero-bytes-left-out").examples == ((91, "blå<U+0000>bær"), (92, "<U+0000>el"))


def test_zero_bytes_that_only_fill_a_segment_of_a_long_spss_text_are_no_loss(saved, pack_data):
    text = "a" * 254 + "#æ" + "b" * 251 + "##…til sidst"
    file = replace_once(saved(".sav", {"svar": [text], "nr": [1.0]}), b"a#", b"a\0")
    packed = pack_data(replace_once(file, b"b##", b"b\0\0"))
    assert (packed.columns, packed.found) == ({"svar": [text.replace("#", "")], "nr": ["1"]}, set())


@needs_pspp
@pytest.mark.parametrize("compression", ["UNCOMPRESSED", "COMPRESSED", "ZCOMPRESSED"])
def test_a_zero_byte_is_found_in_a_file_in_a_code_page(compression, pack_data, tmp_path):
    job = "SET LOCALE='windows-1252'.\nDATA LIST LIST /nr (F1) svar (A600).\nBEGIN DATA\n1 x\n2 y\nEND DATA.\n"
    run_pspp(tmp_path, f"{job}IF nr = 2 svar = CONCAT(RPAD('a', 300, 'a'), '#å').\nSAVE OUTFILE='a.sav' /UNCOMPRESSED.")
    replace_once(tmp_path / "a.sav", b"#\xe5", b"\0\xe5")
    run_pspp(tmp_path, f"GET FILE='a.sav'.\nSAVE OUTFILE='data.sav' /{compression}.")
    packed = pack_data(tmp_path / "data.sav")
    assert (packed.columns["svar"], packed.found) == (["x", "a" * 300 + "å"], {"zero-bytes-left-out svar"})


@pytest.mark.parametrize("order", "<>")
@pytest.mark.parametrize(
    ("compression", "row", "text"),
    [
        (b"", b"eg\0ask", "egask"),
        (
            b"SASYZCRL",  # Each kind of command: copies, a repeated byte, and runs of @, zeros and spaces.
            b"\x81eg\xf0\xc0a\x40\x00b\xd0\x50\x00\x70\x00\x00\x00" + b"c" * 64 + b"\xe0\x60\x38",
            "egaaa" + "b" * 18 + "@" * 19 + "c" * 64,
        ),
        (
            b"SASYZCR2",  # Three plain bytes, and then a short and a long run, a short and a long copy, and spaces.
            b"\x1f\x00eg\0\x00a\x10\x00b\x36\x01\x29\x01\x00\x19\x08 ",
            "egaaa" + "b" * 19 + "eg" + "egaaa" + "b" * 10,
        ),
    ],
    ids=["plain", "char", "binary"],
)
def test_a_text_of_sas_goes_on_after_a_zero_byte(compression, row, text, order, pack_data, tmp_path):
    packed = pack_data(write_sas(tmp_path / "data.sas7bdat", [row] * 2, 200, compression, order=order))
    assert (packed.columns, packed.found) == ({"svar": [text] * 2}, {"zero-bytes-left-out svar"})


def test_a_text_of_sas_with_a_zero_byte_is_read_in_the_study_files_code_page(pack_data, tmp_path):
    file = write_sas(tmp_path / "data.sas7bdat", ["blå\0bær".encode("cp1252")], 8)
    assert pack_data(file, encoding="cp1252", descriptions={"svar": "Svaret"}).columns == {"svar": ["blåbær"]}


def test_what_stata_leaves_after_the_zero_byte_that_ends_a_text_is_no_part_of_it(saved, pack_data):
    packed = pack_data(replace_once(saved(".dta", {"svar": ["hassel", "eg#sel"]}), b"g#", b"g\0"))
    assert (packed.columns, packed.found) == ({"svar": ["hassel", "eg"]}, set())


@pytest.mark.parametrize("suffix", [".sav", ".xpt"])
def test_a_label_is_not_cut_at_a_zero_byte_without_a_word(suffix, saved, pack_data):
    file = replace_once(saved(suffix, {"x": [1.0]}, column_labels=["Alder#i år"]), b"r#", b"r\0")
    assert pack_data(file).finding("label-cut-at-zero-byte").examples[0].value == "Alder<U+0000>i år"


@pytest.mark.parametrize("keys", [{}, {"encoding": "cp1252"}])
@pytest.mark.parametrize("byte_order", "<>")
@pytest.mark.parametrize("version", [117, 118, 119])
def test_a_strl_arrives_in_every_release_and_byte_order(version, byte_order, keys, with_strls, pack_data):
    texts = ["ja – måske", "", "ø" * 3000, "ja – måske", *map(str, range(40))]
    columns = {"a": texts, "nr": range(44), "b": texts[::-1]}
    packed = pack_data(with_strls(columns, version, byteorder=byte_order), **keys)
    assert (packed.columns, packed.found) == (columns | {"nr": list(map(str, range(44)))}, set())


@pytest.mark.parametrize(
    ("version", "keys", "found"),
    [
        (117, {}, {"source-encoding-guessed"}),
        (117, {"encoding": "cp1252"}, set()),
        (118, {"encoding": "cp1252"}, set()),
    ],
)
def test_a_strl_is_read_in_the_files_code_page(version, keys, found, with_strls, pack_data):
    packed = pack_data(replace_once(with_strls({"svar": ["bl_b_r"]}, version), b"l_b_", b"l\xe5b\xe6"), **keys)
    assert (packed.columns, packed.found) == ({"svar": ["blåbær"]}, found)


@pytest.mark.parametrize(
    ("kind", "content", "found", "texts"),
    [
        (129, b"abcd", set(), ["ja", "abcd"]),
        (130, b"a\0c\0", {"zero-bytes-left-out svar"}, ["ja", "ac"]),
        (129, b"a\0cd", {"binary-strl svar"}, None),
        (129, b"\x89\x1a\xff\xd8", {"binary-strl svar"}, None),
        (130, b"bl\xe5\0", {"source-encoding-wrong"}, None),
    ],
)
def test_a_strl_is_never_cut_without_a_word(kind, content, found, texts, with_strls, pack_data):
    length = struct.pack("<I", 4)
    file = replace_once(
        with_strls({"svar": ["ja", "nej"]}), b"\x82" + length + b"nej\0", bytes([kind]) + length + content
    )
    packed = pack_data(file)
    assert packed.found == found
    assert packed.columns["svar"] == texts if texts else not packed.result.ok


def test_a_strl_that_the_file_lacks_is_not_taken_for_an_empty_one(with_strls, pack_data):
    file = with_strls({"svar": ["ja", "nej"]})
    replace_once(file, struct.pack("<3sIQ", b"GSO", 1, 2), struct.pack("<3sIQ", b"GSO", 1, 3))
    assert pack_data(file).finding("strl-missing").line == 2


def test_release_119_may_refer_to_its_strls_as_118_does(with_strls, pack_data):
    file = replace_once(with_strls({"svar": ["ja"]}, 119), b"<data>\1\0\0\1", b"<data>\1\0\1\0")
    assert pack_data(file).columns == {"svar": ["ja"]}


@pytest.mark.parametrize("options", [{}, {"row_compress": True}, {"compress": True}])
def test_an_spss_file_is_held_against_its_count_of_rows(options, saved, pack_data):
    file = saved(".sav", HUNDRED_ROWS, **options)
    for count in (0, 1, 99):
        assert pack_data(set_spss_count(file, count)).found == {"uncounted-rows"}
    assert pack_data(set_spss_count(file, 101)).found == {"cut-source"}
    assert pack_data(set_spss_count(file, -1, long_count=101)).found == {"cut-source"}
    packed = pack_data(set_spss_count(file, -1))
    assert (len(packed.columns["nr"]), packed.found) == (100, set())


@pytest.mark.parametrize(("options", "cuts"), [({}, [1, 8, 13]), ({"row_compress": True}, [1, 13, 16, 24])])
def test_an_spss_file_with_no_count_that_ends_inside_a_row_is_refused(options, cuts, saved, pack_data):
    file = set_spss_count(saved(".sav", HUNDRED_ROWS, **options), -1)
    data = file.read_bytes()
    for cut in cuts:
        assert pack_data(write(file, data[: -160 - cut])).found == {"cut-source"}


@pytest.mark.parametrize("labels", [{}, {"nr": {1: "Ja"}}])
@pytest.mark.parametrize("version", [8, 12, 13, 14, 15])
def test_a_stata_file_is_held_against_its_count_of_rows(version, labels, saved, pack_data):
    file = saved(".dta", {"nr": [1] * 77}, version=version, variable_value_labels=labels)
    assert len(pack_data(file, encoding="utf-8").columns["nr"]) == 77
    data = file.read_bytes()
    for count, rule in [(0, "uncounted-rows"), (76, "uncounted-rows"), (200, "cut-source")]:
        write(file, data.replace(struct.pack("<I", 77), struct.pack("<I", count), 1))
        assert pack_data(file, descriptions={"nr": "Nummer"}).found - {"labels-not-in-file nr"} == {rule}


@pytest.mark.parametrize(("count", "rule"), [(0, "uncounted-rows"), (2, "uncounted-rows"), (4, "cut-source")])
def test_a_sas_file_is_held_against_its_count_of_rows(count, rule, pack_data, tmp_path):
    assert pack_data(write_sas(tmp_path / "data.sas7bdat", [b"a", b"b", b"c"], 8, count=count)).found == {rule}


@pytest.mark.parametrize(("count", "rule"), [(99, "uncounted-rows"), (200, "cut-source")])
def test_a_transport_file_is_held_against_any_count_of_rows(count, rule, saved, pack_data):
    file = saved(".xpt", HUNDRED_ROWS, file_format_version=8)
    data = file.read_bytes()
    place = data.index(b"*OBSV8") + 29
    write(file, data[:place] + b"%15d" % count + data[place + 15 :])
    assert pack_data(file, descriptions={}).found == {rule}


def test_blank_rows_at_the_end_of_a_transport_file_are_not_taken_for_filling(saved, pack_data):
    texts = ["a" * 30, "", "b", "", "", ""]
    assert pack_data(saved(".xpt", {"x": texts, "y": texts}, file_format_version=5)).columns["x"] == texts
