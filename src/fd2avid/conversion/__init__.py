"""From an FD package to an AVID. `check` is the same with nothing written."""
