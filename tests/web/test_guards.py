"""The data is personal: who may ask, what may be read and written, and what a page may show."""

import hashlib
import ntpath
import os
import re
import shutil
from pathlib import PureWindowsPath

import pytest

import fd2avid
from fd2avid.storage import confinement
from tests.support.cpr import DECLARED, NUMBERS
from tests.support.decisions import added_document, entry, on_variable
from tests.support.documents import DOCUMENT
from tests.support.machine import posix_only
from tests.support.packages import SKELETON, contents, renumbered_sample, replace_in, write_package
from tests.support.web import HOST, STUDY, study_in, study_of_csv

PACKAGE = "/receive/package?package=FD.18999"
FOLLOW = "They are ours: follow them"
OUTSIDE = "outside the folder"


def addresses(pages, method):
    """An address for each route that takes the method."""
    blanks = {"job_id": "x", "number": 1, "filename": "pages.js", "kind": "report", "verb": "audit", "name": "document"}
    adapter = pages.app.url_map.bind(HOST)
    for rule in pages.app.url_map.iter_rules():
        if method in rule.methods:
            action = "stop" if "job_id" in rule.arguments else "add"
            yield adapter.build(rule.endpoint, {name: blanks.get(name, action) for name in rule.arguments}, method)


def decide(folder, *decisions):
    (folder / "decisions").mkdir(exist_ok=True)
    file = folder / "decisions/FD.18999.decisions.toml"
    file.write_text("\n".join(decisions), encoding="utf-8")
    return file


@pytest.mark.parametrize("method", ["GET", "POST"])
def test_nothing_is_served_without_the_token(pages, folder, method):
    for address in [*addresses(pages, method), "/nothing", "/?token=wrong", "/?token=æ", "/?token="]:
        response = pages.new_visitor().open(address, method=method)
        assert response.status_code == 403, address
        assert str(folder) not in response.text and "Set-Cookie" not in response.headers


def test_the_token_is_traded_for_a_cookie_and_works_again(pages):
    for visitor in (pages.new_visitor(), pages.new_visitor()):
        response = visitor.get(f"/holdings/?token={pages.site.token}")
        assert response.location == "/holdings/"
        assert {"HttpOnly", "SameSite=Strict"} <= set(response.headers["Set-Cookie"].split("; "))
        assert visitor.get("/holdings/").status_code == 200


@pytest.mark.parametrize("host", ["example.invalid", "localhost:8128", "127.0.0.1:1", "127.0.0.1"])
def test_another_host_is_refused_also_with_the_token(pages, host):
    assert pages.client.get(f"/?token={pages.site.token}", headers={"Host": host}).status_code == 421


@pytest.mark.parametrize(
    "headers",
    [
        {"Origin": "http://example.invalid"},
        {"Origin": "null"},
        {"Origin": "http://127.0.0.1:1"},
        {"Sec-Fetch-Site": "same-site"},
    ],
)
def test_a_form_from_another_origin_is_refused(pages, folder, headers):
    study_in(folder)
    before = contents(folder)
    for address in addresses(pages, "POST"):
        assert pages.client.post(f"{address}?{STUDY}", headers=headers).status_code == 403, address
    assert contents(folder) == before
    own = pages.client.post(f"/deliver/document/add?{STUDY}", headers={"Origin": f"http://{HOST}"})
    assert own.status_code == 303 and contents(folder) != before


def test_no_answer_is_cached_or_may_load_from_elsewhere(pages):
    for address in [*addresses(pages, "GET"), "/nothing"]:
        headers = pages.client.get(address).headers
        assert headers["Cache-Control"] == "no-store" and "default-src 'none'" in headers["Content-Security-Policy"]


@pytest.mark.parametrize("elsewhere", ["//example.invalid/", "/\\example.invalid", "http://example.invalid/"])
def test_a_saved_form_leads_nowhere_else(pages, folder, elsewhere):
    study_in(folder)
    response = pages.client.post(f"/deliver/archive?{STUDY}", data={"_then": elsewhere})
    assert response.location.startswith("/deliver/archive")


