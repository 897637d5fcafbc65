"""What a test may need from outside the project."""

import os
import shutil
import subprocess
import sys

import pytest

from fd2avid.storage.child_process import ChildProcess
from tests.support.packages import ROOT

SHARED = ROOT.parent / "shared"
OFFICIAL = SHARED / "schemas" / "order-128"
PAIRS = ("spss", "stata", "sas", "r-esoph", "r-user-codes", "r-two-tables")
CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")

needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="other people's files are not in ../shared")
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals, links or permissions")


class NoChildProcess(ChildProcess):
    """As where no Python can be started."""

    def start(self):
        return False


def pair(name):
    """An FD package, and the AVID that ASTA made of it."""
    folder = SHARED / "reference" / name
    return next(folder.glob("FD.*")), next(folder.glob("AVID.*"))


def command(*arguments, env=None, **more):
    environment = os.environ | (env or {})
    line = [sys.executable, "-m", "fd2avid", *map(str, arguments)]
    return subprocess.run(line, capture_output=True, env=environment, timeout=120, **more)
