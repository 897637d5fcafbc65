"""Stata's .dta files, read and written."""
