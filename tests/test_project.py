"""The docs and the installed product."""

import ast
import importlib
import operator
import re
import shutil
import subprocess
import sys
import sysconfig
import venv
from urllib.request import HTTPCookieProcessor, ProxyHandler, build_opener

import pytest

import fd2avid
from fd2avid.findings.rules import CATALOGUE
from tests.support.packages import ROOT, SAMPLE
from tests.support.web import serving

SOURCE = ROOT / "src" / "fd2avid"


def test_the_docs_name_only_rules_and_pages_that_exist():
    for page in ROOT.glob("docs/coverage*.md"):
        named = re.findall(r"`([a-z]+(?:-[a-z]+)+)`", page.read_text(encoding="utf-8"))
        assert set(named) - CATALOGUE.keys() == set()
    for page in [ROOT / "README.md", *ROOT.glob("docs/*.md")]:
        for link in re.findall(r"\]\(([^)#:]+)(?:#[^)]*)?\)", page.read_text(encoding="utf-8")):
            assert (page.parent / link).exists(), f"{page.name}: {link}"


def test_the_architecture_names_only_files_and_functions_that_exist():
    page = (ROOT / "docs/architecture.md").read_text(encoding="utf-8")
    for path in re.findall(r"`([a-z]+/[\w/.-]*)`", page):
        assert (SOURCE / path).exists() or (ROOT / path).exists(), path
    steps = re.findall(r"^\| `([\w.]+)` \| `([\w/]+)\.py` \|", page, re.MULTILINE)
    assert steps
    for function, path in steps:
        module = importlib.import_module(f"fd2avid.{path.replace('/', '.')}")
        assert operator.attrgetter(function)(module).__module__ == module.__name__


def test_the_public_api_is_what_was_promised():
    verbs = {"audit", "batch", "check", "compare", "convert", "export", "pack", "validate"}
    types = {"BatchItem", "BatchResult", "CannotRun", "Difference", "Finding", "Result"}
    assert {name for name in fd2avid.__all__ if callable(getattr(fd2avid, name))} == verbs | types


@pytest.mark.parametrize("way", ["wheel", "git"])
def test_the_installed_product_converts_the_sample_and_serves_from_another_folder(way, tmp_path):
    def run(*line, cwd=tmp_path):
        done = subprocess.run(list(map(str, line)), cwd=cwd, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    ignored = shutil.ignore_patterns(".*", "__pycache__", "tests", "out", "dist")
    project = shutil.copytree(ROOT, tmp_path / "project", ignore=ignored)
    if way == "wheel":
        run(sys.executable, "-m", "build", "--outdir", tmp_path, project)  # By way of the source distribution.
        wanted = next(tmp_path.glob("*.whl"))
    elif shutil.which("git"):
        for step in ("init", "add .", "-c user.name=test -c user.email=test@example.org commit -m test"):
            run("git", *step.split(), cwd=project)
        wanted = f"git+{project.as_uri()}"
    else:
        pytest.skip("git is not installed")
    venv.create(tmp_path / "env")
    paths = sysconfig.get_paths("venv", {"base": tmp_path / "env"})
    python = shutil.which("python", path=paths["scripts"])
    run(sys.executable, "-m", "pip", "--python", python, "install", "--no-deps", wanted)
    shutil.rmtree(project / "xsd")
    # The dependencies are borrowed from here, after the new environment's own packages.
    (tmp_path / paths["purelib"] / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    assert str(tmp_path) in run(python, "-c", "import fd2avid; print(fd2avid.__file__)")
    run(shutil.which("fd2avid", path=paths["scripts"]), "convert", SAMPLE, "--report", "report.html")
    assert fd2avid.compare(SAMPLE.with_name("AVID.SA.18999.1"), tmp_path / "AVID.SA.18999.1").ok
    assert (tmp_path / paths["purelib"] / "fd2avid/py.typed").exists()

    with serving(tmp_path, program=[shutil.which("fd2avid", path=paths["scripts"])]) as (_, address):
        visitor = build_opener(ProxyHandler({}), HTTPCookieProcessor())
        for path, text in [
            ("?" + address.partition("?")[2], "Receive"),
            ("style.css", ".steps"),
            ("static/pages.js", "use strict"),
            ("holdings/rows?avid=AVID.SA.18999.1&table=table1", "12.50"),
        ]:
            with visitor.open(address.partition("?")[0] + path) as answer:
                assert text in answer.read().decode()


def test_every_reason_for_not_running_is_given_in_both_languages():
    for path in SOURCE.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Call) and getattr(node.func, "id", None) == "CannotRun":
                assert len(node.args) == 2, f"{path.name}:{node.lineno}"
