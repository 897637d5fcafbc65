"""The program that `pillow_process` starts. It reads one-page TIFF files, each after its length, and answers each."""

import io
import sys

ANSWER = "fd2avid:"
READY, BLANK, DRAWN, FAILED, NO_MEMORY = "ready", "blank", "drawn", "failed", "no memory"


def _main() -> None:
    from PIL import Image

    Image.MAX_IMAGE_PIXELS = None  # The parent has its own limit.
    print(ANSWER, READY, flush=True)
    while length := int.from_bytes(sys.stdin.buffer.read(8)):
        try:
            with Image.open(io.BytesIO(sys.stdin.buffer.read(length))) as image:
                answer = BLANK if image.getcolors(1) else DRAWN
        except MemoryError:
            print(ANSWER, NO_MEMORY, flush=True)
            return  # The parent may still be sending the page.
        except Exception as error:  # Pillow tells of damage by many kinds of exception.
            print(error)
            answer = FAILED
        print(ANSWER, answer, flush=True)


if __name__ == "__main__":
    _main()
