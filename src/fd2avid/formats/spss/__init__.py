"""SPSS's .sav, .zsav and .por files. All are read, and .sav is also written."""
