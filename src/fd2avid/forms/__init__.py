"""TOML that a person has typed, with its lines and its mistakes. Decisions files and study files are read with it.

Start at `toml.py`, which parses a file. `values.py` checks each value, and `places.py` says where a mistake stands.
"""
