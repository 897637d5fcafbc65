"""Stata's .dta files. `input_format.py` reads them, and `export.py` writes them."""
