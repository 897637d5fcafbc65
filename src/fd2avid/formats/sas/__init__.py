"""SAS's .sas7bdat and .xpt files, which are only read. Start in `input_format.py`."""
