"""One module for each value of `--to`. To add a format, add a module here, and change nothing else.

The module's name is the format's, and it must define `FORMAT`, an `ExportFormat`. `export_format.py` says what that
holds, and has an example. Code that is not a format of its own belongs beside this folder.
"""
