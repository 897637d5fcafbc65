import signal
import struct
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from PIL import Image

import fd2avid
from fd2avid.documents.images import libtiff
from tests.support.documents import (
    DOCUMENT,
    findings_on,
    group_4_strip,
    letter,
    rules_on,
    saved,
    scrambled,
    tiff,
    zeroed,
)
from tests.support.packages import rules_of

STRIP = group_4_strip()
REVERSED_STRIP = bytes(int(f"{byte:08b}"[::-1], 2) for byte in STRIP)
COMPRESSIONS = ["group4", "group3", "tiff_ccitt", "tiff_lzw", "packbits"]
needs_libtiff = pytest.mark.skipif(not libtiff.load(), reason="libtiff cannot be called directly here")


@pytest.fixture(params=["directly", "in a child process"])
def either_decoder(request, monkeypatch):
    if request.param != "directly":
        monkeypatch.setattr(libtiff, "load", lambda: None)


def three_pages():
    return saved(letter(), "TIFF", compression="group4", save_all=True, append_images=[letter(), letter()])


SOUND = {
    "plain": tiff(STRIP),
    "big-endian": tiff(STRIP, order=">"),
    "fill order 2": tiff(REVERSED_STRIP, {266: 2}),
    "zeros after the strip's end": tiff(STRIP + bytes(600)),
    "zeros and leftovers after the strip's end": tiff(REVERSED_STRIP + bytes(40) + b"leftover", {266: 2}),
    "no end-of-block code": tiff(STRIP[:-2]),
    "all rows in one strip": tiff(STRIP, {278: 2**32 - 1}),
    "a tag that libtiff does not know": tiff(STRIP, {32000: 1}),
    "three pages": three_pages(),
    "many strips": saved(letter(), "TIFF", compression="group3", strip_size=500),
    "a predictor": saved(letter("RGB"), "TIFF", compression="tiff_lzw", tiffinfo={317: 2}),
}


@pytest.mark.parametrize("name", SOUND)
def test_a_sound_page_passes(name, either_decoder, tmp_path):
    assert rules_on(SOUND[name], "tif", tmp_path) == set()


@pytest.mark.parametrize("compression", COMPRESSIONS)
def test_a_lost_sector_is_found_and_placed(compression, tmp_path):
    (finding,) = findings_on(zeroed(saved(letter(), "TIFF", compression=compression), 2048), "tif", tmp_path)
    assert finding.rule == "unreadable-image"
    assert "zeros have replaced the data at byte 204" in finding.message


def test_zeros_up_to_the_end_of_a_strip_are_no_padding(either_decoder, tmp_path):
    assert rules_on(tiff(STRIP[:-512] + bytes(512)), "tif", tmp_path) == {"unreadable-image"}


def test_what_libtiff_reports_is_a_finding_and_is_not_printed(either_decoder, tmp_path, capfd):
    (finding,) = findings_on(tiff(scrambled(STRIP, 2000)), "tif", tmp_path)
    assert finding.rule == "unreadable-image"
    assert " at line " in finding.message
    assert capfd.readouterr() == ("", "")


def test_threads_each_hear_their_own_file(either_decoder, new_folder, capfd):
    files = [tiff(STRIP), tiff(scrambled(STRIP, 2000))] * 4
    folders = [new_folder("thread") for _ in files]
    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(rules_on, files, ["tif"] * len(files), folders))
    assert found == [set(), {"unreadable-image"}] * 4
    assert capfd.readouterr() == ("", "")


@needs_libtiff
@pytest.mark.parametrize("content", [tiff(STRIP, {257: 450}), tiff(STRIP[:3000]), tiff(STRIP, {256: 500})])
def test_a_strip_must_fill_its_rows_exactly(content, tmp_path):
    assert rules_on(content, "tif", tmp_path) == {"unreadable-image"}


@pytest.mark.parametrize(
    ("changes", "rule", "words"),
    [
        ({273: None, 279: None, 322: 608, 323: 400, 324: 8, 325: len(STRIP)}, "tiff-not-baseline", "tiles"),
        ({259: 5, 258: 8, 277: 3, 262: 6}, "tiff-not-baseline", "YCbCr"),
        ({259: 5, 258: 8, 339: 2}, "tiff-not-baseline", "SampleFormat 2"),
        ({262: 2}, "tiff-not-baseline", "SamplesPerPixel 1"),
        ({262: None}, "tiff-tag-missing", "PhotometricInterpretation (262)"),
        ({262: 3}, "tiff-tag-missing", "ColorMap (320)"),
        ({278: 100}, "unreadable-image", "1 of its 4 strips"),
        ({279: 0}, "unreadable-image", "never written"),
        ({273: None}, "unreadable-image", "no image data"),
        ({279: 10**6}, "unreadable-image", "cut short"),
        ({273: (4, 2, 10**6)}, "unreadable-image", "cut short"),
        ({256: (2, 2, 49)}, "unreadable-image", "ImageWidth holds no number"),
    ],
)
def test_tags_that_are_not_baseline_or_not_whole_are_named(changes, rule, words, tmp_path):
    (finding,) = findings_on(tiff(STRIP, changes), "tif", tmp_path)
    assert finding.rule == rule
    assert words in finding.message


