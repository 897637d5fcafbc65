"""R's files as an `InputFormat`, and the choice of one data frame in a file.

rdata and numpy come with an extra, so the modules that need them are imported only when a file is opened.
"""

from contextlib import AbstractContextManager, nullcontext
from typing import TYPE_CHECKING

from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.formats.data_file import DataFile, DataRequest, InputFormat, ReaderCache, Selector
from fd2avid.forms.suggestions import Suggestions
from fd2avid.model.arguments import NamedFile
from fd2avid.storage.requirements import require, require_memory_for_numpy

if TYPE_CHECKING:
    from fd2avid.formats.r.values import RFile


class RInput(InputFormat):
    """The files of R's `saveRDS` and `save`. People mix up their suffixes, so the content shows which it is."""

    suffixes = (".rds", ".rdata", ".rda")
    system = "R"
    takes_encoding = True
    selector = Selector("object", example='"fisk"')

    def open(self, request: DataRequest, cache: ReaderCache, findings: Findings) -> AbstractContextManager[DataFile]:
        r_file = cache.get(_RFileCache).read(request.file)
        from fd2avid.formats.r.data_frame import RDataFrame

        frame = r_file.frames[_chosen_frame(r_file, request)]
        if r_file.others:
            findings.add(rules.R_OBJECTS_LEFT_OUT, request.file.name, objects=", ".join(r_file.others))
        return nullcontext(RDataFrame(frame, r_file.code_page, request, findings))

    def selections_in(self, file: NamedFile, cache: ReaderCache) -> list[str]:
        return list(cache.get(_RFileCache).read(file).frames)


class _RFileCache:
    """Keeps the latest R file, so that it is parsed once for all its data frames."""

    def __init__(self) -> None:
        self._latest: dict[NamedFile, RFile] = {}

    def read(self, file: NamedFile) -> "RFile":
        require_memory_for_numpy()
        require("rdata")
        from fd2avid.formats.r.values import read_r_file

        if file not in self._latest:
            self.close()
            self._latest[file] = read_r_file(file)
        return self._latest[file]

    def close(self) -> None:
        self._latest.clear()


def _chosen_frame(r_file: "RFile", request: DataRequest) -> str:
    names = list(r_file.frames)
    if not names:
        raise Unreadable(rules.NO_DATA_FRAME, request.file.name, objects=", ".join(r_file.others) or "NULL")
    if request.selection and request.selection in names:
        return request.selection
    if request.selection or len(names) > 1:
        meant = Suggestions(names).nearest(request.selection) if request.selection else names[0]
        raise Unreadable(rules.DATA_FRAME_NOT_CHOSEN, request.file.name, nearest=meant, frames=", ".join(names))
    return names[0]
