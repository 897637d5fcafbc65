import shutil
from concurrent.futures import ThreadPoolExecutor

import pytest

import fd2avid
from fd2avid.storage import executors
from tests.support.avids import add_documents, relist
from tests.support.packages import renumbered_sample


@pytest.fixture
def on_threads(monkeypatch):
    """The workers are threads, which start quickly and see what a test has patched."""
    monkeypatch.setattr(executors, "local_processes", lambda jobs: lambda: ThreadPoolExecutor(jobs))


@pytest.fixture(scope="session")
def sound_store(tmp_path_factory):
    """AVID.SA.1 and 2 at the top; 3, on several media, in 2025; and 4, with documents and no receipt, in fremmed."""
    top = tmp_path_factory.mktemp("sound")
    store = top / "store"
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("XDG_DATA_HOME", str(top))
        patch.delenv("FD2AVID_SCHEMAS", raising=False)
        first = fd2avid.convert(renumbered_sample(top, 1), store).output
        fd2avid.convert(renumbered_sample(top, 2), store)
        size = sum(file.stat().st_size for file in first.rglob("*") if file.is_file())
        assert len(fd2avid.convert(renumbered_sample(top, 3), store / "2025", medium_size=size - 5000).media) == 2
        foreign = fd2avid.convert(renumbered_sample(top, 4), store / "fremmed")
    foreign.receipt.unlink()
    add_documents(foreign.output, [1, 2, 3])
    relist(foreign.output)
    return store


@pytest.fixture
def store(sound_store, tmp_path, on_threads):
    """A copy of `sound_store`, free to be harmed."""
    return shutil.copytree(sound_store, tmp_path / "store")