def test_colours_in_separate_planes_are_a_warning(tmp_path):
    # Three strips of one packed byte. The arrays of their offsets and lengths come first.
    content = struct.pack("<6I", 32, 34, 36, 2, 2, 2) + b"\0\x10\0\x20\0\x30"
    tags = {256: 1, 257: 1, 258: 8, 259: 32773, 262: 2, 273: (4, 3, 8), 277: 3, 279: (4, 3, 20), 284: 2}
    assert rules_on(tiff(content, tags), "tif", tmp_path) == {"tiff-separate-planes"}


@pytest.mark.parametrize("software", [(2, 40, 10**6), (2, 10**6, 8)])
def test_a_broken_optional_tag_is_only_a_note(software, either_decoder, tmp_path):
    (finding,) = findings_on(tiff(STRIP, {305: software}), "tif", tmp_path)
    assert (finding.rule, finding.severity) == ("flaw-beside-pixels", "note")


def test_a_file_cut_in_the_value_of_its_last_tag_is_not_whole(tmp_path):
    content = saved(letter(), "TIFF", compression="group4", software="A scanner's program")
    assert rules_on(content[:-5], "tif", tmp_path) == {"unreadable-image"}


def test_a_file_cut_between_pages_names_the_first_that_is_missing(either_decoder, tmp_path):
    content = three_pages()
    (finding,) = findings_on(content[: len(content) * 5 // 6], "tif", tmp_path)
    assert (finding.rule, finding.details["page"]) == ("unreadable-image", "3")


def test_pages_that_the_chain_no_longer_reaches_are_a_warning(tmp_path):
    content = three_pages()
    (directory,) = struct.unpack_from("<I", content, 4)
    (entries,) = struct.unpack_from("<H", content, directory)
    assert rules_on(zeroed(content, directory + 2 + 12 * entries, 4), "tif", tmp_path) == {"tiff-unlinked-page"}


@pytest.mark.parametrize(("mode", "compression"), [("1", "group4"), ("RGB", "tiff_lzw")])
def test_one_pixel_keeps_a_page_from_being_blank(mode, compression, either_decoder, tmp_path):
    image = Image.new(mode, (13, 9), "white")
    assert rules_on(saved(image, "TIFF", compression=compression), "tif", tmp_path) == {"blank-first-page"}
    image.putpixel((12, 8), 0)
    assert rules_on(saved(image, "TIFF", compression=compression), "tif", tmp_path) == set()


def test_a_page_is_said_to_be_undecoded_where_no_child_can_start(monkeypatch, tmp_path):
    monkeypatch.setattr(libtiff, "load", lambda: None)
    monkeypatch.setattr(sys, "executable", str(tmp_path / "no python"))
    assert rules_on(tiff(STRIP), "tif", tmp_path) == {"page-not-decoded"}


def test_validate_finds_the_same_damage(avid):
    (avid / f"{DOCUMENT}.tif").write_bytes(tiff(zeroed(STRIP, 2000)))
    assert "unreadable-image" in rules_of(fd2avid.validate(avid))


@needs_libtiff
@pytest.mark.parametrize("callback", ["_read", "_seek", "_hear"])
@pytest.mark.parametrize(
    ("mishap", "raised"),
    [(lambda: signal.raise_signal(signal.SIGINT), KeyboardInterrupt), (lambda: bytes(2**62), MemoryError)],
    ids=["Ctrl-C", "no memory"],
)
def test_what_strikes_in_a_callback_of_libtiff_ends_the_run(callback, mishap, raised, monkeypatch, tmp_path):
    usual = getattr(libtiff.LibtiffDecoder, callback)
    monkeypatch.setattr(libtiff.LibtiffDecoder, callback, lambda *arguments: (mishap(), usual(*arguments))[1])
    with pytest.raises(raised):
        findings_on(tiff(STRIP[:-512]), "tif", tmp_path)


@pytest.mark.parametrize("before", ["is_ready", "call"], ids=["as it starts", "at work"])
def test_a_decoder_that_is_killed_is_not_blamed_on_the_page(before, signal_children, monkeypatch, tmp_path):
    monkeypatch.setattr(libtiff, "load", lambda: None)
    signal_children(signal.SIGTERM, before)
    with pytest.raises(fd2avid.CannotRun, match=r"1\.tif was stopped"):
        findings_on(SOUND["plain"], "tif", tmp_path)


@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot send the signal")
def test_a_decoder_that_crashes_is_a_finding_on_the_page(signal_children, monkeypatch, tmp_path):
    monkeypatch.setattr(libtiff, "load", lambda: None)
    signal_children(signal.SIGABRT, "call")
    assert rules_on(SOUND["plain"], "tif", tmp_path) == {"unreadable-image"}
