"""An FD package (Schedule 9): its folders, and the metadata file and the data file of each data set."""
