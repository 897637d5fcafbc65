"""The export `xlsx`. `export.py` lays out the workbook, and `sheet_writer.py` fits each value to a cell."""
