"""What SPSS, Stata and SAS have in common: pyreadstat reads their files, and writes those of the first two.

For reading, start in `input_format.py` and go on to `statistics_file.py`. The files named `export…` are for writing.
"""
