import random
from pathlib import Path

import pytest

from tests.support.documents import box, findings_on, overwritten, rules_on, zeroed

SOUND = ["program", "transport", "bare", "index-last", "index-first", "fragments"]
PACK, PACKET = 2048, 188


def film(name):
    return (Path(__file__).parent / "films" / f"{name}.mpg").read_bytes()


@pytest.mark.parametrize("name", SOUND)
def test_a_sound_film_passes(name, tmp_path):
    assert rules_on(film(name), "mpg", tmp_path) == set()


@pytest.mark.parametrize("name", SOUND)
def test_zeros_after_a_film_refuse_only_a_transport_stream(name, tmp_path):
    assert rules_on(film(name) + bytes(1000), "mpg", tmp_path) == ({"damaged-video"} if name == "transport" else set())


@pytest.mark.parametrize("name", SOUND)
def test_a_film_that_is_cut_short_is_refused(name, tmp_path):
    assert rules_on(film(name)[:2500], "mpg", tmp_path) == {"damaged-video"}


@pytest.mark.parametrize("name", SOUND)
def test_a_film_with_a_lost_sector_is_refused(name, tmp_path):
    assert rules_on(zeroed(film(name), 1400), "mpg", tmp_path) == {"damaged-video"}


@pytest.mark.parametrize(("name", "kept"), [("program", 2 * PACK), ("transport", 8 * PACKET)])
def test_a_cut_between_packets_shows_in_the_streams(name, kept, tmp_path):
    (finding,) = findings_on(film(name)[:kept], "mpg", tmp_path)
    assert "cut short in its last" in finding.message


def test_a_lost_sector_in_the_audio_of_a_program_stream_is_found(tmp_path):
    content = film("program")
    (finding,) = findings_on(zeroed(content, content.index(b"\0\0\1\xc0") + 300), "mpg", tmp_path)
    assert "zeros have replaced" in finding.message


def test_a_missing_transport_packet_is_found(tmp_path):
    content = film("transport")
    (finding,) = findings_on(content[: 6 * PACKET] + content[7 * PACKET :], "mpg", tmp_path)
    assert "packets are missing before byte 1128" in finding.message


def test_a_recording_that_never_got_its_index_is_refused(tmp_path):
    content = film("index-last")
    (finding,) = findings_on(content[: content.index(b"moov") - 4], "mpg", tmp_path)
    assert "no index" in finding.message


@pytest.mark.parametrize(
    ("name", "rule", "severity"),
    [
        ("layer-2", "video-audio-layer", "note"),
        ("mpeg-1", "older-video-coding", "warning"),
        ("ac-3", "video-coding", "error"),
        ("avc-in-transport", "video-coding", "error"),
        ("audio-only", "no-video", "error"),
    ],
)
def test_codings_are_held_to_the_order(name, rule, severity, tmp_path):
    (finding,) = findings_on(film(name), "mpg", tmp_path)
    assert (finding.rule, finding.severity) == (rule, severity)


def test_another_coding_in_an_mpeg_4_file_is_named(tmp_path):
    (finding,) = findings_on(film("index-last").replace(b"avc1", b"hvc1"), "mpg", tmp_path)
    assert finding.details["found"] == "H.265"


@pytest.mark.parametrize(("brand", "found"), [(b"heic", "HEIF"), (b"qt  ", "QuickTime"), (b"M4A ", "M4A")])
def test_other_formats_of_boxes_are_not_mpeg(brand, found, tmp_path):
    (finding,) = findings_on(box(b"ftyp", brand * 3) + box(b"mdat", bytes(50)), "mpg", tmp_path)
    assert (finding.rule, finding.details["found"]) == ("not-audio-or-video", found)


@pytest.mark.parametrize("name", SOUND)
def test_random_damage_ends_in_findings_and_never_in_an_exception(name, tmp_path):
    chance, found = random.Random(name), set()
    for _ in range(60):
        content = film(name)
        for _ in range(8):
            content = overwritten(content, chance.randrange(12, len(content)), chance.randbytes(2))
        found |= rules_on(content[: chance.choice([None, 2500])], "mpg", tmp_path)
    assert "damaged-video" in found
