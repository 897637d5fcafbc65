"""TOML that a person has typed, with its lines and its mistakes. Decisions files and study files are read with it."""
