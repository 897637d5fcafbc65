"""`export`: an AVID's data in another format."""
