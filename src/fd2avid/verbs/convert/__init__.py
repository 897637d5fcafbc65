"""`convert` and `check`: from an FD package to an AVID, or just to the findings. Start at `convert.py`."""
