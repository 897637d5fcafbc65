"""Making TIFF files of PDF files, Word texts and pictures, for `pack`. Start in `tiff_maker.py`."""
