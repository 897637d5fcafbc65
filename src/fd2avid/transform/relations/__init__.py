"""Metadata and column facts in; tables, names and keys out. No I/O."""
