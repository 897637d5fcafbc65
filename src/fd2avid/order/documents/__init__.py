"""What FD and AVID share: the depositor's two index files, and the context documents (4.E, 5.E, 5.F, 6.A)."""
