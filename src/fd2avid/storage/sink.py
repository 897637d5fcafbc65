"""Files written under one folder, with their MD5s taken on the way."""

import hashlib
import os
from collections import deque
from collections.abc import Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from typing import IO, NamedTuple, Protocol

from fd2avid.storage.system import path_under

Data = bytes | memoryview

_MOST_QUEUED_WRITES = 2
_BYTES_WORTH_A_THREAD = 64 * 1024


class Write(Protocol):
    """A function that adds bytes to the end of a file."""

    def __call__(self, *parts: Data) -> None: ...


class Written(NamedTuple):
    """A file that is complete."""

    md5: str
    """The file's MD5 in capitals, as `fileIndex.xml` has it."""
    size: int


class Sink:
    """Writes files under `root`, by paths such as `Tables/table1/table1.xml`. With no `root`, it only measures them."""

    def __init__(self, root: Path | None) -> None:
        self.root = root
        self.written: dict[str, Written] = {}
        """The complete files by their paths, in the order in which they were completed."""
        self._made_folders: set[str] = set()

    def write(self, path: str, data: bytes) -> None:
        """Write a whole file."""
        if self.root:
            with self._create(path) as file:
                file.write(data)
        self.written[path] = Written(md5(data).hexdigest().upper(), len(data))

    @contextmanager
    def stream(self, path: str) -> Iterator[Write]:
        """Write a file piece by piece, through the function that this gives."""
        with self._create(path) as file, ThreadPoolExecutor(1) as thread:
            stream = _OpenFile(file, thread)
            yield stream.write
            written = stream.finish()
        self.written[path] = written

    def make_folder(self, folder: str) -> None:
        """Make a folder and those above it, up to and including `root`. A file's own folder is made unasked."""
        if not self.root or folder in self._made_folders:
            return
        if folder:
            self.make_folder(_parent(folder))
        os.mkdir(path_under(self.root, folder))
        self._made_folders.add(folder)

    def _create(self, path: str) -> IO[bytes]:
        if not self.root:
            return open(os.devnull, "wb")
        self.make_folder(_parent(path))
        return open(path_under(self.root, path), "wb")


class _OpenFile:
    """A file that is being written. For speed, large pieces are hashed and written while the caller makes the next."""

    def __init__(self, file: IO[bytes], thread: ThreadPoolExecutor) -> None:
        self._file = file
        self._thread = thread
        self._queue: deque[Future[None]] = deque()
        self._digest = md5()
        self._size = 0

    def write(self, *parts: Data) -> None:
        is_small = sum(map(len, parts)) < _BYTES_WORTH_A_THREAD
        if is_small and not self._queue:  # It must not overtake what is queued.
            self._store(parts)
            return
        self._queue.append(self._thread.submit(self._store, parts))
        if len(self._queue) > _MOST_QUEUED_WRITES:  # Waiting keeps memory bounded.
            self._queue.popleft().result()

    def finish(self) -> Written:
        """Wait for what is queued. Raises the error of a write that failed."""
        for queued in self._queue:
            queued.result()
        return Written(self._digest.hexdigest().upper(), self._size)

    def _store(self, parts: Sequence[Data]) -> None:
        for data in parts:
            self._digest.update(data)
            self._size += self._file.write(data)


def md5(data: bytes = b"") -> "hashlib._Hash":
    """An MD5 that is also to be had on a system that forbids it for security."""
    return hashlib.md5(data, usedforsecurity=False)


def _parent(path: str) -> str:
    folder, _, _ = path.rpartition("/")
    return folder
