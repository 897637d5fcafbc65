"""R's files as a whole: their formats, objects, names and encodings, and damage to them."""

import bz2
import gzip
import lzma
import tomllib

import pytest

from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.formats.data_file import DataRequest, ReaderCache
from fd2avid.formats.r import data_frame
from fd2avid.formats.r.input_format import RInput
from fd2avid.model.arguments import NamedFile
from fd2avid.verbs.pack_draft import draft_study
from tests.support import r_files as r
from tests.support.packing import write

COLUMNS = {"nr": r.integers(11, None), "sø": r.texts("Mossø", "a b?"), "dybde": r.doubles(None, 0.25)}
VALUES = {"nr": ["11", ""], "sø": ["Mossø", "a b?"], "dybde": ["", "0.25"]}
LAKES = r.data_frame(COLUMNS, 2)
OTHERS = {
    "f": r.compiled_function(),
    "e": r.environment(hidden=LAKES),
    "model": r.r_list(LAKES, r.raw(b"\0\1\2"), class_="lm"),
    "alle": r.sequence(2e9),
    ".Random.seed": r.integers(1),
}


@pytest.fixture
def pack_r(pack_data, tmp_path):
    return lambda content, **keys: pack_data(r.write_r(tmp_path / "data.RData", content), **keys)


@pytest.mark.parametrize(
    "options",
    [{"version": 2}, {"ascii": True}, {"compress": bytes}, {"compress": bz2.compress}, {"compress": lzma.compress}],
    ids=["version 2", "ascii", "plain", "bzip2", "xz"],
)
@pytest.mark.parametrize("content", [LAKES, OTHERS | {"søer": LAKES}], ids=["saveRDS", "save"])
def test_each_way_of_saving_is_read_whatever_the_suffix(content, options, pack_data, tmp_path):
    assert pack_data(r.write_r(tmp_path / "data.Rdata", content, **options)).columns == VALUES


def test_the_workspace_that_r_saves_on_leaving_has_only_a_suffix_for_a_name(pack_data, tmp_path):
    assert pack_data(r.write_r(tmp_path / ".RData", {"søer": LAKES})).columns == VALUES


def test_objects_that_are_not_data_frames_are_named(pack_r):
    objects = pack_r(OTHERS | {"søer": LAKES}).finding("r-objects-left-out").details["objects"]
    assert objects == "f (function), e (environment), model (lm), alle (integer)"


def test_a_workspace_may_have_thousands_of_objects(pack_r):
    assert pack_r({f"x{number}": r.NULL for number in range(3000)} | {"søer": LAKES}).columns == VALUES


@pytest.mark.parametrize("content", [OTHERS, {}, r.r_list(LAKES), r.doubles(1, dim=r.integers(1, 1))])
def test_a_file_with_no_data_frame_is_an_error(content, pack_r):
    assert "no-data-frame" in pack_r(content).found


def test_one_of_several_data_frames_must_be_chosen(pack_r, tmp_path):
    frames = {"fisk": r.data_frame({"art": r.texts("ål")}, 1), "søer": LAKES}
    described = {"descriptions": dict.fromkeys(COLUMNS, "Om søen")}
    assert pack_r(frames, object="søer", **described).columns == VALUES
    assert pack_r(frames).finding("data-frame-not-chosen").details["frames"] == "fisk, søer"
    assert pack_r(frames, object="soer").finding("data-frame-not-chosen").details["nearest"] == "søer"
    drafted = tomllib.loads(draft_study([tmp_path / "data.RData"], "en").text)["data_set"]
    assert [each["object"] for each in drafted] == ["fisk", "søer"]


@pytest.mark.parametrize("frame", [r.data_frame({"x": r.doubles()}, 0), r.data_frame({}, 2)])
def test_an_empty_data_frame_is_an_error(frame, pack_r):
    assert "source-without-rows" in pack_r(frame).found


@pytest.mark.parametrize(
    ("names", "first"),
    [
        (r.texts("Anna", "Bo"), ["Anna", "Bo"]),
        (r.integers(2, 1), ["2", "1"]),
        (r.sequence(2, start=5), ["5", "6"]),
        (r.texts("1", "2"), None),
        (r.integers(1, 2), None),
        (r.integers(None, 2), None),
    ],
)
def test_row_names_are_a_first_variable_unless_they_only_count(names, first, pack_r):
    columns = pack_r(r.data_frame(COLUMNS, 2, row__names=names)).columns
    assert list(columns.items()) == [*([("rækkenavn", first)] if first else []), *VALUES.items()]


def test_each_column_gets_a_name_of_its_own(pack_r):
    columns = {str(number): r.doubles(number) for number in range(5)}
    frame = r.data_frame(columns, 1, names=("x", "x", "x_2", None, "rækkenavn"), row__names="a")
    variables = pack_r(frame).variables
    assert list(variables) == ["rækkenavn_2", "x", "x_3", "x_2", "kolonne_4", "rækkenavn"]
    assert variables["x_3"].description.endswith("Oprindeligt navn: x.")


