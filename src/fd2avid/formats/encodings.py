"""The encoding of a source that names none."""

import codecs

from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.formats.data_file import DataRequest
from fd2avid.order import decoding


def encoding_of(text: decoding.ReadChunks, request: DataRequest, findings: Findings) -> str:
    """UTF-8 if the text is that. Otherwise the code page that the study file names, or that the letters show."""
    if _is_utf8(text):
        return decoding.UTF8
    try:
        encoding = decoding.code_page(text, request.name, request.encoding)
    except Unreadable:
        raise Unreadable(rules.SOURCE_ENCODING_WRONG, request.name) from None
    if not request.encoding:
        findings.add(rules.SOURCE_ENCODING_GUESSED, request.name, encoding=encoding)
    return encoding


def _is_utf8(text: decoding.ReadChunks) -> bool:
    decoder = codecs.getincrementaldecoder(decoding.UTF8)()
    try:
        for chunk in text():
            decoder.decode(chunk)
        decoder.decode(b"", final=True)
    except UnicodeDecodeError:
        return False
    return True
