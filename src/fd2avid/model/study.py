"""The study that a package is from, as its `archiveIndex.xml` describes it."""

from typing import NamedTuple


class Study(NamedTuple):
    """A study in the depositor's words. A text that `archiveIndex.xml` lacks is empty."""

    title: str
    """The study's `systemName`."""
    creators: tuple[str, ...]
    period: tuple[str, str]
    """The first and the last year, month or day of the data."""
    purpose: str
