"""Limits that keep memory bounded. docs/limits.md states them."""

RECORD_BYTES = 80 * 10**6
"""The longest record of a data file. A quote that never closes ends here."""
VARIABLES = 100_000
"""The most variables in one data set."""
METADATA_BYTES = 256 * 2**20
"""The most that is read into memory whole, as a metadata file or an index file is."""
PAGE_PIXELS = 150 * 10**6
"""A larger page of a context document is checked by its tags, but not decoded."""
FOLDER_DEPTH = 16
"""How deep the folders of a package may be nested."""
ZIP_ENTRIES = 1_000_000
"""The most files and folders in a zip file."""
ZIP_FREE_BYTES = 256 * 2**20
"""Any zip file may unpack to this much, however small it is."""
ZIP_RATIO = 200
"""Beyond `ZIP_FREE_BYTES`, a zip file may unpack to this many times its own size."""
