"""The export `codebook`: what it says of each variable. Start in `export.py`. `report/codebook.py` makes the page.

counting.py    one pass over a table's cells
figures.py     the exact extremes, means and histograms of that pass
disclosure.py  what may be shown of all that
"""
