import os
import subprocess

import pytest
from lxml import html
from PIL import Image

import fd2avid
from fd2avid.report.html import render
from fd2avid.report.words import Words
from tests.support.machine import CHROMIUM
from tests.support.packages import SAMPLE

MARKUP = '<script>document.title="run"</script><img src=x>'


def page(verb, result, language="en"):
    return html.fromstring(render(verb, result, Words(language)))


def chromium(text, folder, *flags):
    (folder / "page.html").write_text(text, encoding="utf-8")
    quiet = "--disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update"
    line = [CHROMIUM, "--headless", *quiet.split(), "--disable-sync", f"--user-data-dir={folder / 'profile'}", *flags]
    as_root = ["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    return subprocess.run([*line, *as_root, (folder / "page.html").as_uri()], capture_output=True, timeout=120).stdout


@pytest.fixture
def hostile(package):
    return fd2avid.check(
        package(descriptions=["id 'Nummer'", f"v '{MARKUP}'"], cells=['"' + MARKUP.replace('"', '""') + ' "'])
    )


def test_the_verdict_comes_first_and_then_findings_relations_and_tables():
    root = page("check", fd2avid.check(SAMPLE))
    assert [heading.text for heading in root.xpath("//h1|//h2")] == [
        "The package can be converted",
        "Findings",
        "Relations",
        "Tables",
    ]
    assert root.xpath("//h3")[0].text == "Søer (Data/table1)"
    depth = [cell.text_content().strip() for cell in root.xpath("//tr[td/b='depth'][td/code]/td")]
    assert depth[1:4] == ["f3", "INTEGER", "999"]
    assert root.xpath("//svg//title")[0].text == "Besøg(sø_id) → Søer(sø_id)"
    assert all(link.startswith("#") for link in root.xpath("//@href|//@src"))


def test_the_report_is_in_danish_on_request():
    text = page("check", fd2avid.check(SAMPLE), "da").text_content()
    assert "Pakken kan konverteres" in text
    assert "Variablen er en skala" in text
    assert "Findings" not in text


def test_differences_are_listed(converted):
    root = page("compare", fd2avid.compare(converted(cells=["a"]), converted(cells=["<"])))
    assert root.findtext(".//h1") == "The two differ"
    assert "Expected 'a', actual '<'." in root.text_content()


@pytest.mark.skipif(not CHROMIUM, reason="Chromium is not installed")
def test_in_a_browser_the_depositors_text_stays_text(hostile, tmp_path):
    root = html.fromstring(chromium(render("check", hostile, Words("en")), tmp_path, "--dump-dom"))
    assert root.xpath("//script|//img") == []
    assert root.text_content().count(MARKUP) == 2
    assert root.findtext(".//title").endswith("can be converted")


@pytest.mark.skipif(not CHROMIUM, reason="Chromium is not installed")
def test_in_a_browser_five_thousand_variables_stay_folded_under_the_verdict(package, tmp_path):
    names = [f"v{number}" for number in range(5000)]
    source = package(variables=[f"{name} int" for name in names], csv=";".join(names) + "\n" + ";".join(["1 "] * 5000))
    text = render("check", fd2avid.check(source), Words("en"))
    chromium(text, tmp_path, f"--screenshot={tmp_path / 'page.png'}", "--window-size=1200,1500")
    with Image.open(tmp_path / "page.png") as image:
        picture = image.convert("RGB")
    assert picture.getpixel((1000, 60)) == (0xEF, 0xF8, 0xF2)  # The verdict's green.
    assert len(picture.crop((0, 1100, 1200, 1300)).getcolors()) == 1  # The page has ended before here.
    assert [len(fold.findall("table/tr")) for fold in html.fromstring(text).iter("details")] == [5000, 5001]
