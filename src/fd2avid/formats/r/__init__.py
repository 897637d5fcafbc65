"""R's .rds and .RData files, as `pack` reads them. They are only parsed, and nothing in them is ever run.

input_format.py ─► parser.py ─► values.py ─► data_frame.py ─► columns.py
"""
