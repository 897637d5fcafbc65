"""Other programs' files: those that `pack` reads, and those that `export` writes."""
