"""Starting and ending the server."""

import errno
import logging
import signal
import socket
import threading
import webbrowser
from contextlib import closing, suppress
from pathlib import Path

from fd2avid.findings.errors import CannotRun, not_a_folder, reason_of
from fd2avid.findings.printable import visible
from fd2avid.findings.wording import Language, Wording
from fd2avid.storage.interrupts import STOPPING_SIGNALS
from fd2avid.storage.requirements import require
from fd2avid.web.site import Site, is_a_package

HOST = "127.0.0.1"
LARGEST_REQUEST = 32 * 2**20
_NEVER = 2**40
_RUNNING = Wording(
    "The pages for {folder} are at\n\n  {address}\n\nKeep this window open while you work. Ctrl-C ends it.",
    "Siderne for {folder} ligger på\n\n  {address}\n\nLad dette vindue stå åbent, mens du arbejder. Ctrl-C afslutter.",
)


def serve(folder: Path, port: int, *, open_browser: bool, language: Language) -> None:
    """Serve the pages until Ctrl-C. Raises `CannotRun` if the extra, the folder or the port is not to be had."""
    for library in ("flask", "tomlkit", "waitress"):
        require(library, needed_by="serve", extra="web")
    from waitress.server import create_server

    from fd2avid.web.app import new_app

    _check_folder(folder)
    logging.getLogger("waitress").disabled = True  # Its lines would have the address of a page, and so the token.
    logging.getLogger("waitress.queue").disabled = True
    with _listening_on(port) as listener, closing(Site(folder, f"{HOST}:{listener.getsockname()[1]}")) as site:
        server = create_server(
            new_app(site),
            sockets=[listener],
            threads=6,
            max_request_body_size=LARGEST_REQUEST,
            inbuf_overflow=_NEVER,  # Beyond these, it would keep a form or a page in a file outside the folder.
            outbuf_overflow=_NEVER,
        )
        with suppress(SystemExit):
            _end_at_ctrl_c()
            print(_RUNNING.filled(folder=visible(str(site.folder)), address=site.address).text(language), flush=True)
            if open_browser:  # Opening may not return before the browser ends.
                threading.Thread(target=webbrowser.open, args=[site.address], daemon=True).start()
            server.run()


def _end_at_ctrl_c() -> None:
    """Take Ctrl-C and its like for the usual way to end, and not for an interruption. Later ones are ignored."""
    heeded = [number for number in STOPPING_SIGNALS if signal.getsignal(number) != signal.SIG_IGN]

    def end(_number: int, _frame: object) -> None:
        for number in heeded:
            signal.signal(number, signal.SIG_IGN)
        raise SystemExit

    for number in heeded:
        signal.signal(number, end)


def _check_folder(folder: Path) -> None:
    if not folder.is_dir():
        raise not_a_folder(folder)
    if is_a_package(folder.resolve()):
        raise CannotRun(
            f"{folder} is itself a package, and nothing must be written in one. Serve the folder that holds it.",
            f"{folder} er selv en pakke, og der må ikke skrives i en pakke. Brug den mappe, som den ligger i.",
        )


def _listening_on(port: int) -> socket.socket:
    try:
        return socket.create_server((HOST, port))
    except OSError as error:
        reason = reason_of(error)
        if error.errno == errno.EADDRINUSE:
            reason = Wording("Another program has it", "Et andet program har den")
        raise CannotRun(
            f"Port {port} cannot be used. {reason.en}. Leave out --port to take any free one.",
            f"Port {port} kan ikke bruges. {reason.da}. Udelad --port for at tage en ledig.",
        ) from error
