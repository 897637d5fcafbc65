"""Tools for working on many cells at once. They know nothing of archives."""
