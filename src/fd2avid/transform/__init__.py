"""An FD's meaning in, an AVID's out. Nothing here reads or writes a file."""
