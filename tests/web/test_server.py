"""The command, its jobs, and what the pages say when files are damaged or gone."""

import os
import shutil
import signal
import socket
import sys
import time
import zipfile
from functools import partial
from pathlib import Path
from urllib.request import HTTPCookieProcessor, ProxyHandler, build_opener

import pytest

import fd2avid
from fd2avid.findings.errors import CannotRun
from fd2avid.findings.wording import Wording
from fd2avid.order.schemas import stand_ins
from fd2avid.web import jobs
from fd2avid.web.jobs import Job
from fd2avid.web.runs import Run
from fd2avid.web.server import serve
from tests.support.machine import OFFICIAL, command, needs_shared, posix_only
from tests.support.packages import SAMPLE, contents, replace_in, write_package
from tests.support.web import STUDY, serving, slow_work, study_in

AVID = "AVID.SA.18999.1"


def wait_for(condition):
    deadline = time.monotonic() + 30
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def started(pages, work, subject="x"):
    return pages.site.jobs.start(Job("test", subject, work, Wording("Testing", "Tester"), "/", is_a_run=True))


def test_a_port_that_is_taken_is_a_clear_error(folder):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        done = command("serve", folder, "--port", port, "--no-browser", text=True)
    assert done.returncode == 2 and f"Port {port} cannot be used. Another program has it" in done.stderr


@pytest.mark.parametrize("library", ["flask", "waitress", "tomlkit"])
def test_a_missing_extra_gives_the_install_command(folder, monkeypatch, library):
    monkeypatch.setitem(sys.modules, library, None)
    with pytest.raises(CannotRun, match=r'pip install "\.\[web\]"'):
        serve(folder, 0, open_browser=False, language="en")


@pytest.mark.parametrize(("path", "says"), [(SAMPLE, "is itself a package"), (Path("nowhere"), "does not exist")])
def test_only_a_folder_that_may_be_written_in_is_served(path, says):
    with pytest.raises(CannotRun, match=says):
        serve(path, 0, open_browser=False, language="en")


@pytest.mark.parametrize("arguments", [["--help"], ["serve", "--help"], ["check", SAMPLE]])
def test_no_other_command_loads_the_pages(arguments):
    imports = command(*arguments, env={"PYTHONPROFILEIMPORTTIME": "1"}, text=True).stderr
    assert "fd2avid.cli" in imports and not any(name in imports for name in ("fd2avid.web", "flask", "waitress"))


@posix_only
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL] if os.name == "posix" else [])
def test_work_ends_with_the_server_which_logs_nothing(folder, number):
    fd2avid.convert(write_package({"cells": ["tekst"] * 300_000}, folder), folder)
    before = contents(folder)
    with serving(folder) as (process, address):
        visitor = build_opener(ProxyHandler({}), HTTPCookieProcessor())
        visitor.open(address).close()
        visitor.open(f"{address.partition('?')[0]}holdings/export?avid={AVID}", b"to=xlsx&out=exports").close()
        wait_for(lambda: list(folder.glob("exports/.*.staging/new/*")))
        process.send_signal(number)
        assert process.wait(20) == (-number if number == signal.SIGKILL else 0)
        wait_for(lambda: not list(folder.glob(".*")) and not os.listdir(folder / "exports"))
        assert process.stderr.read() == "" and address not in process.stdout.read()
    assert contents(folder) == before


def test_a_job_shows_its_progress_and_clears_up_when_it_is_stopped(pages, folder):
    job = started(pages, slow_work)
    wait_for(lambda: job.share)
    assert pages.client.get(f"/work/{job.id}").json == {"is_under_way": True, "share": 0.5}
    assert [path.name for path in folder.glob(".fd2avid-*/*")] == ["temporary"]
    assert started(pages, slow_work) is job
    with pytest.raises(CannotRun, match="under way already"):
        started(pages, partial(slow_work))
    pages.client.post(f"/work/{job.id}/stop")
    assert job.wait(30) and job.state == "stopped" and not os.listdir(folder)


@posix_only
def test_a_job_that_will_not_stop_is_killed_and_one_that_dies_says_so(pages, folder, monkeypatch):
    monkeypatch.setattr(jobs, "_SECONDS_TO_STOP", 0.1)
    deaf, dying = started(pages, partial(slow_work, is_deaf=True)), started(pages, slow_work, "y")
    waiting = started(pages, slow_work, "z")
    wait_for(lambda: deaf.share and dying.share)
    assert waiting.state == "waiting"
    waiting.stop()
    assert waiting.wait(30) and waiting.state == "stopped"
    deaf.stop()
    dying._child.kill()
    assert deaf.wait(30) and dying.wait(30) and not os.listdir(folder)
    assert deaf.state == "stopped" and "perhaps for lack of memory" in dying.failure.reason.en


def test_the_command_is_quoted_for_the_shell(monkeypatch):
    run = Run("export", (Path("-Søer & åer/it's"),), {"to": "xlsx", "only": ["Søer.*", "a"], "force": False})
    assert run.command == "fd2avid export './-Søer & åer/it'\"'\"'s' --to xlsx --only 'Søer.*' --only a"
    monkeypatch.setattr(sys, "platform", "win32")
    assert run.command == "fd2avid export './-Søer & åer/it''s' --to xlsx --only 'Søer.*' --only a"


