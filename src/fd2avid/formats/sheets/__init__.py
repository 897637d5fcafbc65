"""CSV files and Excel's sheets, which `pack` reads. Start in `csv_file.py` or `sheet.py`: each makes a `Grid`."""
