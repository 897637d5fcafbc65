"""The pages of `serve` on large input: how long each takes to answer once its work is done, and the server's memory."""

import re
import shutil
import signal
import subprocess
import sys
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlencode
from urllib.request import HTTPCookieProcessor, ProxyHandler, build_opener

from lxml import html

from benchmarks import packages
from benchmarks.measure import AVID, FD2AVID, heading, row, run, scratch

_AVIDS = 1_000
_WIDE = f"avid=wide/{AVID}"
_REGISTER = f"avid=register/{AVID}&table=table1"
_STUDY = "study=study.toml&number=1"


class _Visitor:
    """Asks one server for pages, and prints a row for each."""

    def __init__(self, address: str, process_id: int) -> None:
        self._opener = build_opener(ProxyHandler({}), HTTPCookieProcessor())
        self._opener.open(address).close()
        self._home = address.partition("/?")[0]
        self._process_id = process_id
        self._front_page = min(self._ask("/")[0] for _ in range(20))

    def _ask(self, path: str, form: Mapping[str, str] | None = None) -> tuple[float, str]:
        start = time.perf_counter()
        with self._opener.open(self._home + path, None if form is None else urlencode(form).encode()) as answer:
            text = answer.read().decode()
        if "That did not work" in text or "It could not be done" in text:
            sys.exit(f"{path} failed:\n{html.fromstring(text).text_content()}")
        return time.perf_counter() - start, text

    def measure(self, label: str, path: str, form: Mapping[str, str] | None = None) -> None:
        """Time a page until its work is done, and then take the slowest of three answers."""
        start = time.perf_counter()
        _, text = self._ask(path, form)
        while "data-job" in text or "Not all files are read" in text:
            time.sleep(0.2)
            _, text = self._ask(path)
        work = time.perf_counter() - start
        answer = max(self._ask(path)[0] for _ in range(3))
        row(label, f"{work:.1f} s", f"{answer:.2f} s", f"{answer / self._front_page:.0f}×", self._peak_memory())

    def measure_saving(self, label: str, path: str, answers: Callable[[html.FormElement], dict[str, str]]) -> None:
        """Time a page whose work is to save its form with some answers."""
        form = html.fromstring(self._ask(path)[1]).xpath("//form[@data-draft]")[0]
        self.measure(label, path, dict(form.form_values()) | answers(form))

    def _peak_memory(self) -> str:
        status = Path(f"/proc/{self._process_id}/status")
        peak = re.search(r"VmHWM:\s*([0-9]+)", status.read_text()) if status.exists() else None
        return f"{int(peak[1]) // 1024} MB" if peak else "-"


@contextmanager
def _served(folder: Path) -> Iterator[_Visitor]:
    with subprocess.Popen([*FD2AVID, "serve", folder, "--no-browser"], stdout=subprocess.PIPE, text=True) as server:
        try:
            address = next(found[0] for line in server.stdout or () if (found := re.search(r"http://\S+", line)))
            yield _Visitor(address, server.pid)
        finally:
            server.send_signal(signal.SIGTERM)


def print_table() -> None:
    with scratch() as folder:
        _fill(folder)
        heading("Page", "Its work", "Its answer", "Ratio to the front page", "The server's peak so far")
        with _served(folder) as visitor:
            _measure_wide(visitor)
            _measure_deliver(visitor)
            visitor.measure("register: the first rows", f"/holdings/rows?{_REGISTER}")
            visitor.measure("register: the last rows", f"/holdings/rows?{_REGISTER}&row=1000000")
            visitor.measure("1,000 AVIDs: their packages", "/receive/")
            visitor.measure("1,000 AVIDs: the list", "/holdings/?page=10")
            visitor.measure("1,000 AVIDs: a word that all have", "/holdings/search?words=tilgroning")
            visitor.measure("1,000 AVIDs: an audit", "/holdings/audit-all", {})


def _fill(folder: Path) -> None:
    for name in ("wide", "register"):
        run(*FD2AVID, "convert", packages.shape(folder / name, name), "-o", folder / name)
    for number in range(20_001, 20_001 + _AVIDS):
        packages.new_package(folder / "inbox", number)
    run(*FD2AVID, "batch", folder / "inbox", "-o", folder / "archive", "--quiet")
    shutil.copy(folder / "wide/FD.18999/Data/table1/table1.csv", folder / "wide.csv")


def _measure_wide(visitor: _Visitor) -> None:
    visitor.measure("wide: its check", "/receive/package?package=wide/FD.18999")
    visitor.measure("wide: a decision's form", "/receive/decision?package=wide/FD.18999&action=labels")
    visitor.measure("wide: its conversion", "/receive/convert?package=wide/FD.18999", {"out": "again"})
    visitor.measure("wide: the AVID", f"/holdings/avid?{_WIDE}")
    visitor.measure("wide: the last variables", f"/holdings/variables?{_WIDE}&table=table1&page=100")
    visitor.measure("wide: the last rows", f"/holdings/rows?{_WIDE}&table=table1&page=40&columns=250")
    visitor.measure("wide: the codebook", f"/holdings/codebook?{_WIDE}")
    visitor.measure("wide: its validation", f"/holdings/validate?{_WIDE}", {})
    visitor.measure("wide: the form for an export", f"/holdings/export?{_WIDE}")


def _measure_deliver(visitor: _Visitor) -> None:
    """Deliver, with the data file of wide as a researcher's CSV file."""
    visitor.measure("wide as CSV: its draft", "/deliver/files?study=study.toml", {"file": "wide.csv"})
    visitor.measure("wide as CSV: the data set", f"/deliver/data-set?{_STUDY}")
    names = [variable.name for variable in packages.SHAPES["wide"].variables()]
    table = "".join(f"{name}\tOm {name}\t1\tJa\n\t\t2\tNej\n" for name in names)
    visitor.measure_saving("wide as CSV: pasting a codebook", f"/deliver/paste?{_STUDY}", lambda _: {"table": table})
    grid = f"/deliver/variables?{_STUDY}&page=50"
    visitor.measure_saving(
        "wide as CSV: the grid, and saving 50 descriptions",
        grid,
        lambda form: dict.fromkeys(form.xpath(".//textarea/@name")[::2], "En ny beskrivelse"),
    )
