"""Speed and memory, as ratios within one run: `tox -e bench`. It prints the tables of docs/performance.md.

__main__.py  the list of sections, each of which prints one table and has a module of its own
packages.py  the large packages that are measured, with values from variables.py
measure.py   timing a process, and printing the figures
baseline.py  the plain converter that fd2avid is held against
"""
