"""Turning an FD's values and relations into an AVID's. Nothing here reads or writes a file.

`values/` normalises the cells, `relations/` plans the tables, and `facts.py` has what the first hands to the second.
"""
