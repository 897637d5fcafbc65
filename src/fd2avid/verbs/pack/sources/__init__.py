"""The researcher's data files. `opening.py` gives each as a `DataFile`, whose values come as exact text.

statistics/   SPSS, Stata and SAS
grids/        CSV files and sheets
"""
