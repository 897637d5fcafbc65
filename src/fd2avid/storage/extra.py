"""The libraries of the extra `pack`. Each is asked for only when a file needs it."""

from importlib import import_module

from fd2avid.findings.errors import missing_extra


def require(library: str) -> None:
    """Raise `CannotRun`, with the command that installs it, unless the library can be imported."""
    try:
        import_module(library)
    except ModuleNotFoundError:
        raise missing_extra("pack", needed_by="pack") from None
