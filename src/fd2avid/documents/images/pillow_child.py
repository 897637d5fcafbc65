"""What the child of `pillow_process.py` runs. It stands apart so that the child imports only Pillow."""

import io


def set_up() -> None:
    """Prepare a child process for decoding."""
    from PIL import Image  # Here, since the parent has no use for it.

    Image.MAX_IMAGE_PIXELS = None  # The parent has its own limit.


def is_blank(tiff: bytes) -> bool | str:
    """Whether the one page of this TIFF file has a single colour, or else why Pillow cannot decode it."""
    from PIL import Image

    try:
        with Image.open(io.BytesIO(tiff)) as image:
            return bool(image.getcolors(1))
    except MemoryError:
        raise
    except Exception as error:  # Pillow tells of damage by many kinds of exception.
        return str(error)
