"""The fixtures of the tests that run `pack`."""

import pandas as pd
import pytest

import fd2avid
from fd2avid.formats.statistics import pyreadstat_reading
from tests.support.machine import NoChildProcess
from tests.support.packing import ARCHIVE, Packed, data_set, document, write
from tests.support.statistics_files import WRITERS


@pytest.fixture(autouse=True)
def no_child_process(request, monkeypatch):
    """For speed, pyreadstat is called in this process, unless a test asks for `child_process`."""
    if "child_process" not in request.fixturenames:
        monkeypatch.setattr(pyreadstat_reading, "ChildProcess", NoChildProcess)


@pytest.fixture
def child_process():
    """See `no_child_process`."""


@pytest.fixture
def pack(tmp_path, new_folder):
    """Packs a study file of these parts. Either the package passes a strict check, or nothing is written."""

    def run(*parts, archive=ARCHIVE, **options):
        study = write(tmp_path / "study.toml", "\n".join([archive, *parts]))
        out = new_folder("out")
        result = fd2avid.pack(study, out, **options)
        assert fd2avid.check(result.output, strict=True).ok if result.ok else not list(out.iterdir())
        assert ".staging" not in str(result.to_json()) and "table1" not in str(result.to_json("da"))
        return Packed(result)

    return run


@pytest.fixture
def pack_data(pack):
    """Packs one data file, with these keys in its `[[data_set]]`."""
    return lambda file, **keys: pack(document(), data_set(file, **keys))


@pytest.fixture
def saved(tmp_path):
    """Writes these columns as a statistics file, by pyreadstat."""

    def save(suffix, columns, **options):
        WRITERS[suffix](pd.DataFrame(columns), tmp_path / f"data{suffix}", **options)
        return tmp_path / f"data{suffix}"

    return save


@pytest.fixture
def pack_csv(pack_data, tmp_path):
    return lambda content, **keys: pack_data(write(tmp_path / "data.csv", content), **keys)


@pytest.fixture
def pack_document(pack, small_data_set, tmp_path):
    return lambda content: pack(document(write(tmp_path / "bilag", content)), small_data_set)


@pytest.fixture
def small_data_set(tmp_path):
    return data_set(write(tmp_path / "small.csv", "nr;svar\n1;ja\n"))
