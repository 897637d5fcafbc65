"""The files of SPSS, Stata and SAS, read by pyreadstat. Start in `statistics_file.py`."""
