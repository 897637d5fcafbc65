"""An FD package (Schedule 9): its folders, and the metadata file and the data file of each data set.

Start at `package.py`, which reads all but the records. `records/` reads those, and `writer.py` writes both files.
"""
