"""Convert Danish research-data packages (FD) to archival versions (AVID), by Executive Order 128.

The public API is what `__all__` names. Each name is imported on first use, so that `--help` need not load polars.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from fd2avid.version import VERSION as __version__

if TYPE_CHECKING:
    from fd2avid.batches import batch
    from fd2avid.comparison import compare
    from fd2avid.conversion.pipeline import check, convert
    from fd2avid.errors import CannotRun
    from fd2avid.exports import export
    from fd2avid.findings import Finding
    from fd2avid.results import BatchItem, BatchResult, Difference, Result
    from fd2avid.validation import validate

__all__ = [
    "BatchItem",
    "BatchResult",
    "CannotRun",
    "Difference",
    "Finding",
    "Result",
    "__version__",
    "batch",
    "check",
    "compare",
    "convert",
    "export",
    "validate",
]

_HOMES = {
    "batch": "batches",
    "CannotRun": "errors",
    "check": "conversion.pipeline",
    "compare": "comparison",
    "convert": "conversion.pipeline",
    "export": "exports",
    "Finding": "findings",
    "validate": "validation",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module 'fd2avid' has no attribute '{name}'")
        return getattr(import_module(f"fd2avid.{_HOMES.get(name, 'results')}"), name)

    def __dir__() -> list[str]:
        return __all__
