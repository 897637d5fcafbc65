"""SAS's .sas7bdat and .xpt files, which are only read."""
