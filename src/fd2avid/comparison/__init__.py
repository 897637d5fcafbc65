"""How two AVIDs differ. The steps are in `verbs/compare.py`, so start there.

reading.py      the two AVIDs, and their tables side by side
structure.py    their files, and what their index files say of tables and views
rows.py         the rows and cells of their tables
differences.py  what has been found, in a form that is safe to show
"""
