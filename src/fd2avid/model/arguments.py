"""The types of arguments that every verb takes."""

import os
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

AnyPath = str | os.PathLike[str]
"""A path as a caller may give it: a string or a `Path`."""
Progress = Callable[[int, int], None]
"""A function that is called with the bytes read so far and the bytes to read in all."""


class NamedFile(NamedTuple):
    """One of the researcher's files."""

    path: Path
    name: str
    """The path as the study file spells it, which is how findings name it."""
