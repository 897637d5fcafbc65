"""Pages: TIFF and JPEG 2000 (5.E)."""
