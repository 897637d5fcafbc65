"""From PDF files, pictures and recordings to context documents. Start in `documents.py`."""