def test_the_bookkeeping_of_data_table_and_dplyr_is_passed_over(pack_r):
    classes = ("grouped_df", "data.table", "data.frame")
    packed = pack_r(r.data_frame(COLUMNS, 2, class_=classes, groups=LAKES, __internal__selfref=r.external_pointer()))
    assert (packed.columns, packed.metadata().description) == (VALUES, "Prøvedata")
    assert "source-notes-left-out" not in packed.found


def test_what_a_data_frame_says_of_itself_is_kept(pack_r, tmp_path):
    labels = r.texts("Dybde i meter", "Søens navn", names=("dybde", "sø"))
    packed = pack_r(r.data_frame(COLUMNS, 2, label="Danske søer", comment="Målt i maj", variable__labels=labels))
    assert packed.metadata().description == "Prøvedata. Note i kildefilen: Målt i maj."
    assert [each.description for each in packed.variables.values()] == ["Om nr", "Søens navn", "Dybde i meter"]
    assert 'description = "Danske søer"' in draft_study([tmp_path / "data.RData"], "en").text


@pytest.mark.parametrize(
    ("encoding", "mark", "options", "keys", "rule"),
    [
        ("cp1252", r.LATIN1, {}, {}, None),
        ("utf-8", r.NATIVE, {"version": 2}, {}, None),
        ("utf-8", r.BYTES, {}, {}, None),
        ("cp1252", r.NATIVE, {"code_page": "CP1252"}, {}, None),
        ("cp1252", r.NATIVE, {"version": 2}, {}, "source-encoding-guessed"),
        ("cp1252", r.UTF8, {}, {}, "source-encoding-guessed"),
        ("iso8859-15", r.NATIVE, {"code_page": "CP1252"}, {"encoding": "iso8859-15"}, None),
    ],
)
def test_texts_are_decoded(encoding, mark, options, keys, rule, pack_data, tmp_path):
    text = "Blåbær på øen for 5 €"
    stored = r.texts(text.encode(encoding), mark=mark)
    frame = r.data_frame({"x": stored, "y": r.integers(1, levels=stored, class_="factor")}, 1)
    packed = pack_data(r.write_r(tmp_path / "data.rds", frame, **options), **keys)
    assert (packed.columns["x"], packed.codes("y")) == ([text], {"1": text})
    assert {each for each in packed.found if "encoding" in each} == ({rule} if rule else set())


def test_texts_in_two_encodings_are_an_error(pack_r):
    frame = r.data_frame({"x": r.texts("blå".encode(), "blå".encode("cp1252"), mark=r.NATIVE)}, 2)
    assert "source-encoding-wrong" in pack_r(frame).found


def test_rows_are_read_in_chunks(pack_r, monkeypatch):
    monkeypatch.setattr(data_frame, "_CELLS_AT_A_TIME", 1)
    monkeypatch.setattr(data_frame, "_FEWEST_ROWS_AT_A_TIME", 2)
    columns = {"x": r.doubles(1, 2, r.tagged_na("a")), "y": r.texts("a", "b", "c")}
    assert pack_r(r.data_frame(columns, 3)).columns == {"x": ["1", "2", ".a"], "y": ["a", "b", "c"]}


def fault_of(file):
    """The rule that keeps the file from being read, if any does."""
    try:
        with ReaderCache() as cache, RInput().open(DataRequest(NamedFile(file, file.name)), cache, Findings()) as frame:
            list(frame.chunks())
    except Unreadable as fault:
        assert fault.file == file.name
        return fault.rule.name
    return None


@pytest.mark.parametrize(("compress", "ascii"), [(bytes, False), (bytes, True), (gzip.compress, False)])
def test_a_cut_file_is_refused(compress, ascii, tmp_path):
    data = compress(r.serialized(OTHERS | {"søer": LAKES}, ascii=ascii))
    faults = {fault_of(write(tmp_path / "data.rda", data[:end])) for end in range(len(data) - 1, 7, -7)}
    assert faults == {"cut-source"}


def test_a_changed_byte_gives_no_traceback(tmp_path):
    factor = r.integers(1, 2, levels=r.deferred_texts(r.sequence(2)), class_="factor")
    data = r.serialized(r.data_frame({"x": factor, "y": r.doubles(0, 1, class_="POSIXct", tzone="UTC")}, 2))
    damaged = (data[:place] + b"\x7f" + data[place + 1 :] for place in range(len(data)))
    assert {"unreadable-source", "cut-source"} <= {fault_of(write(tmp_path / "data.rds", each)) for each in damaged}


@pytest.mark.parametrize(
    "data",
    [
        b"x <- 1\n",
        r.serialized(LAKES) * 2,
        r.serialized(r.data_frame(COLUMNS, 3)),
        gzip.compress(r.serialized(LAKES), compresslevel=0).replace(b"Moss", b"Mosz"),
    ],
    ids=["a script", "two in one", "short columns", "wrong checksum"],
)
def test_a_damaged_file_is_named(data, pack_data, tmp_path):
    assert pack_data(write(tmp_path / "data.rds", data)).finding("unreadable-source").file.endswith("data.rds")
