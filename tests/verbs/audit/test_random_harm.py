"""One random harm to one of several stored AVIDs. FD2AVID_SEEDS=5000 runs it for long, as a fuzzer."""

import os
import random
import re
import shutil

import pytest

import fd2avid
from tests.support.avids import FILES, move, put


class Stored:
    """One AVID of the store, with a method for each harm. Each returns the statuses that may then be given."""

    def __init__(self, store, number, chance):
        self.chance = chance
        self.media = sorted(store.rglob(f"AVID.SA.{number}.[0-9]"))
        self.index = self.media[0] / FILES
        self.receipt = next(store.rglob(f"AVID.SA.{number}.receipt.json"), None)
        self.files = sorted(path for medium in self.media for path in medium.rglob("*") if path.is_file())
        self.files.remove(self.index)
        self.file = chance.choice(self.files)

    def with_one_change(self, data):
        place = self.chance.randrange(len(data))
        flipped = bytes([data[place] ^ 1 << self.chance.randrange(8)])
        instead = self.chance.choice([flipped, b"", data[place : place + 1] * 2])
        return data[:place] + instead + data[place + 1 :]

    def byte(self):
        times = self.file.stat()
        self.file.write_bytes(self.with_one_change(self.file.read_bytes()))
        os.utime(self.file, ns=(times.st_atime_ns, times.st_mtime_ns))
        return {"damaged"}

    def one_file(self):
        other = self.chance.choice(self.files).with_name(self.chance.choice(["kopi.xml", "2.TIF", ".skjult", "blå"]))
        harms = [
            self.file.unlink,
            lambda: self.file.write_bytes(b""),
            lambda: self.file.rename(other),
            lambda: shutil.copyfile(self.file, other),
            lambda: (self.file.unlink(), self.file.mkdir()),
        ]
        self.chance.choice(harms)()
        return {"damaged"}

    def folder(self):
        folder = self.chance.choice([path for path in self.file.parents if set(self.media) & set(path.parents)])
        copy = folder.with_name(f"{folder.name} - Kopi")
        self.chance.choice(
            [lambda: shutil.rmtree(folder), lambda: move(folder, copy), lambda: shutil.copytree(folder, copy)]
        )()
        return {"damaged"}

    def medium(self):
        medium = self.chance.choice(self.media)
        added = medium.with_suffix(f".{len(self.media) + self.chance.choice([1, 2])}")
        can_go_unseen = not self.receipt and len(self.media) == 1
        harm = self.chance.choice(["empty", "copy", "add", "renumber"] + ["remove"] * (not can_go_unseen))
        if harm in ("remove", "empty"):
            shutil.rmtree(medium)
        if harm in ("empty", "add"):
            (medium if harm == "empty" else added).mkdir()
        if harm in ("copy", "renumber"):
            (shutil.copytree if harm == "copy" else move)(medium, added)
        return {"missing"} if harm == "remove" and len(self.media) == 1 else {"damaged"}

    def file_index(self):
        data = self.index.read_bytes()
        entry = self.chance.choice(re.findall(rb"(?s)<f>.*?</f>", data))
        wrong_md5 = re.sub(rb"<md5>.", lambda start: b"<md5>1" if start[0].endswith(b"0") else b"<md5>0", entry)
        harmed = [None, data[: self.chance.randrange(len(data) - 5)], data.replace(entry, b"")]
        harmed += [data.replace(entry, wrong_md5), data.replace(entry, entry + wrong_md5)]
        if self.receipt and self.chance.random() < 0.5:  # Only a receipt can show a change that says the same.
            put(self.index, self.with_one_change(data))
            return {"damaged", "rewritten"}
        new = self.chance.choice(harmed)
        self.index.unlink() if new is None else put(self.index, new)
        return {"damaged"}

    def md5_in_receipt(self):
        if not self.receipt:
            return self.byte()
        text = self.receipt.read_text(encoding="utf-8")
        place = re.search('"file_index_md5": "', text).end() + self.chance.randrange(32)
        digit = self.chance.choice([digit for digit in "0123456789ABCDEF" if digit != text[place]])
        put(self.receipt, text[:place] + digit + text[place + 1 :])
        return {"rewritten"}


HARMS = [Stored.byte, Stored.one_file, Stored.folder, Stored.medium, Stored.file_index, Stored.md5_in_receipt]


@pytest.mark.parametrize("seed", range(int(os.environ.get("FD2AVID_SEEDS", 90))))
def test_a_harmed_avid_is_never_intact_and_no_other_is_blamed(seed, store):
    chance = random.Random(seed)
    number = chance.randint(1, 4)
    expected = HARMS[seed % len(HARMS)](Stored(store, number, chance))
    result = fd2avid.audit(store)
    items = {item.id: item for item in result.packages}
    harmed = items.pop(f"AVID.SA.{number}")
    assert result.exit_status == 1 and len(result.packages) == 4
    assert harmed.status in expected and not harmed.result.ok
    assert [(item.status, item.result.ok) for item in items.values()] == [("intact", True)] * 3
