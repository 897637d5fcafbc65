"""Tools for working on many cells at once. They know nothing of archives. Start at `Block`, in `block.py`."""
