"""The metadata file of a data set (9.I), read into a `DataSet`. Start at `metadata.py`."""
