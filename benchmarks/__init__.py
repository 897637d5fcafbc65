"""Speed and memory, as ratios within one run: `tox -e bench`. It prints the tables of docs/performance.md.

__main__.py  the list of sections
sections/    a function for each table
packages.py  the large packages that they convert, with values from variables.py
measure.py   timing a process
tables.py    printing
baseline.py  the plain converter that fd2avid is held against
"""
