"""LibreOffice makes a PDF file of a Word or OpenDocument text.

It works on a copy in a temporary folder, which also holds its profile and its own temporary files. So it leaves no lock
file beside the original, the user's settings do not count, and a LibreOffice that is open does not take over the job.
"""

import os
import shutil
import signal
import subprocess
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from pathlib import Path

from fd2avid.documents.making.word_files import WordFormat, copy_for_libreoffice, word_format_of
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.findings.wording import Wording
from fd2avid.model.arguments import NamedFile
from fd2avid.storage.interrupts import cleared_up_by, interrupts_held
from fd2avid.storage.system import temporary_folder

_MOST_SECONDS = 300
_SETTINGS = {
    "Common/Security/Scripting": {"DisableMacrosExecution": "true", "BlockUntrustedRefererLinks": "true"},
    # Pictures keep their pixels, and the answers in a form are drawn as on paper.
    "Common/Filter/PDF/Export": {
        "UseLosslessCompression": "true",
        "ReduceImageResolution": "false",
        "ExportFormFields": "false",
    },
}
_NO_WINDOW = getattr(subprocess, "CREATE_NO_WINDOW", 0)


def find_libreoffice() -> str | None:
    """The path of LibreOffice's program. On Windows and macOS its installer does not put it on PATH."""
    candidates = ["soffice", "libreoffice"]
    if sys.platform == "win32":
        folders = filter(None, map(os.environ.get, ("ProgramW6432", "ProgramFiles", "ProgramFiles(x86)")))
        candidates += [os.path.join(folder, "LibreOffice", "program", "soffice.exe") for folder in folders]
    if sys.platform == "darwin":
        in_applications = "/Applications/LibreOffice.app/Contents/MacOS/soffice"
        candidates += [in_applications, os.path.expanduser("~" + in_applications)]
    found = next(filter(None, map(shutil.which, candidates)), None)
    return found and os.path.abspath(found)


def report_if_not_convertible(file: NamedFile, findings: Findings) -> None:
    """Report what would keep `pack` from giving a text to LibreOffice. Any other kind of file is passed over."""
    try:
        if word_format := word_format_of(file):
            _program_for(file)
            copy_for_libreoffice(file, word_format)
    except Unreadable as fault:
        fault.report(findings)


@contextmanager
def as_pdf(file: NamedFile, word_format: WordFormat) -> Iterator[NamedFile]:
    """A temporary PDF file of a text, under the text's own name. Raises `Unreadable` if none can be made."""
    program = _program_for(file)
    content = copy_for_libreoffice(file, word_format)
    with temporary_folder() as folder:
        copy = folder / f"text{word_format.suffix}"
        copy.write_bytes(content)
        _write_profile(folder / "profile")
        command = [
            *(program, f"-env:UserInstallation={(folder / 'profile').as_uri()}", "--headless", "--norestore"),
            *(f"--infilter={word_format.import_filter}", "--convert-to", "pdf", "--outdir", str(folder), str(copy)),
        ]
        _run(command, folder, file)
        pdf = copy.with_suffix(".pdf")
        if not pdf.is_file():  # Its exit status is 0 even then.
            raise _failure(file, "it could not open the file", "det kunne ikke åbne filen")
        yield NamedFile(pdf, file.name)


def _program_for(file: NamedFile) -> str:
    program = find_libreoffice()
    if not program:
        raise Unreadable(rules.TEXT_NEEDS_LIBREOFFICE, file.name)
    return program


def _failure(file: NamedFile, reason: str, in_danish: str) -> Unreadable:
    return Unreadable(rules.TEXT_NOT_CONVERTED, file.name, reason=Wording(reason, in_danish))


def _write_profile(profile: Path) -> None:
    items = [
        f'<item oor:path="/org.openoffice.Office.{path}"><prop oor:name="{name}"><value>{value}</value></prop></item>'
        for path, settings in _SETTINGS.items()
        for name, value in settings.items()
    ]
    xml = f'<oor:items xmlns:oor="http://openoffice.org/2001/registry">{"".join(items)}</oor:items>'
    (profile / "user").mkdir(parents=True)
    (profile / "user" / "registrymodifications.xcu").write_text(xml, encoding="utf-8")


def _run(command: list[str], folder: Path, file: NamedFile) -> None:
    """Run LibreOffice on the copy of `file`. It has ended when this does, also after Ctrl-C."""
    try:
        with ExitStack() as stack:
            with interrupts_held():
                process = _started(command, folder)
                stack.enter_context(cleared_up_by(partial(_end, process)))
            status = process.wait(_MOST_SECONDS)
    except subprocess.TimeoutExpired:
        reason = f"it had not finished after {_MOST_SECONDS} seconds"
        raise _failure(file, reason, f"det var ikke færdigt efter {_MOST_SECONDS} sekunder") from None
    except OSError:
        raise _failure(file, f"{command[0]} could not be started", f"{command[0]} kunne ikke startes") from None
    if status:
        raise _failure(file, f"it ended with status {status}", f"det sluttede med status {status}")


def _started(command: list[str], folder: Path) -> subprocess.Popen[bytes]:
    return subprocess.Popen(
        command,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        env=os.environ | dict.fromkeys(("TMPDIR", "TMP", "TEMP"), str(folder)),
        start_new_session=True,  # It is then a group, which `_end` can end as one.
        creationflags=_NO_WINDOW,
    )


def _end(process: subprocess.Popen[bytes]) -> None:
    """End the program unless it has ended, and with it the one that it starts to do the work."""
    if process.poll() is not None:
        return
    with suppress(OSError):
        if sys.platform == "win32":
            command = ["taskkill", "/F", "/T", "/PID", str(process.pid)]
            subprocess.run(command, capture_output=True, creationflags=_NO_WINDOW)
        else:
            os.killpg(process.pid, signal.SIGKILL)
    process.kill()
    process.wait()
