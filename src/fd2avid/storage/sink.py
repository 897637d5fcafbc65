"""Files written under one folder, with their MD5s taken on the way."""

import hashlib
import os
from collections import deque
from collections.abc import Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple, Protocol

Data = bytes | memoryview
_QUEUED_BLOCKS = 2
_SMALL = 1 << 16


class Write(Protocol):
    def __call__(self, *parts: Data) -> None: ...


class Written(NamedTuple):
    md5: str
    size: int


class Sink:
    """With no `root`, files are measured and thrown away."""

    def __init__(self, root: Path | None) -> None:
        self.root = root
        self.written: dict[str, Written] = {}
        self._folders: set[str] = set()

    def make_folder(self, folder: str) -> None:
        if self.root and folder not in self._folders:
            if folder:
                self.make_folder(folder.rpartition("/")[0])
            os.mkdir(f"{self.root}/{folder}")
            self._folders.add(folder)

    def write(self, path: str, data: bytes) -> None:
        if self.root:
            with open(self._place(path), "wb") as file:
                file.write(data)
        self.written[path] = Written(md5(data).hexdigest().upper(), len(data))

    @contextmanager
    def stream(self, path: str) -> Iterator[Write]:
        """A `write` function. Large blocks are hashed and written on a thread of their own, behind a short queue."""
        digest, size = md5(), 0
        queue: deque[Future[None]] = deque()
        with open(self._place(path) if self.root else os.devnull, "wb") as file, ThreadPoolExecutor(1) as thread:

            def store(parts: Sequence[Data]) -> None:
                nonlocal size
                for data in parts:
                    digest.update(data)
                    size += file.write(data)

            def write(*parts: Data) -> None:
                if not queue and sum(map(len, parts)) < _SMALL:
                    store(parts)
                    return
                queue.append(thread.submit(store, parts))
                if len(queue) > _QUEUED_BLOCKS:
                    queue.popleft().result()

            yield write
            for future in queue:
                future.result()
        self.written[path] = Written(digest.hexdigest().upper(), size)

    def _place(self, path: str) -> str:
        self.make_folder(path.rpartition("/")[0])
        return f"{self.root}/{path}"


def md5(data: bytes = b"") -> "hashlib._Hash":
    return hashlib.md5(data, usedforsecurity=False)
