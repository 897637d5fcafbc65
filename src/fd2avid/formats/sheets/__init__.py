"""CSV files and sheets: rows of cells, with a header somewhere near the top. Start in `grid.py`."""
