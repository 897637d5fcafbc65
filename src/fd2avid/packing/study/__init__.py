"""The study file, in which the researcher names the files and says what they do not. Start in `reading.py`."""
