"""The libraries that write an export each read a path in their own way, and on Windows others hold its files."""

import os
import sys
from pathlib import Path

import pytest

import fd2avid
from fd2avid.avid import table_reader
from fd2avid.formats.export_registry import FORMATS
from fd2avid.formats.parquet import export as parquet
from fd2avid.storage import system

EVERY_FORMAT = pytest.mark.parametrize("to", FORMATS)
FOLDERS = [
    "~ingen sådan bruger",
    "Aflevering [2024]",
    "line=7/0=1",
    "100%20 {a,b} #1",
    *(["a*?", "s3:/ud", "file:", os.fsdecode(b"bl\xe5")] if sys.platform == "linux" else []),
]


def sizes(folder):
    return {path.relative_to(folder): path.stat().st_size for path in folder.rglob("*") if path.is_file()}


@pytest.fixture
def home(tmp_path, monkeypatch):
    """An empty home folder, beside an empty working folder."""
    for name in ("home", "work"):
        (tmp_path / name).mkdir()
    monkeypatch.chdir(tmp_path / "work")
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(tmp_path / "home"))
    return tmp_path / "home"


@EVERY_FORMAT
def test_a_tilde_is_the_home_folder(to, converted, home):
    result = fd2avid.export(converted(), to, "~/ud")
    assert result.output.parent == home / "ud"
    assert sizes(result.output) and list(Path().iterdir()) == []


@EVERY_FORMAT
@pytest.mark.parametrize("folder", FOLDERS, ids=ascii)
def test_no_other_sign_in_a_path_means_anything(to, folder, converted, home):
    if folder.startswith("~") and os.name == "nt":
        pytest.skip("Windows has a home folder for any name")
    avid = converted()
    result = fd2avid.export(avid, to, folder)
    assert result.output.parent == Path(folder)
    assert sizes(result.output) == sizes(fd2avid.export(avid, to, "plain").output)


@pytest.mark.parametrize("folder", FOLDERS[1:], ids=ascii)
def test_no_sign_means_anything_in_the_path_of_parquets_parts(folder, converted, home, monkeypatch):
    monkeypatch.setattr(parquet, "_CELLS_IN_A_PART", 1000)
    monkeypatch.setattr(table_reader, "PIECE_BYTES", 0)
    avid = converted(cells=["x"] * 20_000)
    assert sizes(fd2avid.export(avid, "parquet", folder).output) == sizes(fd2avid.export(avid, "parquet").output)


@EVERY_FORMAT
def test_a_folder_named_tilde_can_be_written_in(to, converted, home):
    result = fd2avid.export(converted(), to, Path.cwd() / "~")
    assert sizes(result.output) and list(home.iterdir()) == []


def held_once(action, is_held, refused):
    """`action`, which is refused the first time for each path that a virus scanner holds."""

    def call(path, *arguments, **more):
        if is_held(str(path), *arguments) and path not in refused:
            refused.append(path)
            raise PermissionError(13, "The file is in use")
        return action(path, *arguments, **more)

    return call


def test_a_scratch_file_that_is_held_for_a_moment_is_waited_for(converted, tmp_path, monkeypatch):
    avid, refused = converted(cells=["x"] * 20_000), []
    monkeypatch.setattr(parquet, "_CELLS_IN_A_PART", 1000)
    monkeypatch.setattr(table_reader, "PIECE_BYTES", 0)
    monkeypatch.setattr(system, "RETRY_PAUSES", (0,))
    monkeypatch.setattr(os, "unlink", held_once(os.unlink, lambda path: path.endswith(".arrow"), refused))
    result = fd2avid.export(avid, "parquet", tmp_path)
    assert list(tmp_path.iterdir()) == [result.output]
    assert len(refused) > 1


@pytest.mark.parametrize("to", ["spss", "stata"])
def test_a_file_that_is_held_when_pyreadstat_has_closed_it_is_waited_for(to, converted, tmp_path, monkeypatch):
    avid, refused = converted(), []
    monkeypatch.setattr(system, "RETRY_PAUSES", (0,))
    monkeypatch.setattr(Path, "open", held_once(Path.open, lambda path, mode="r", *more: "+" in mode, refused))
    assert fd2avid.export(avid, to, tmp_path).ok
    assert len(refused) == 1
