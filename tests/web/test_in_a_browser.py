"""Each page's work from start to end in Chromium, in Danish. axe-core looks at every page on the way."""

import os
import re
import shutil
import tomllib
from contextlib import ExitStack
from urllib.parse import urlsplit

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect, sync_playwright

import fd2avid
from tests.support.machine import CHROMIUM
from tests.support.packages import SAMPLE, contents, replace_in, write_package
from tests.support.web import SAMPLES, STUDY, run_shown, serving, study_in, study_of_csv

pytestmark = pytest.mark.skipif(not CHROMIUM, reason="Chromium is not installed")
WCAG = {"runOnly": {"type": "tag", "values": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa"]}}
SCREEN = {"width": 1280, "height": 720}
ZOOMED = {"width": 640, "height": 360}
"""What the same screen holds at 200%."""
CSV = "id;køn;født\n1;1;24-12-1990\n2;2;01-02-1985\n3;9;03-04-1970\n"


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
        yield playwright.chromium.launch(executable_path=CHROMIUM, args=quiet)


@pytest.fixture
def visit(browser, folder):
    """Starts the server, and opens its address. The test fails if a script does, or if the policy blocks anything."""
    faults = []
    with ExitStack() as stack:

        def open_tab(path="", **settings):
            _, address = stack.enter_context(serving(folder))
            context = stack.enter_context(browser.new_context(locale="da-DK", viewport=SCREEN, **settings))
            context.grant_permissions(["clipboard-read", "clipboard-write"])
            tab = context.new_page()
            tab.set_default_timeout(60_000)
            tab.on("pageerror", lambda error: faults.append(str(error)))
            tab.on("console", lambda said: "Security Policy" in said.text and faults.append(said.text))
            tab.on("dialog", lambda dialog: dialog.accept())
            tab.goto(address)
            tab.goto(address.partition("/?")[0] + path)
            return tab

        yield open_tab
    assert not faults


def settle(tab):
    """Wait until the page has no work under way."""
    tab.wait_for_selector("body:has(footer):not(:has([data-job]))")
    tab.wait_for_load_state()


def look(tab):
    """See that the page follows WCAG 2.1 AA, and needs no scrolling sideways, also at 200%."""
    violations = Axe().run(tab, options=WCAG).response["violations"]
    assert not [(each["id"], each["nodes"][0]["html"]) for each in violations], tab.url
    for size in (ZOOMED, SCREEN):
        tab.set_viewport_size(size)
        assert tab.evaluate("document.documentElement.scrollWidth") <= size["width"], tab.url


def press(within, name, role="button"):
    tab = getattr(within, "page", within)
    with tab.expect_navigation():
        within.get_by_role(role, name=name).first.click()
    settle(tab)


def follow(within, name):
    press(within, name, "link")


def paste(tab, field, text):
    field.focus()
    tab.evaluate("text => navigator.clipboard.writeText(text)", text)
    tab.keyboard.press("Control+V")


def assert_same_as_the_command(tab, folder, made):
    """The command that the page shows makes the same bytes."""
    by_the_page = contents(folder / made)
    shutil.rmtree(folder / made)
    done = run_shown(tab.locator("code.typed").inner_text(), folder)
    assert done.returncode == 0, done.stdout + done.stderr
    assert by_the_page and contents(folder / made) == by_the_page


def test_an_archivist_settles_a_refused_package_converts_it_and_compares(visit, folder):
    shutil.copytree(SAMPLES / "FD.19000", folder / "FD.19000")
    fd2avid.convert(SAMPLES / "FD.19000", folder / "old", decisions=SAMPLES / "decisions")
    tab = visit()
    follow(tab, "Modtag")
    follow(tab, "FD.19000")
    look(tab)
    dates = tab.locator(".offer", has_text="Udsætninger: dato")
    expect(dates.locator("mark").first).to_have_text("03-04-2021")

    dates.get_by_label("Dag først").check()
    tab.locator(".offer", has_text="Udsætninger: antal").get_by_label("Begrundelse").fill("Hele fisk")
    press(dates, "Gem beslutningen")
    look(tab)
    expect(tab.get_by_label("Dag først")).to_be_checked()
    expect(tab.get_by_label("Begrundelse")).to_have_accessible_description(re.compile("Udfyld dette"))
    tab.get_by_label("Begrundelse").fill("Bekræftet 3. marts")
    press(tab, "Gem beslutningen")
    press(tab.locator(".offer", has_text="Udsætninger: antal"), "Gem beslutningen")  # Its reason has waited.
    follow(tab, "I stedet: Erstat værdier")
    tab.get_by_label("Begrundelse").fill("Ikke vejet")
    press(tab, "Gem beslutningen")
    expect(tab.get_by_role("heading", name="Pakken kan konverteres")).to_be_visible()
    look(tab)

    press(tab, "Konvertér og verificér")
    look(tab)
    assert_same_as_the_command(tab, folder, "archive/AVID.SA.19000.1")
    assert "Hele fisk" in (folder / "archive/AVID.SA.19000.1/Indices/tableIndex.xml").read_text(encoding="utf-8")
    tab.get_by_label("Sammenlign resultatet med").select_option("old/AVID.SA.19000.1")
    press(tab, "Konvertér og verificér")
    look(tab)
    press(tab, "Erstat den")
    expect(tab.locator(".outcome h2")).to_have_text("Alle 20 celler i 1 tabel er ens")
    look(tab)


def test_a_researcher_goes_from_files_to_a_package_over_two_days(visit, folder):
    shutil.copy(SAMPLES / "study/projekt.pdf", folder)
    (folder / "svar.csv").write_text(CSV, encoding="utf-8")
    tab = visit("/deliver/")
    tab.get_by_label("svar.csv").check()
    tab.get_by_label("projekt.pdf").check()
    press(tab, "Brug de afkrydsede filer")
    expect(tab.get_by_text("Mangler: 24")).to_be_visible()
    follow(tab, "Fortsæt")
    expect(tab.get_by_role("cell", name="24-12-1990")).to_be_visible()
    tab.get_by_label("Hvad rummer datasættet").fill("Én række pr. person")
    tab.get_by_label("Dag først").check()
    tab.get_by_role("group", name="nøglevariable").get_by_label("id", exact=True).check()
    press(tab, "Gem og fortsæt")

    first = tab.get_by_role("textbox", name="Beskrivelse id")
    paste(tab, first, "a\nb\nc\nd\n")
    expect(tab.get_by_text("Intet blev indsat")).to_be_visible()
    first.fill("Mit eget")
    paste(tab, first, "To\nlinjer")
    expect(tab.get_by_role("status")).to_contain_text("Erstattede tidligere svar: 1.")
    tab.get_by_role("button", name="Fortryd").click()
    expect(first).to_have_value("Mit eget")
    labels = tab.get_by_role("textbox", name="Hvad koderne betyder køn")
    paste(tab, labels, "1 = Han\n2 = Hun")
    expect(labels).to_have_value("1 = Han\n2 = Hun")
    labels.clear()
    paste(tab, labels, '"1 = Han\n2 = Hun"\r\n')  # One cell of a spreadsheet
    expect(labels).to_have_value("1 = Han\n2 = Hun")
    paste(tab, first, 'Løbenummer\t\t\tHeltal\r\n"Dit" køn\t"1 = Mand\n2 = Kvinde"\t9\t\r\nFødselsdag\t\t\t\r\n')
    look(tab)
    follow(tab.locator(".grid"), "køn")  # Following a link saves.
    expect(tab.get_by_label("Kode 3")).to_have_value("9")
    tab.get_by_label("Betyder 3").fill("Uoplyst")
    press(tab, "Gem og gå tilbage")
    press(tab, "Gem og fortsæt")
    expect(tab.get_by_alt_text("Side 1")).not_to_have_js_property("naturalWidth", 0)
    tab.get_by_label("dokumentets titel").fill("Om projektet")
    tab.get_by_label("Projektbeskrivelse").check()
    press(tab, "Gem og fortsæt")

    tab = visit("/deliver/")  # A new server and a new browser
    follow(tab, "study.toml")
    follow(tab, "Fortsæt: Arkivets spørgsmål")
    tab.get_by_role("button", name="Tilføj endnu en").first.click()
    for field in tab.locator("form input:not([type]):visible, form textarea:visible").all():
        name = field.get_attribute("name")
        field.fill("2021" if "Period" in name else "FD.19002" if name.endswith("ID") else f"Om {name}")
    for no in tab.locator("[type=radio][value=false]:visible").all():
        no.check()
    press(tab, "Gem og fortsæt")
    expect(tab.locator(".mistake")).to_have_text("Skriv det på denne form: AVID.SA.18999")
    look(tab)
    tab.get_by_label("Hvilket ID").fill("AVID.SA.19002")
    press(tab, "Gem og fortsæt")
    expect(tab.get_by_text("Alt er besvaret")).to_be_visible()
    press(tab, "Pak")
    look(tab)

    assert_same_as_the_command(tab, folder, "delivery/FD.19002")
    package = folder / "delivery/FD.19002"
    metadata = (package / "Data/table1/table1.txt").read_text(encoding="utf-8")
    assert all(text in metadata for text in ("'\"Dit\" køn'", "'2' 'Kvinde'", "'9' 'Uoplyst'", "køn '9'", "født date"))
    assert (package / "Indices/archiveIndex.xml").read_text(encoding="utf-8").count("<creatorName>") == 2


def test_the_holdings_are_searched_read_audited_validated_and_exported(visit, folder):
    avid = fd2avid.convert(SAMPLE, folder / "archive").output
    tab = visit("/holdings/")
    tab.get_by_role("searchbox").fill("TILGRONING")
    press(tab, "Søg")
    look(tab)
    follow(tab, "tilgroning")
    follow(tab, "Rækker")
    expect(tab.get_by_role("cell", name="12.50")).to_be_visible()
    follow(tab, avid.name)
    press(tab, "Validér")
    expect(tab.locator(".outcome")).to_contain_text("Ingen fejl")
    look(tab)

    follow(tab, avid.name)
    follow(tab, "Eksportér")
    tab.get_by_label("Parquet").check()
    tab.get_by_label("areal").check()
    press(tab, "Eksportér")
    look(tab)
    tab.get_by_label("Kun det, der er krydset af").check()
    press(tab, "Eksportér")
    look(tab)
    assert "--only Søer.areal" in tab.locator("code.typed").inner_text()
    assert os.listdir(folder / "exports/AVID.SA.18999.parquet") == ["Søer.parquet"]
    assert_same_as_the_command(tab, folder, "exports/AVID.SA.18999.parquet")

    replace_in(avid / "Tables/table1/table1.xml", "12.50", "12.51")
    follow(tab, "Beholdning")
    follow(tab, "Kontrollér, at de alle er intakte")
    press(tab, "Kontrollér dem alle")
    expect(tab.locator(".outcome")).to_contain_text("1 beskadiget")
    look(tab)
    follow(tab, "Beholdning")
    expect(tab.locator(".badge.damaged")).to_be_visible()
    with tab.expect_download() as download:
        follow(tab, "Se den seneste kontrol")
        tab.get_by_role("link", name="Gem rapporten").click()
    assert "table1.xml" in download.value.path().read_text(encoding="utf-8")


def test_what_is_typed_outlasts_a_reload_the_back_button_and_another_tab(visit, folder):
    study = study_of_csv(folder, CSV)
    tab = visit(f"/deliver/variable?{STUDY}&number=1&variable=2")
    settle(tab)
    description = tab.get_by_label("Beskrivelse")
    description.fill("Mit svar")
    paste(tab, tab.get_by_label("Kode 1"), "".join(f"{code}\tSvar {code}\n" for code in range(1, 8)))
    tab.reload()
    tab.go_back()
    tab.go_forward()
    expect(description).to_have_value("Mit svar")
    expect(tab.get_by_label("Betyder 7")).to_have_value("Svar 7")

    other = tab.context.new_page()
    other.goto(tab.url)
    other.get_by_label("Beskrivelse").fill("Den anden fanes")
    press(other, "Gem og gå tilbage")
    tab.reload()
    press(tab, "Gem og gå tilbage")
    expect(tab.locator(".mistake")).to_contain_text("Den anden fanes")
    press(tab, "Gem og gå tilbage")
    [data_set] = tomllib.loads(study.read_text(encoding="utf-8"))["data_set"]
    assert data_set["descriptions"] == {"køn": "Mit svar"} and len(data_set["labels"]["køn"]) == 7
    follow(tab.locator(".grid"), "køn")
    expect(tab.get_by_role("status")).to_have_count(0)


def test_the_back_button_brings_no_old_answer_back(visit, folder):
    study = study_of_csv(folder, CSV)
    tab = visit(f"/deliver/variables?{STUDY}&number=1")
    settle(tab)
    in_the_grid = tab.get_by_role("textbox", name="Beskrivelse køn")
    in_the_grid.fill("Det første")
    follow(tab.locator(".grid"), "køn")
    tab.get_by_label("Beskrivelse").fill("Det rettede")
    with tab.expect_navigation():
        tab.get_by_role("button", name="Gem", exact=True).click()
    tab.go_back()
    tab.go_back()
    expect(in_the_grid).to_have_value("Det rettede")
    follow(tab, "Arkivets spørgsmål")
    assert "Det rettede" in study.read_text(encoding="utf-8")


def test_long_work_has_a_bar_outlasts_its_tab_and_is_stopped_by_keyboard(visit, folder):
    fd2avid.convert(write_package({"cells": ["tekst"] * 1_000_000}, folder.parent), folder)
    tab = visit("/holdings/export?avid=AVID.SA.18999.1")
    tab.get_by_label("Excel").check()
    tab.get_by_role("button", name="Eksportér").click()
    tab.wait_for_selector("progress[value]")
    look(tab)
    other = tab.context.new_page()
    other.goto(tab.url.partition("/holdings")[0])
    tab.close()
    other.get_by_role("link", name="Eksporterer").click()
    other.wait_for_selector("progress")
    for _ in range(20):
        other.keyboard.press("Tab")
        if other.evaluate("document.activeElement.textContent") == "Stop":
            break
    other.keyboard.press("Enter")
    expect(other.get_by_role("alert")).to_contain_text("stoppet", timeout=30_000)
    assert not os.listdir(folder / "exports")


def test_a_package_is_settled_and_converted_without_scripts(visit, folder):
    write_package({"notation": "date", "cells": ["24-12-2019"]}, folder)
    tab = visit("/receive/package?package=FD.18999", java_script_enabled=False)

    def wait_by_hand():
        while (link := tab.get_by_role("link", name="Se, hvor langt det er")).count():
            link.click()

    wait_by_hand()
    tab.get_by_label("Begrundelse").fill("Bekræftet")
    for button in ("Gem beslutningen", "Konvertér og verificér"):
        tab.get_by_role("button", name=button).click()
        wait_by_hand()
    assert "2019-12-24" in (folder / "archive/AVID.SA.18999.1/Tables/table1/table1.xml").read_text()


def test_every_page_follows_wcag_when_empty_full_and_failing(visit, folder, pages):
    tab = visit()
    home_page = tab.url.rstrip("/")
    seen = set()

    def look_at(*paths):
        for path in paths:
            tab.goto(home_page + path)
            settle(tab)
            look(tab)
            seen.add(urlsplit(tab.url).path)

    look_at("/", "/receive/", "/deliver/", "/holdings/", "/schemas", "/nothing", "/receive/package?package=FD.1")
    study_in(folder)
    shutil.copytree(SAMPLES / "FD.19000", folder / "FD.19000")
    shutil.copytree(SAMPLES / "decisions", folder / "decisions")
    for name in ("archive", "old"):
        fd2avid.convert(SAMPLE, folder / name)
    (folder / "broken.toml").write_text("[[data_set]\n")
    package, avid = "package=FD.19000", "avid=archive/AVID.SA.18999.1"
    look_at("/receive/", f"/receive/package?{package}")
    press(tab, "De er vores")
    look_at(*(f"/receive/decision?{package}&action={key}" for key in ("accept", "archive", "document", "labels")))
    look_at(f"/receive/options?{package}", f"/receive/convert?{package}")
    look_at("/deliver/", "/deliver/files?study=broken.toml", "/text?file=broken.toml")
    steps = ("files", "data-set", "variables", "variable", "paste", "document", "archive", "pack")
    look_at(*(f"/deliver/{step}?{STUDY}&number=1&variable=4" for step in steps))
    parts = (
        "",
        "search",
        "avid",
        "variables",
        "rows",
        "codebook",
        "document",
        "audit-all",
        "audit",
        "compare",
        "export",
    )
    look_at(*(f"/holdings/{part}?{avid}&table=table1&number=1" for part in parts), "/holdings/?lang=en")

    routes = [rule for rule in pages.app.url_map.iter_rules() if "GET" in rule.methods and not rule.arguments]
    assert {rule.rule for rule in routes} - seen == {"/style.css"}
    tab.context.clear_cookies()
    tab.reload()
    expect(tab.get_by_text("Åbn den adresse")).to_be_visible()
    look(tab)
