"""One module for each value of `--to`."""
