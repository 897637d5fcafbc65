"""Limits that keep memory bounded. docs/limits.md states them."""

RECORD_BYTES = 80 * 10**6
VARIABLES = 100_000
METADATA_BYTES = 256 * 2**20
"""For a metadata file or an index file."""
PAGE_PIXELS = 150 * 10**6
"""A larger page is checked by its tags, but not decoded."""
FOLDER_DEPTH = 16
ZIP_ENTRIES = 1_000_000
ZIP_FREE_BYTES = 256 * 2**20
"""A zip file may always unpack to this much, and beyond it to `ZIP_RATIO` times its own size."""
ZIP_RATIO = 200
