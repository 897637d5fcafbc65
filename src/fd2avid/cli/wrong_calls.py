"""What is wrong with a command line, in Danish. In English click says it itself."""

import click

from fd2avid.findings.printable import visible
from fd2avid.findings.wording import Wording


class WrongCall(click.UsageError):
    """A mistake that a command finds in its own arguments."""

    def __init__(self, reason: Wording) -> None:
        super().__init__(reason.en)
        self.reason = reason


def in_danish(error: click.UsageError) -> str:
    """What is wrong with the call, and where to find help, in Danish."""
    command = error.ctx.command_path if error.ctx else "fd2avid"
    return f"Fejl: {visible(_reason(error))}\nSe '{command} --help'."


def _reason(error: click.UsageError) -> str:
    if isinstance(error, WrongCall):
        return error.reason.da
    if isinstance(error, click.NoSuchOption):
        nearest = f" Mente du {' eller '.join(error.possibilities)}?" if error.possibilities else ""
        return f"Tilvalget {error.option_name} findes ikke.{nearest}"
    if isinstance(error, click.BadOptionUsage):
        return f"Tilvalget {error.option_name} mangler sin værdi eller kan ikke have nogen."
    if isinstance(error, click.BadParameter) and error.param and error.ctx:
        name = error.param.get_error_hint(error.ctx)
        choices = getattr(error.param.type, "choices", None)
        choose = f" Vælg mellem {', '.join(choices)}." if choices else ""
        if isinstance(error, click.MissingParameter):
            return f"{name} mangler.{choose}"
        return f"{name} kan ikke have den værdi.{choose}"
    if error.message.startswith("No such command"):
        return "Kommandoen findes ikke."
    if error.message.startswith("Got unexpected extra"):
        return "Der er for mange argumenter. Sæt anførselstegn om en sti med mellemrum."
    return error.format_message()
