"""What people type: the commands, their options and their exit status. It only parses and prints.

`fd2avid convert FD.18999 --json` goes this way:

    program.run         sets up the process, and hands the command line to click
    commands.convert    click calls it with the options that its decorators declare; options.py has the shared ones
    output.run_verb     calls `fd2avid.convert`, prints the result, writes any report, and gives the exit status
    program.run         exits with that status
"""

from fd2avid.cli.program import run as run