@posix_only
def test_no_name_or_link_leads_out_of_the_folder(pages, folder, tmp_path):
    outside = tmp_path / "outside"
    avid = fd2avid.convert(renumbered_sample(outside, 19777), outside).output
    study_in(outside)
    fd2avid.convert(renumbered_sample(folder, 18999), folder / "archive")
    for target in (outside, avid, outside / "FD.19777", outside / "study.toml", outside / "lystfiskere.sav"):
        (folder / target.name).symlink_to(target)
    (folder / "archive/AVID.SA.19778.receipt.json").symlink_to(outside / "AVID.SA.19777.receipt.json")
    before = contents(outside)

    for start in ("", "outside/", "../outside/", f"{outside}/", "archive/../../outside/"):
        for address in (
            f"/receive/package?package={start}FD.19777",
            f"/holdings/rows?table=table1&avid={start}AVID.SA.19777.1",
            f"/deliver/files?study={start}study.toml",
            f"/text?file={start}study.toml",
        ):
            assert OUTSIDE in pages.get(address).text, address
        assert OUTSIDE in pages.post("/deliver/files?study=new.toml", {"file": f"{start}lystfiskere.sav"}).text
        assert OUTSIDE in pages.post("/schemas", {"name": f"{start}AVID.SA.19777.1"}).text
        compared = pages.post("/holdings/compare?avid=archive/AVID.SA.18999.1", {"expected": f"{start}AVID.SA.19777.1"})
        assert compared.status == 422 and not pages.site.jobs.latest("compare", "archive/AVID.SA.18999.1")

    (folder / "FD.5").mkdir()
    (folder / "FD.5/FD.5").symlink_to(outside / "FD.19777")
    (folder / "AVID.SA.6.1").mkdir()
    for name in ("AVID.SA.6.1", "AVID.SA.18999.1"):
        (folder / "AVID.SA.6.1" / name).symlink_to(avid)
    assert (
        "Søer"
        not in pages.get("/receive/package?package=FD.5").text + pages.get("/holdings/avid?avid=AVID.SA.6.1").text
    )
    assert OUTSIDE in pages.post("/receive/convert?package=FD.18999", {"out": "new", "expect": "AVID.SA.6.1"}).text

    lists = [pages.get(address) for address in ("/receive/", "/holdings/", "/deliver/", "/holdings/search?words=søer")]
    audited = pages.post("/holdings/audit-all")
    assert "1 intact" in audited.text
    assert not [page.address for page in (*lists, audited) if re.search("1977[78]|lystfiskere", page.source)]
    assert contents(outside) == before


@posix_only
@pytest.mark.parametrize("picked", ["../outside", "link", "link/new", "{outside}", "~", "", "FD.18999/Data", "trap"])
def test_nothing_is_written_in_a_picked_folder_that_leads_out_or_into_a_package(pages, folder, tmp_path, picked):
    outside = tmp_path / "outside"
    outside.mkdir()
    write_package({}, folder)
    (folder / "link").symlink_to(outside)
    (folder / "trap").mkdir()
    (folder / "trap/.AVID.SA.18999.staging").symlink_to(outside)
    page = pages.post("/receive/convert?package=FD.18999", {"out": picked.format(outside=outside)})
    assert page.status == 422 and page.tree.xpath("//*[@id='out-mistake']")
    assert not pages.site.jobs.all() and not os.listdir(outside)


@posix_only
@pytest.mark.parametrize(
    "path", ["../outside/lystfiskere.sav", "{outside}/lystfiskere.sav", "link.sav", "~/lystfiskere.sav"]
)
def test_a_path_in_a_study_file_is_not_followed_out(pages, folder, tmp_path, path, monkeypatch):
    outside = study_in(tmp_path / "outside").parent
    monkeypatch.setenv("HOME", str(outside))
    (folder / "link.sav").symlink_to(outside / "lystfiskere.sav")
    replace_in(study_in(folder), '"lystfiskere.sav"', f'"{path.format(outside=outside)}"')
    assert fd2avid.pack(folder / "study.toml", tmp_path / "by the command").ok

    page = pages.get(f"/deliver/data-set?{STUDY}&number=1")
    assert OUTSIDE in page.mistake_at("file") and "tilfreds" not in page.source
    packed = pages.submit(pages.get(f"/deliver/pack?{STUDY}"), "Pack")
    assert "cannot be made yet" in packed.text and not (folder / "delivery/FD.19001").exists()


