"""Other programs' files: those that `pack` reads, and those that `export` writes.

For `pack`, start in `input_formats.py`, which lists the formats, and `data_file.py`, which says what each must have.
For `export`, start in `export_format.py`.
"""
