"""Documents, which an FD and an AVID hold alike.

folders.py   the folders of the context documents, against their index (4.E). Start here.
formats.py   whether one file is what its extension says, and is whole: by `images/` (5.E) or `recordings/` (5.F)
damage.py    what those readers share
making/      TIFF files made of PDF files and pictures
"""
