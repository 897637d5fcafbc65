"""Ctrl-C where it must not strike at once, and where a library would drop it.

Python raises `KeyboardInterrupt` in whatever Python code runs next. If that is a callback from C, such as the reading
of a file for libtiff, the exception is printed and dropped, and the library goes on as if one read had failed.
"""

import copy
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import FrameType
from typing import Any

STOPPING_SIGNALS = tuple(
    getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK") if hasattr(signal, name)
)
"""Ctrl-C, `kill`, a terminal that is closed, and Windows' Ctrl-Break."""

_Handler = Callable[[int, FrameType | None], Any]
_raised_while_watched: list[BaseException] = []
"""Copies of the interrupts, with no traceback, which would keep unfinished a `with` whose exit was interrupted."""


@contextmanager
def interrupts_held() -> Iterator[None]:
    """Let a signal that comes during the block take effect when the block ends."""
    held: list[int] = []
    try:
        with _handlers_replaced(lambda _handler, number, _frame: held.append(number)):
            yield
    finally:
        if held:
            signal.raise_signal(held[0])


@contextmanager
def cleared_up_by(clear_up: Callable[[], None]) -> Iterator[None]:
    """Call `clear_up` as `finally` would, but let no interrupt cut it short or strike just before it.

    `clear_up` may be called a second time, and must then do no harm.
    """
    try:
        yield
        with interrupts_held():
            clear_up()
    except BaseException:
        with interrupts_held():
            clear_up()
        raise


@contextmanager
def interrupts_watched() -> Iterator[None]:
    """See that an interrupt ends the block, also if a library dropped it or made another error of it.

    One that came before the block is left to an outer watch, since the block may be clearing up after it.
    """
    if not _runs_handlers():
        yield
        return
    earlier_hook = sys.unraisablehook
    earlier_count = len(_raised_while_watched)

    def print_unless_watched(unraisable: "sys.UnraisableHookArgs") -> None:
        if unraisable.exc_type not in map(type, _raised_while_watched):
            earlier_hook(unraisable)

    try:
        sys.unraisablehook = print_unless_watched
        with _handlers_replaced(_call_and_note):
            yield
    finally:
        sys.unraisablehook = earlier_hook
        raised_in_the_block = _raised_while_watched[earlier_count:]
        del _raised_while_watched[earlier_count:]
        is_stopping_anyway = isinstance(sys.exception(), KeyboardInterrupt | GeneratorExit)
        if raised_in_the_block and not is_stopping_anyway:
            raise raised_in_the_block[0]


def raise_dropped_interrupt() -> None:
    """Raise what a signal has raised already in this `interrupts_watched`. Call it before anything is handed over."""
    if _raised_while_watched and _runs_handlers():
        interrupt = _raised_while_watched[0]
        _raised_while_watched.clear()
        raise interrupt


def _call_and_note(handler: _Handler, number: int, frame: FrameType | None) -> None:
    try:
        handler(number, frame)
    except BaseException as interrupt:
        _raised_while_watched.append(copy.copy(interrupt))
        raise


@contextmanager
def _handlers_replaced(replacement: Callable[[_Handler, int, FrameType | None], None]) -> Iterator[None]:
    """Give each stopping signal that Python handles to `replacement`, along with its usual handler."""
    numbers = STOPPING_SIGNALS if _runs_handlers() else ()
    handlers = {number: handler for number in numbers if callable(handler := signal.getsignal(number))}
    try:
        for number in handlers:
            signal.signal(number, lambda received, frame: replacement(handlers[received], received, frame))
        yield
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)


def _runs_handlers() -> bool:
    return threading.current_thread() is threading.main_thread()
