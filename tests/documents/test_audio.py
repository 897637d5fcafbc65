import struct

import pytest

from tests.support.documents import box, findings_on, rules_on, zeroed

SAMPLES = bytes(range(130, 250)) * 20
FRAME = b"\xff\xfb\x90\x00" + b"\x55" * 413
PADDED_FRAME = b"\xff\xfb\x92\x00" + b"\x55" * 414
SLOWER_FRAME = b"\xff\xfb\x50\x00" + b"\x55" * 204
ID3 = b"ID3\x04\0\0\0\0\x01\0" + bytes(128)
ID3_V1 = b"TAG".ljust(128)
APE = b"x" * 20 + struct.pack("<8sIIII8x", b"APETAGEX", 2000, 52, 1, 0)
LYRICS = b"LYRICSBEGIN000011LYRICS200"


def chunk(name, content, declared=None):
    return struct.pack("<4sI", name, len(content) if declared is None else declared) + content


def form(coding=1, bits=16, rate=8000, more=b""):
    return chunk(b"fmt ", struct.pack("<HHIIHH", coding, 2, rate, 2000 * bits, bits // 4, bits) + more)


def extensible(coding):
    return form(0xFFFE, 24, more=struct.pack("<HHIH14x", 22, 24, 3, coding))


def wave(*chunks, declared=None):
    return chunk(b"RIFF", b"WAVE" + b"".join(chunks), declared)


def counting_frame(frames):
    return (FRAME[:4] + bytes(32) + b"Info" + struct.pack(">II", 1, frames) + b"LAME").ljust(len(FRAME), b"\0")


DATA = chunk(b"data", SAMPLES)
SOUND_WAVES = {
    "plain": wave(form(), DATA),
    "extensible": wave(extensible(1), DATA),
    "other chunks": wave(chunk(b"bext", bytes(602)), form(), DATA, chunk(b"LIST", b"INFO")),
    "an odd chunk": wave(form(), chunk(b"note", b"odd") + b"\0", DATA),
    "an odd chunk without its padding": wave(form(), chunk(b"note", b"odd"), DATA),
    "a tag at the end": wave(form(), DATA) + ID3_V1,
    "zeros at the end": wave(form(), DATA) + bytes(100),
}
UNSOUND_WAVES = {
    "does not say how much audio": wave(form(), chunk(b"data", SAMPLES, 0), declared=36),
    "less room than the audio": wave(form(), DATA, declared=0),
    "the last 1200 bytes": wave(form(), chunk(b"data", SAMPLES, 1200), declared=1236),
    "cut short": wave(form(), DATA)[:-100],
    "needs at least 2456": wave(form(), DATA, chunk(b"LIST", b"INFO"))[:-12],
    "middle of a sample": wave(form(), chunk(b"data", SAMPLES[:-2])),
    "no audio data": wave(form()),
    "how it is coded": wave(DATA),
    "floating point": wave(extensible(3), DATA),
    "12 bits": wave(form(bits=12), DATA),
    "do not agree": wave(form(rate=0), DATA),
}
SOUND_MP3S = {
    "plain": FRAME * 10,
    "varying bit rate": (FRAME + PADDED_FRAME + SLOWER_FRAME) * 4,
    "longer than the buffer": ID3 + FRAME * 6000,
    "every kind of tag": ID3 + bytes(50) + FRAME * 10 + APE + LYRICS + ID3_V1,
    "counted": counting_frame(10) + FRAME * 10,
    "padded": FRAME * 10 + bytes(1000),
    "joined": (ID3 + FRAME * 5 + ID3_V1) * 2,
    "free format": (b"\xff\xfb\x00\x00" + b"\x55" * 600) * 5,
}
DAMAGED_MP3S = {
    "cut short in the frame at byte 3753": (FRAME * 10)[:-1] + ID3_V1,
    "10 of its 11 frames": counting_frame(10) + FRAME * 9,
    "cut short in the tag": ID3[:50],
    "zeros have replaced the data at byte 1251": zeroed(FRAME * 10, 1024),
    "zeros have replaced the data at byte 2085": zeroed(FRAME * 10, 2048, 10_000),
    "neither a frame nor a tag": FRAME * 5 + b"<html>" + FRAME * 5,
}


@pytest.mark.parametrize("name", SOUND_WAVES)
def test_a_sound_wave_file_passes(name, tmp_path):
    assert rules_on(SOUND_WAVES[name], "wav", tmp_path) == set()


@pytest.mark.parametrize("reason", UNSOUND_WAVES)
def test_what_is_wrong_with_a_wave_file_is_named(reason, tmp_path):
    (finding,) = findings_on(UNSOUND_WAVES[reason], "wav", tmp_path)
    assert finding.rule == "wave-format"
    assert reason in finding.message


@pytest.mark.parametrize("name", SOUND_MP3S)
def test_a_sound_mp3_file_passes(name, tmp_path):
    assert rules_on(SOUND_MP3S[name], "mp3", tmp_path) == set()


@pytest.mark.parametrize("reason", DAMAGED_MP3S)
def test_damage_to_an_mp3_file_is_named(reason, tmp_path):
    (finding,) = findings_on(DAMAGED_MP3S[reason], "mp3", tmp_path)
    assert finding.rule == "damaged-audio"
    assert reason in finding.message


@pytest.mark.parametrize(
    ("content", "found"),
    [(box(b"ftyp", b"M4A " * 3), "M4A"), (b"fLaC" * 9, "FLAC"), (b"\xff\xfd\x90\0" * 9, "MPEG Layer II"), (b"", "ID3")],
)
def test_a_tag_does_not_make_an_mp3(content, found, tmp_path):
    (finding,) = findings_on(ID3 + content, "mp3", tmp_path)
    assert (finding.rule, finding.details["found"]) == ("not-audio-or-video", found)


def test_a_sample_rate_from_a_later_standard_is_a_note(tmp_path):
    assert rules_on((b"\xff\xf3\x80\x00" + b"\x55" * 204) * 5, "mp3", tmp_path) == {"low-sample-rate"}
