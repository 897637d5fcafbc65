"""`batch`: every package in an inbox that needs converting. Start in `batch.py`."""
