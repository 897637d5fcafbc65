"""Schedules 1 to 8: writing an AVID, and reading one.

To read, start at `Avid` in `package.py`, and go on to `index_reader.py` and `table_reader.py`, or to `contents.py`,
which joins them. `index_writer.py` and `table_writer.py` write the XML.
"""
