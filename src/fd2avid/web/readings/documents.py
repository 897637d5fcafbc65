"""A document's pages as pictures that a browser can show, which TIFF and JPEG 2000 are not."""

import io
from collections.abc import Sequence
from contextlib import closing
from pathlib import Path
from typing import NamedTuple

from PIL import Image, ImageSequence

from fd2avid.documents.making.pictures import set_up_pillow
from fd2avid.documents.making.tiff_maker import TiffMaker
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import CannotRun
from fd2avid.findings.finding import Finding
from fd2avid.model import limits
from fd2avid.model.arguments import NamedFile, Progress
from fd2avid.privacy.hiding import findings_without_cpr_numbers
from fd2avid.storage.system import is_system_failure, temporary_folder

MOST_PAGES = 200
_MOST_BYTES = 16 * 2**20
_LARGEST = (1100, 1400)
_PICTURES = (".tif", ".jp2")
_STEPS = 1000


class Pages(NamedTuple):
    """The first pages of a document. A recording has none."""

    pictures: Sequence[bytes]
    """Each page in WebP."""
    has_more: bool = False
    findings: tuple[Finding, ...] = ()


def pages_as_packed(file: NamedFile, *, progress: Progress) -> Pages:
    """The pages of the TIFF files that `pack` makes of a researcher's file, and what it has to say of them."""
    findings = Findings()
    with temporary_folder() as folder:
        with closing(TiffMaker(needed_by="pack")) as maker:
            is_written = maker.copy_or_write(
                file, folder, lambda share: progress(int(share * _STEPS), _STEPS), findings
            )
        files = sorted(folder.iterdir(), key=lambda path: (len(path.name), path.name)) if is_written else []
        pages = pages_of(files, progress=lambda _done, _total: None)
    return pages._replace(findings=findings_without_cpr_numbers(findings.all()))


def pages_of(files: Sequence[Path], *, progress: Progress) -> Pages:
    """The pages of a document that has these files. Raises `CannotRun` if one is damaged."""
    set_up_pillow()
    pictures: list[bytes] = []
    for number, file in enumerate(file for file in files if file.suffix.lower() in _PICTURES):
        try:
            with Image.open(file, formats=("TIFF", "JPEG2000")) as image:
                for page in ImageSequence.Iterator(image):
                    if len(pictures) == MOST_PAGES or sum(map(len, pictures)) > _MOST_BYTES:
                        return Pages(pictures, has_more=True)
                    pictures.append(_for_a_browser(page))
        except Exception as error:  # Pillow has many ways to fail on a damaged file.
            if is_system_failure(error):
                raise
            raise CannotRun(
                f"Page {len(pictures) + 1} cannot be shown. It is damaged, or too large.",
                f"Side {len(pictures) + 1} kan ikke vises. Den er beskadiget eller for stor.",
            ) from error
        progress(number + 1, len(files))
    return Pages(pictures)


def _for_a_browser(page: Image.Image) -> bytes:
    if page.width * page.height > limits.PAGE_PIXELS:
        raise ValueError("the page is too large")
    picture = page.convert("L" if page.mode in ("1", "L") else "RGB")
    picture.thumbnail(_LARGEST)
    saved = io.BytesIO()
    picture.save(saved, "WEBP", quality=70, method=2)
    return saved.getvalue()
