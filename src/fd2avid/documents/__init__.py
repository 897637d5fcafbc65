"""The context documents, which an FD and an AVID hold alike: their folders (4.E) and their formats (5.E, 5.F)."""
