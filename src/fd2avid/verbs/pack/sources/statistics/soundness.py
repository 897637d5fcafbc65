"""Signs of a file that is encrypted or cut short, where pyreadstat would misname the fault or say nothing."""

import mmap
import os
import re

from fd2avid.findings import rules
from fd2avid.findings.errors import Unreadable
from fd2avid.storage.system import open_to_read
from fd2avid.verbs.pack.study.study_file import NamedFile

_END_BYTES = 200
_ENCRYPTED_BY_SPSS = re.compile(rb".{8}ENCRYPTED", re.DOTALL)
_RECORD_BYTES = 80  # Of a transport file.
_START_OF_ROWS = b"HEADER RECORD*******OBS"
_START_OF_A_DATA_SET = b"HEADER RECORD*******MEMB"


def check_ends(file: NamedFile) -> None:
    """Raise `Unreadable` if the file's first or last bytes show a fault."""
    with open_to_read(file.path) as opened:
        head = opened.read(_END_BYTES)
        size = opened.seek(0, os.SEEK_END)
        opened.seek(max(size - _END_BYTES, 0))
        tail = opened.read()
    if _ENCRYPTED_BY_SPSS.match(head):
        raise Unreadable(rules.ENCRYPTED_SOURCE, file.name)
    lacks_statas_end = head.startswith(b"<stata_dta>") and b"</stata_dta>" not in tail
    if not size or lacks_statas_end:
        raise Unreadable(rules.CUT_SOURCE, file.name)


def check_transport_file(file: NamedFile, row_bytes: int) -> None:
    """Such a file does not count its rows. After the last whole one, there must be only spaces to fill a record."""
    with open_to_read(file.path) as opened, mmap.mmap(opened.fileno(), 0, access=mmap.ACCESS_READ) as data:
        heading = data.find(_START_OF_ROWS)
        start = heading + _RECORD_BYTES
        if data.find(_START_OF_A_DATA_SET, start) >= 0:
            raise Unreadable(rules.SEVERAL_DATA_SETS_IN_FILE, file.name)
        left_over = (len(data) - start) % max(row_bytes, 1)
        filling = data[len(data) - left_over :]
        if heading < 0 or len(data) % _RECORD_BYTES or filling.strip(b" \0"):
            raise Unreadable(rules.CUT_SOURCE, file.name)
