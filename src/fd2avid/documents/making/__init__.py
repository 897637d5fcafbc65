"""Making TIFF files of PDF files and pictures, for `pack`. Start in `tiff_maker.py`."""
