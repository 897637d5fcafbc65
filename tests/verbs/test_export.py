import inspect
import re
import shutil
import sys
import textwrap
from types import ModuleType

import pytest

import fd2avid
from fd2avid.formats import export_format
from fd2avid.formats.export_registry import FORMATS, ExportEntry
from tests.support.packages import ROOT, SAMPLE, rules_of


@pytest.mark.parametrize("to", FORMATS)
def test_every_format_exports_the_sample(to, tmp_path):
    result = fd2avid.export(SAMPLE.with_name("AVID.SA.18999.1"), to, tmp_path)
    assert result.ok, result.findings
    sizes = [path.stat().st_size for path in result.output.rglob("*") if path.is_file()]
    assert sizes and all(sizes)


@pytest.mark.parametrize("to", FORMATS)
def test_every_format_is_documented(to):
    page = (ROOT / "docs/exports.md").read_text(encoding="utf-8")
    sections = [name for heading in re.findall(r"(?m)^## (.*)", page) for name in heading.split(" and ")]
    assert to in sections, f"docs/exports.md has no section '## {to}'."
    assert f'"{to}"' in inspect.getdoc(fd2avid.export), f'The docstring of fd2avid.export does not name "{to}".'


def test_the_example_of_a_new_format_works(tmp_path, monkeypatch):
    indented = re.findall(r"(?m)^(?:    .*)?\n", export_format.__doc__)
    module = ModuleType("fd2avid.formats.counts")
    exec(textwrap.dedent("".join(indented)), vars(module))
    monkeypatch.setitem(sys.modules, module.__name__, module)
    monkeypatch.setitem(FORMATS, "counts", ExportEntry(module.__name__))
    result = fd2avid.export(SAMPLE.with_name("AVID.SA.18999.1"), "counts", tmp_path)
    assert result.output == tmp_path / "AVID.SA.18999.counts"
    counts = [int(file.read_text()) for file in result.output.iterdir()]
    assert sorted(counts) == sorted(table.rows for table in result.tables)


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
