"""What the command tells the shell. Of two statuses the higher is the worse, and a batch has its worst."""

FINE = 0
"""The run found no error, though there may be warnings."""
AT_FAULT = 1
"""The package has an error, or the two AVIDs differ."""
CANNOT_RUN = 2
"""The call is wrong, a path is missing, the output exists, or the system failed."""
INTERRUPTED = 130
"""The run was stopped by Ctrl-C or SIGTERM."""
