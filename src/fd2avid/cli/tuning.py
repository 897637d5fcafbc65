"""Settings for speed in the whole process. The command makes them, and the library leaves them to its caller."""

import ctypes
import gc
import os
import sys

from fd2avid.columnar.parallel import WORKERS

# Parameters of glibc's `mallopt`, from malloc.h.
_M_TRIM_THRESHOLD = -1
_M_MMAP_THRESHOLD = -3
_M_ARENA_MAX = -8
_MEBIBYTE = 2**20
_POOL_SIZE = "POLARS_MAX_THREADS"
_USER_HAS_SET_POOL_SIZE = _POOL_SIZE in os.environ


def tune_process() -> None:
    """Make the settings. Call this before polars is imported, since that is when it reads its own."""
    # Blocks already run on threads of our own. Handing each call on to polars' pool only adds a wait to it.
    os.environ.setdefault(_POOL_SIZE, "1")
    # numpy's OpenBLAS is never used, but would set memory aside for each core, and exit with status 1 if it got none.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    _keep_freed_memory()  # Saves a sixth of converting a register.
    gc.set_threshold(200_000)  # Saves 7% at 5,000 variables, which make many small objects and hardly any cycles.


def widen_polars_pool() -> None:
    """Widen the pool for a command that leaves one long query to polars. Call this before polars is imported."""
    if not _USER_HAS_SET_POOL_SIZE:
        os.environ[_POOL_SIZE] = str(WORKERS)


def tune_server() -> None:
    """Undo what keeps freed memory, for a process that lives for hours and has several threads."""
    gc.set_threshold(10_000)
    _call_mallopt({_M_ARENA_MAX: 1, _M_MMAP_THRESHOLD: _MEBIBYTE // 4, _M_TRIM_THRESHOLD: _MEBIBYTE})


def _keep_freed_memory() -> None:
    """Keep polars' allocator and glibc's from giving a freed block to the system, only to fault it in again."""
    os.environ.setdefault("_RJEM_MALLOC_CONF", "oversize_threshold:0,dirty_decay_ms:10000,narenas:1")
    _call_mallopt(
        {
            _M_MMAP_THRESHOLD: 32 * _MEBIBYTE,  # Smaller pieces come from the heap, and are not mapped each time.
            _M_TRIM_THRESHOLD: 128 * _MEBIBYTE,  # This much of the heap may stay free.
        }
    )


def _call_mallopt(settings: dict[int, int]) -> None:
    if sys.platform != "linux":
        return
    if mallopt := getattr(ctypes.CDLL(None), "mallopt", None):  # Not every C library has it.
        for parameter, value in settings.items():
            mallopt(parameter, value)
