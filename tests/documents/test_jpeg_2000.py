import pytest

from tests.support.documents import box, findings_on, letter, overwritten, rules_on, saved, zeroed

PLAIN = saved(letter("L"), "JPEG2000")
TILED = saved(letter("L"), "JPEG2000", tile_size=(256, 256))
CODESTREAM_BOX = PLAIN.index(b"jp2c") - 4


def tile_start(number):
    return TILED.index(b"\xff\x90\x00\x0a\x00" + bytes([number]))


def with_box(kind, content):
    return PLAIN[:CODESTREAM_BOX] + box(kind, content) + PLAIN[CODESTREAM_BOX:]


SOUND = {
    "plain": PLAIN,
    "tiled": TILED,
    "layers and precincts": saved(letter("RGB"), "JPEG2000", quality_layers=[40, 10], precinct_size=(64, 64)),
    "a box of a maker's own": with_box(b"priv", b"x"),
    "a box on rights": with_box(b"jp2i", b"x"),
    "a last box without a length": zeroed(PLAIN, CODESTREAM_BOX, 4),
}


@pytest.mark.parametrize("name", SOUND)
def test_a_sound_image_passes_in_silence(name, tmp_path, capfd):
    assert rules_on(SOUND[name], "jp2", tmp_path) == set()
    assert capfd.readouterr() == ("", "")


DAMAGED = {
    "cut short": TILED[: tile_start(3) + 2],
    "tiles are missing": zeroed(TILED[: tile_start(3)] + TILED[tile_start(4) :], TILED.index(b"jp2c") - 4, 4),
    "image data is cut short": zeroed(PLAIN, CODESTREAM_BOX, 4)[:-2],
    "zeros have replaced": zeroed(PLAIN, 8192),
    "byte 8192 is no image data": overwritten(PLAIN, 8192, b"\xff" * 512),
    "has no image data": PLAIN[:CODESTREAM_BOX],
    "headers are broken": zeroed(PLAIN, CODESTREAM_BOX + 8),
}


@pytest.mark.parametrize("reason", DAMAGED)
def test_damage_is_named(reason, tmp_path):
    (finding,) = findings_on(DAMAGED[reason], "jp2", tmp_path)
    assert finding.rule == "unreadable-image"
    assert reason in finding.message


@pytest.mark.parametrize(
    ("test", "content"),
    [
        ("brandIsValid", PLAIN.replace(b"ftypjp2 ", b"ftypjpx ")),
        ("rsizIsValid", overwritten(PLAIN, PLAIN.index(b"\xff\x4f\xff\x51") + 6, b"\x80")),
        ("enumCSIsValid", saved(letter("CMYK"), "JPEG2000")),
    ],
    ids=["brand", "capabilities", "colours"],
)
def test_only_part_1_is_permitted(test, content, tmp_path):
    (finding,) = findings_on(content, "jp2", tmp_path)
    assert (finding.rule, finding.details["tests"]) == ("jpeg-not-part-one", test)


def test_broken_metadata_is_only_a_note(tmp_path):
    assert rules_on(with_box(b"xml ", b"<open>"), "jp2", tmp_path) == {"flaw-beside-pixels"}
