"""Limits that keep memory bounded. docs/limits.md states them."""

RECORD_BYTES = 80 * 10**6
"""The longest record of a data file. A quote that never closes ends here."""
VARIABLES = 100_000
"""The most variables in one data set."""
METADATA_BYTES = 256 * 2**20
"""The most that is read into memory whole, as a metadata file and most index files are."""
INDEX_ENTRY_BYTES = 16 * 10**6
"""The longest entry of `fileIndex.xml` or `docIndex.xml`. Those two are read in pieces, and may have any size."""
MOST_REFUSED_VALUES = 20
"""The most different refused values of a variable that a draft names. One more is kept, to show that there are more."""
DECISIONS_BYTES = 16 * 2**20
"""The longest decisions file."""
PAGE_PIXELS = 150 * 10**6
"""The largest page of a document that is decoded. A larger one is checked by its tags alone."""
PICTURE_PIXELS = 500 * 10**6
"""The largest picture that `pack` makes a page of. A larger one in colour might not fit in a TIFF file."""
GML_BYTES = 2**30
"""The largest GML file (5.G.3). The order says 1 GB, and this is the kinder reading."""
COLUMNS_IN_A_SCHEMA = 6_000
"""The most columns of a schema that is compiled. libxml2's memory grows by their square: 330 MB for 5,000."""
FAULTS_OF_A_RULE = 10_000
"""How many of an AVID's files or documents are named under one error or warning. The rest are counted."""
NOTES_OF_A_RULE = 100
"""How many of an AVID's files or documents are named under one note."""
FOLDER_DEPTH = 16
"""How deep the folders of a package may be nested."""
ZIP_ENTRIES = 1_000_000
"""The most files and folders in a zip file."""
ZIP_FREE_BYTES = 256 * 2**20
"""How much any zip file may unpack to, however small it is."""
ZIP_RATIO = 200
"""How many times its own size a zip file may unpack to, beyond `ZIP_FREE_BYTES`."""
