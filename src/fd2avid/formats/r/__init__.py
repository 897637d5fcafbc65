"""R's .rds and .RData files, as `pack` reads them. They are only parsed, and nothing in them is ever run.

Start in `input_format.py`. `parser.py` and `values.py` read a file, and `data_frame.py` and `columns.py` spell a frame.
"""