def test_a_package_is_checked_anew_only_when_it_has_changed(pages, folder):
    package = write_package({"notation": "int", "cells": ["x"]}, folder)
    assert "cannot be converted" in pages.get("/receive/package?package=FD.18999").text
    [job] = pages.site.jobs.all()
    assert "refused" in pages.get("/receive/").text and pages.get(job.page) and pages.site.jobs.all() == [job]
    replace_in(package / "Data/table1/table1.csv", "x", "7")
    assert "not checked" in pages.get("/receive/").text
    assert "can be converted" in pages.get(job.page).text


def test_damaged_packages_and_avids_are_messages_on_pages_that_all_open(pages, folder):
    (folder / "FD.1.zip").write_bytes(b"PK\x03\x04 cut")
    (folder / "FD.2").mkdir()
    (folder / "AVID.SA.3.1").mkdir()
    (folder / "AVID.SA.4.receipt.json").write_text("{")
    (folder / "broken.toml").write_text("[[data_set]\n")
    (folder / "odd.toml").write_text("archive = 5\ndata_set = [1]\n")
    (folder / "wrong.toml").write_text(
        "[[data_set]]\nfile = 'cut.sav'\nkey = 5\nlabels = 'x'\nrows = [1]\nnew = 1\n"
        "[[document]]\nfile = 'cut.sav'\nauthors = 3\n"
    )
    (folder / "cut.sav").write_bytes(b"$FL2")
    for file in ("Indices/tableIndex.xml", "Tables/table1/table1.xml", "ContextDocumentation/docCollection1/1/1.tif"):
        avid = fd2avid.convert(write_package({}, folder.parent / file), folder / Path(file).stem).output
        (avid / file).write_bytes((avid / file).read_bytes()[:200])
    crawled = list(pages.crawl("/holdings/search?words=variabel"))
    assert not [(page.address, page.status) for page in crawled if page.status != 200 or "internal error" in page.text]
    said = " ".join(page.text for page in crawled)
    assert all(
        words in said for words in ("could not be searched in full", "cannot be shown", "broken.toml cannot be read")
    )


def test_a_file_that_has_vanished_is_a_message(pages, folder):
    study_in(folder)
    fd2avid.convert(write_package({}, folder), folder)
    addresses = [page.address for page in pages.crawl() if page.is_html]
    shutil.rmtree(folder / "FD.18999")
    (folder / "lystfiskere.sav").unlink()
    (folder / AVID / "Tables/table1/table1.xml").unlink()
    assert "choose it again" in pages.get(f"/deliver/data-set?{STUDY}&number=1").mistake_at("file")
    assert "No such file" in pages.get("/receive/package?package=FD.18999").text
    for _ in range(2):
        assert not [address for address in addresses if pages.get(address).status not in (200, 404)]
        shutil.rmtree(folder, ignore_errors=True)


@pytest.mark.parametrize("layout", ["plain", "with comments"])
def test_every_row_is_on_its_page_however_far_into_the_file(pages, folder, monkeypatch, layout):
    monkeypatch.setattr("fd2avid.web.pages.holdings._BYTES_READ_AT_ONCE", 1)
    fd2avid.convert(write_package({"cells": [f"{'x' * 200}{row}" for row in range(1, 50_011)]}, folder), folder)
    if layout == "with comments":
        replace_in(folder / AVID / "Tables/table1/table1.xml", "</row>", "</row ><!-- </row> -->", 3)
    for row in (1, 20_000, 33_333, 50_010):
        page = pages.get(f"/holdings/rows?avid={AVID}&table=table1&row={row}")
        shown = [[cell.text for cell in each] for each in page.tree.xpath("//tr[td]")]
        first = (row - 1) // 50 * 50 + 1
        assert shown == [[f"{n:,}", str(n), f"{'x' * 200}{n}"] for n in range(first, min(first + 50, 50_011))]
    assert [job.kind for job in pages.site.jobs.all()] == ["rows"]


def test_the_codebook_is_the_exports(pages, folder, tmp_path):
    avid = fd2avid.convert(SAMPLE, folder).output
    exported = fd2avid.export(avid, "codebook", tmp_path, language="da").output / "codebook.html"
    assert pages.get(f"/holdings/codebook?avid={AVID}&lang=da").data == exported.read_bytes()


def test_ticks_without_a_choice_export_nothing(pages, folder):
    fd2avid.convert(SAMPLE, folder)
    page = pages.get(f"/holdings/export?avid={AVID}")
    for answers in ({"name": "Søer.areal"}, {"choice": "only"}):
        assert pages.submit(page, "Export", {"to": "xlsx", **answers}).status == 422
    assert not pages.site.jobs.all()


def zip_of(files, path):
    with zipfile.ZipFile(path, "w") as zipped:
        for name, data in files.items():
            zipped.writestr(name, data)
    return path.open("rb")


def test_what_are_not_the_schemas_is_refused_by_its_own_name(pages, tmp_path):
    page = pages.post("/schemas", {"file": (zip_of(stand_ins().files, tmp_path / "a.zip"), "Mine.zip")})
    assert "Mine.zip holds fd2avid's own stand-ins" in page.text


@needs_shared
def test_the_official_schemas_are_imported_from_the_page(pages, tmp_path):
    assert pages.get("/receive/").link("Import the schemas")
    page = pages.post("/schemas", {"file": (zip_of(contents(OFFICIAL), tmp_path / "a.zip"), "Schemas.zip")})
    assert "official schemas are in use" in page.text and "Import the schemas" not in pages.get("/receive/").text
