"""Handing out a part of an AVID. The part is made once, and every format then takes it for the whole.

choice.py    which columns go out, by their names and by what they hold
contents.py  the tables, codes and rows that are left when the other columns are gone
"""
