"""The table files: their cells and keys, held against what is declared of them. It starts in `data`."""
