import shutil

import pytest

import fd2avid
from fd2avid.formats.export_names import FORMATS
from tests.support.packages import rules_of


def test_only_research_data_can_go_back_to_a_research_format(avid, tmp_path):
    (avid / "Indices/researchIndex.xml").unlink()
    shutil.copytree(avid / "ContextDocumentation", avid / "Documents")
    assert rules_of(fd2avid.export(avid, "fd", tmp_path)) == {"not-research-data"}
    assert rules_of(fd2avid.export(avid, "parquet", tmp_path)) == {"documents-not-exported"}


def test_an_export_is_replaced_only_with_force(avid, tmp_path):
    fd2avid.export(avid, "fd", tmp_path)
    with pytest.raises(fd2avid.CannotRun, match="--force"):
        fd2avid.export(avid, "fd", tmp_path)
    assert fd2avid.export(avid, "fd", tmp_path, force=True).output == tmp_path / "FD.18999"


def test_an_unknown_format_is_refused_with_the_names_of_all(tmp_path):
    with pytest.raises(fd2avid.CannotRun, match=f"Choose from {', '.join(FORMATS)}"):
        fd2avid.export(tmp_path, "excel", tmp_path)


def test_an_unknown_language_is_refused(tmp_path):
    with pytest.raises(fd2avid.CannotRun, match="Choose en or da"):
        fd2avid.export(tmp_path, "codebook", tmp_path, language="sv")
