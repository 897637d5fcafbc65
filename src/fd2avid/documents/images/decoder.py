"""What a decoder of TIFF pages does, whichever way it reaches libtiff."""

from typing import NamedTuple, Protocol

from fd2avid.documents.images.tiff_pages import Strip, TiffPage


class Decoded(NamedTuple):
    """A page whose pixels could all be read."""

    is_blank: bool
    remark: str | None = None
    """What libtiff said that does not concern the pixels."""


class Decoder(Protocol):
    """Decodes the pages of one file."""

    def decode(self, page: TiffPage, strips: list[Strip]) -> Decoded | None:
        """Raises `Damaged` with libtiff's complaint. None means that the page could not be tried."""

    def close(self) -> None: ...
