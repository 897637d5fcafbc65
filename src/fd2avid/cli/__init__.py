"""What people type: the commands, their options and their exit status."""

from fd2avid.cli.program import run as run
