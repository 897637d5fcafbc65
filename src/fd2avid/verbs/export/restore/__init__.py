"""Getting back from an AVID's tables to the data sets of an FD: the reverse of `transform/relations`."""
