"""What the order demands of both FDs and AVIDs: characters, encodings, names, notations, index files and schemas.

There is no one place to start. `index_files.py` reads an index file, and `notations.py` gives a variable its type.
"""
