"""`audit`: whether the AVIDs in a store are as they were stored. Start in `audit.py`."""
