"""Checking pages (5.E). Start in `tiff.py` or `jpeg_2000.py`."""
