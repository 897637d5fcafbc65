"""The study that a package is from, as its `archiveIndex.xml` describes it."""

from typing import NamedTuple


class Study(NamedTuple):
    """The texts are the depositor's. One that the file lacks is empty."""

    title: str
    """Its `systemName`."""
    creators: tuple[str, ...]
    period: tuple[str, str]
    """The first and the last year, month or day of the data."""
    purpose: str
