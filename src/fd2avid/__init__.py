"""Convert Danish research-data packages (FD) to archival versions (AVID), by Executive Order 128.

The public API is what `__all__` names. Each name is imported on first use, so that `--help` need not load polars.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from fd2avid.findings.errors import CannotRun
    from fd2avid.findings.finding import Finding
    from fd2avid.findings.results import BatchItem, BatchResult, Difference, Result
    from fd2avid.verbs.audit.audit import audit
    from fd2avid.verbs.batch.batch import batch
    from fd2avid.verbs.compare import compare
    from fd2avid.verbs.convert.check import check
    from fd2avid.verbs.convert.convert import convert
    from fd2avid.verbs.export import export
    from fd2avid.verbs.pack import pack
    from fd2avid.verbs.validate import validate

__version__ = "0.8.0"
"""Each release that can change a result needs a new one, since `batch` skips what the same version has converted."""

__all__ = [
    "BatchItem",
    "BatchResult",
    "CannotRun",
    "Difference",
    "Finding",
    "Result",
    "__version__",
    "audit",
    "batch",
    "check",
    "compare",
    "convert",
    "export",
    "pack",
    "validate",
]

_HOMES = {
    "BatchItem": "findings.results",
    "BatchResult": "findings.results",
    "CannotRun": "findings.errors",
    "Difference": "findings.results",
    "Finding": "findings.finding",
    "Result": "findings.results",
    "audit": "verbs.audit.audit",
    "batch": "verbs.batch.batch",
    "check": "verbs.convert.check",
    "compare": "verbs.compare",
    "convert": "verbs.convert.convert",
    "export": "verbs.export",
    "pack": "verbs.pack",
    "validate": "verbs.validate",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module 'fd2avid' has no attribute '{name}'")
        return getattr(import_module(f"fd2avid.{_HOMES[name]}"), name)

    def __dir__() -> list[str]:
        return __all__
