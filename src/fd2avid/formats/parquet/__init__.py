"""The export `parquet`. Start in `export.py`. `column_types.py` chooses types, and `footer.py` adds metadata."""
