"""The plain values that all other folders share. Start at `data_set.py` for an FD, and `table.py` for an AVID."""
