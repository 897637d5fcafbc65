import pytest

from tests.support.web import Pages


@pytest.fixture(autouse=True)
def trusted_stand_ins():
    """A job's process could not be told to trust them, so here nobody does."""


@pytest.fixture
def folder(tmp_path):
    """The served folder. What else lies in `tmp_path` is outside it."""
    (tmp_path / "served").mkdir()
    return tmp_path / "served"


@pytest.fixture
def pages(folder, monkeypatch):
    monkeypatch.setenv("FD2AVID_DEBUG", "1")
    started = Pages(folder)
    yield started
    started.site.close()