def test_a_path_in_a_decisions_file_is_not_followed_out(pages, folder):
    write_package({}, folder)
    file = decide(folder, added_document(SKELETON / f"{DOCUMENT}.tif"))
    assert OUTSIDE in pages.get(PACKAGE).text
    pages.site.shown_decisions.add((folder / "FD.18999", hashlib.sha256(file.read_bytes()).hexdigest()))
    page = pages.post("/receive/convert?package=FD.18999", {"out": "archive"})
    assert OUTSIDE in page.text and not list(folder.glob("archive/AVID*"))


def test_on_windows_another_share_is_outside_without_being_asked(monkeypatch):
    asked = []
    windows = type("os", (), {"path": ntpath})
    monkeypatch.setattr(ntpath, "realpath", lambda path: asked.append(str(path)) or str(path))
    monkeypatch.setattr(confinement, "os", windows)
    with confinement.confined_to(PureWindowsPath(r"C:\Sager")):
        paths = [r"c:\sager\a.sav", r"C:\Sager2\a.sav", r"D:\Sager\a.sav", r"\\host\share\a.sav"]
        assert [confinement.is_outside(PureWindowsPath(path)) for path in paths] == [False, True, True, True]
    assert not any("host" in path for path in asked)


def test_a_decisions_file_is_followed_only_as_it_was_shown(pages, folder):
    write_package({"cells": ["a"]}, folder)
    file = decide(folder, on_variable('replace = { a = "b" }'))
    shown = pages.get(PACKAGE)
    assert "a → b" in shown.text and not pages.site.jobs.all()
    pages.post("/receive/convert?package=FD.18999", {"out": "archive"})
    assert not pages.site.jobs.all()

    replace_in(file, '"b"', '"c"')
    again = pages.submit(shown, FOLLOW)
    assert "a → c" in again.text and not pages.site.jobs.all()
    converted = pages.submit(pages.submit(again, FOLLOW), "Convert and verify")
    assert "Converted" in converted.text

    blocked = pages.submit(converted, "Convert and verify")
    replace_in(file, '"c"', '"d"')
    pages.submit(blocked, "Replace it")
    assert "has changed since it was shown" in pages.site.jobs.latest("convert", "FD.18999").failure.reason.en
    assert ">c<" in (folder / "archive/AVID.SA.18999.1/Tables/table1/table1.xml").read_text()


def filled_with(text, folder, pages, *, in_names):
    """Put a text in every place that a depositor or a researcher can write in. Give the pages that no link leads to."""
    in_xml = text.replace("<", "&lt;")
    edits = [
        DECLARED,
        *(
            {"file": "Indices/archiveIndex.xml", "old": f"<{tag}>", "new": f"<{tag}>{in_xml} "}
            for tag in ("systemName", "systemPurpose", "creatorName")
        ),
        {"file": "Indices/contextDocumentationIndex.xml", "old": "<documentTitle>", "new": f"<documentTitle>{in_xml} "},
        {"file": "txt", "old": "Opdigtede data", "new": f"Om {text}"},
    ]
    cell = '"' + text.replace('"', '""') + '"'
    case = {
        "variables": ["id int", "v string", "w string liste."],
        "descriptions": [
            "id 'Nummer'",
            f"v 'Om {text}'",
            f"w 'En lang beskrivelse, som bliver klippet: {text} og mere end det'",
        ],
        "codes": ["liste", f"'{text}' 'Betyder {text}'"],
        "missing": [f"w '{text}'"],
        "csv": f"id;v;w\n1;{cell};{cell}\n2;{cell};{cell}\n",
        "edits": edits,
    }
    below = folder / in_names
    assert fd2avid.convert(write_package(case, below), below / "archive").ok
    refused = {"variables": ["id int", "v int"], "csv": f"id;v\n1;{cell}\n2;7\n3;{cell};{cell}\n", "edits": edits}
    write_package(refused, folder)
    decide(
        folder, on_variable(f"description = '{text}'"), entry("accept = 'padding'", f"Se {in_xml.replace(chr(34), '')}")
    )
    shown = pages.get(PACKAGE)
    pages.submit(shown, FOLLOW)

    study = study_of_csv(
        folder,
        f"id;{cell}\n1;{cell}\n2;x\n",
        f"descriptions = {{ id = 'Om {text}' }}\nlabels = {{ id = {{ 1 = '{text}' }} }}",
    )
    replace_in(study, '"Projektbeskrivelse"', f"'{text}'")
    replace_in(study, 'systemContent = "', f"systemContent = '{text}' #")
    shutil.copy(folder / "svar.csv", folder / f"{in_names}.csv")
    pages.submit(pages.get(f"/deliver/pack?{STUDY}"), "Pack")
    pages.post("/holdings/audit-all", {"full": "on"})
    return shown, [f"/holdings/search?words={word}" for word in ("betyder", text)]


