"""What the codebook says of each variable. `report/codebook/` makes the page of it.

plan.py        what each column is: its kind, its codes, and whether it is a key
counting.py    one pass over a table: sorting.py sorts its cells, and numbers.py and moments.py sum them up
figures.py     a mean and a histogram, from what numbers.py has kept
disclosure.py  what may be shown of all that, with code_rows.py for the codes
"""
