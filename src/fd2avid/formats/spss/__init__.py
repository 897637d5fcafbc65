"""SPSS's files. `input_format.py` reads .sav, .zsav and .por, and `export.py` writes .sav."""