@posix_only
def test_markup_stays_text_wherever_it_stands(pages, folder):
    markup = '"><img src=x onerror=alert(1)><u id=planted>{{7*7}}'
    shown, starts = filled_with(markup, folder, pages, in_names=markup)
    crawled = [shown, *(page for page in pages.crawl(*starts) if page.is_html)]
    assert not [page.address for page in crawled if page.status != 200]
    assert not [page.address for page in crawled if page.tree.xpath("//*[@onerror] | //*[@id='planted'] | //u")]
    with_the_text = {page.address.partition("?")[0] for page in crawled if markup in page.tree.text_content()}
    assert with_the_text >= {
        *("/receive/", "/receive/package", "/receive/decision", "/deliver/files", "/deliver/data-set", "/text"),
        *("/deliver/variables", "/deliver/variable", "/deliver/archive", "/deliver/pack", "/holdings/"),
        *("/holdings/avid", "/holdings/rows", "/holdings/variables", "/holdings/codebook", "/holdings/search"),
        *("/holdings/document", "/holdings/audit-all"),
    }


def test_no_page_has_a_cpr_number_not_even_in_its_source(pages, folder):
    number = NUMBERS[1]
    shown, starts = filled_with(f"nr. {number}", folder, pages, in_names=f"sag {number}")
    crawled = [shown, *(page for page in pages.crawl(starts[0]) if page.is_html)]
    assert not [page.address for page in crawled if page.status != 200]
    assert not [
        (page.address, found) for page in crawled for found in re.findall(".{0,50}241290", page.address + page.source)
    ]
    assert sum("nr. …" in page.text for page in crawled) > 15
    assert "Nothing was found" in pages.get(f"/holdings/search?words={number}").text


def test_a_mistyped_number_among_cpr_numbers_is_hidden_in_rows(pages, folder):
    cells = [*NUMBERS, "241390-4444", "24129-044"]
    fd2avid.convert(write_package({"cells": cells, "edits": [DECLARED]}, folder), folder)
    study_of_csv(folder, "id;cpr\n" + "".join(f"{row};{cell}\n" for row, cell in enumerate(cells)))
    for address in (
        "/holdings/rows?avid=AVID.SA.18999.1&table=table1",
        "/receive/decision?package=FD.18999&action=notation",
        f"/deliver/data-set?{STUDY}&number=1",
        f"/deliver/variable?{STUDY}&number=1&variable=2",
    ):
        pages.get(PACKAGE)
        page = pages.get(address)
        assert page.text.count("…") >= len(cells) and not re.search("2413|2412|0101", page.source), address


def test_a_hidden_number_is_saved_as_it_was(pages, folder):
    study = study_of_csv(folder, "id;v\n1;a\n")
    replace_in(study, "Opdigtede svar", f"Om {NUMBERS[1]}")
    page = pages.get(f"/deliver/data-set?{STUDY}&number=1")
    shown = page.form("Save").inputs["description"].value.strip()
    assert NUMBERS[1] not in shown
    pages.submit(page, "Save", {"description": f"{shown} og mere"})
    assert f'"Om {NUMBERS[1]} og mere"' in study.read_text(encoding="utf-8")

    for damaged in ("Om …{aaaaaaaa}", shown.replace("}", ""), shown.replace("…", "")):
        refused = pages.submit(pages.get(page.address), "Save", {"description": damaged})
        assert "hidden number" in refused.mistake_at("description")
    assert NUMBERS[1] in study.read_text(encoding="utf-8")


def test_an_unforeseen_error_is_a_page_that_quotes_nothing(pages, monkeypatch, capfd):
    def fail(_folder):
        raise ValueError("a secret value")

    monkeypatch.delenv("FD2AVID_DEBUG")
    monkeypatch.setattr("fd2avid.web.pages.receive.find_packages", fail)
    page = pages.get("/receive/")
    assert "internal error (ValueError)" in page.text and page.link("Holdings")
    assert "secret" not in page.source + "".join(capfd.readouterr())
