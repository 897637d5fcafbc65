"""From a `DataFile` to a data file and a metadata file. Start in `data_sets.py`."""
