"""Settings for the whole process. The command makes them, and the library leaves them to its caller."""

import ctypes
import gc
import os
import sys

_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD = -1, -3


def tune_process() -> None:
    """To be called before polars is imported."""
    # Blocks already run on threads of our own. Handing each call on to polars' pool only adds a wait to it.
    os.environ.setdefault("POLARS_MAX_THREADS", "1")
    # polars' allocator and glibc's both give a freed block back to the system, only to fault it in again for the next.
    os.environ.setdefault("_RJEM_MALLOC_CONF", "oversize_threshold:0,dirty_decay_ms:10000,narenas:1")
    if sys.platform == "linux" and (mallopt := getattr(ctypes.CDLL(None), "mallopt", None)):
        mallopt(_M_MMAP_THRESHOLD, 32 << 20)
        mallopt(_M_TRIM_THRESHOLD, 128 << 20)
    gc.set_threshold(200_000)  # Wide packages make many small objects, and hardly any cycles.
