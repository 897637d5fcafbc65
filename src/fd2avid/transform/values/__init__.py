"""The canonical text of each value, and what is wrong with it. No floats, time zones or locales."""
