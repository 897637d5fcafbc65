"""The data file of a data set (9.G), read as blocks of rows. Start at `records.py`."""
