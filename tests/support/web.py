"""The pages of `serve` without a browser: in this process, or as the command. Forms are sent as a browser would."""

import os
import re
import shlex
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urldefrag

from lxml import html
from werkzeug.datastructures import MultiDict

from fd2avid.web.app import new_app
from fd2avid.web.site import Site
from tests.support.packages import ROOT

HOST = "127.0.0.1:8128"
SAMPLES = ROOT / "samples"
STUDY = "study=study.toml"


class Page:
    """An answer, and the page in it."""

    def __init__(self, response, address):
        self.address = address
        self.status = response.status_code
        self.headers = response.headers
        self.data = response.data
        self.is_html = response.mimetype == "text/html"
        self.source = response.text if self.is_html else ""
        self.tree = html.fromstring(self.source) if self.is_html else None

    @property
    def text(self):
        return " ".join(self.tree.text_content().split()) if self.is_html else ""

    def form(self, button):
        """The first form that has a button with this text."""
        return self.tree.xpath("//form[.//button[normalize-space() = $text]]", text=button)[0]

    def link(self, text):
        return self.tree.xpath("//a[contains(., $text)]/@href", text=text)[0]

    def name_of(self, variable, key):
        """The name of a variable's field in the grid."""
        row = self.tree.xpath("//tr[th/a[. = $name]]", name=variable)[0]
        return next(name for name in row.xpath(".//@name") if name.endswith(f".{key}"))

    def mistake_at(self, name):
        """The error that stands beside a field."""
        return " ".join(
            self.tree.xpath("//*[@id = $id]/descendant-or-self::*[@class='mistake']/text()", id=f"{name}-about")
        )

    @property
    def command(self):
        return self.tree.xpath("//code[@class='typed']/text()")[0]


class Pages:
    """A server in this process, and a visitor who has its cookie."""

    def __init__(self, folder):
        self.folder = folder
        self.site = Site(folder, HOST)
        self.app = new_app(self.site)
        self.client = self.new_visitor()
        self.client.get(f"/?token={self.site.token}")

    def new_visitor(self):
        self.app.config["SERVER_NAME"] = HOST
        return self.app.test_client()

    def get(self, address, **more):
        """The page once its work is done."""
        for _ in range(3):
            response = self.client.get(address, follow_redirects=True, **more)
            page = Page(response, response.request.full_path)
            under_way = [job for job in self.site.jobs.all() if job.is_under_way]
            if not (under_way or (page.is_html and page.tree.xpath("//*[@data-job]"))):
                break
            assert all(job.wait(60) for job in under_way)
        return page

    def post(self, address, data=None, **more):
        response = self.client.post(address, data=data or {}, **more)
        return self.get(response.location) if response.status_code == 303 else Page(response, address)

    def submit(self, page, button, answers=None):
        """Press a button, after changing some fields. A list gives a field several texts."""
        form = page.form(button)
        data = MultiDict()
        for control in form.inputs:
            is_unticked = control.get("type") in ("checkbox", "radio") and not control.checked
            if control.name and not is_unticked:
                text = control.value or ""
                data.add(control.name, text.removeprefix("\n").replace("\n", "\r\n"))
        for name, answer in (answers or {}).items():
            data.setlist(name, answer if isinstance(answer, list) else [answer])
        pressed = form.xpath(".//button[normalize-space() = $text]", text=button)[0]
        if pressed.get("name"):
            data.add(pressed.get("name"), pressed.get("value", ""))
        return self.post(form.get("action"), data)

    def crawl(self, *starts):
        """Every page that plain links lead to, in one language."""
        waiting = ["/", *starts]
        for address in waiting:
            page = self.get(address)
            yield page
            for link in page.tree.xpath("//a/@href") if page.is_html else ():
                link = urldefrag(link).url
                is_again = "lang=" in link or ("back=" in link and any("back=" in each for each in waiting))
                if link and link not in waiting and not is_again:
                    waiting.append(link)


def study_in(folder, sample="study"):
    shutil.copytree(SAMPLES / sample, folder, dirs_exist_ok=True)
    return folder / "study.toml"


def study_of_csv(folder, csv, more=""):
    """The sample study, with this CSV file as its data and `more` lines in its data set."""
    study = study_in(folder)
    (folder / "svar.csv").write_text(csv, encoding="utf-8")
    text = study.read_text(encoding="utf-8")
    data_set = f'[[data_set]]\nfile = "svar.csv"\nname = "Svar"\ndescription = "Opdigtede svar"\n{more}\n\n'
    study.write_text(
        text[: text.index("[[data_set]]")] + data_set + text[text.index("[[document]]") :], encoding="utf-8"
    )
    return study


@contextmanager
def serving(folder, *options, program=(sys.executable, "-m", "fd2avid")):
    """The command's process, and the address that it printed."""
    line = [*program, "serve", str(folder), "--no-browser", *options]
    with subprocess.Popen(line, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        try:
            addresses = (found[0] for printed in process.stdout if (found := re.search(r"http://\S+", printed)))
            yield process, next(addresses)
        finally:
            process.send_signal(signal.SIGINT if os.name == "posix" else signal.SIGTERM)
            process.wait(30)


def run_shown(command, folder):
    """Run a command that a page shows."""
    _, *words = shlex.split(command)
    return subprocess.run([sys.executable, "-m", "fd2avid", *words], cwd=folder, capture_output=True, text=True)


def slow_work(*, progress, is_deaf=False):
    """A job that makes a temporary file, and then waits to be stopped."""
    if is_deaf:
        signal.signal(signal.SIGINT, signal.SIG_IGN)
    Path(tempfile.gettempdir(), "temporary").touch()
    progress(1, 2)
    for _ in range(1200):
        time.sleep(0.05)
