"""Files, folders and processes: all that a run asks of the operating system.

This knows nothing of what the order demands, nor of what a package holds. It does know findings, since it reports what
is unsafe or damaged in a folder or a zip file, and it knows how `fileIndex.xml` spells an MD5.

source.py, zipped.py  a package that is read: a folder, or a zip file
sink.py               the files that are written, with their MD5s
delivery.py           moving what was written into place, so that a crash loses nothing
folder_search.py      searching an inbox or a store, past bins and snapshots
executors.py          the workers that take one package each, here or on a cluster
child_process.py      the one way to run a child process, whose program is `child_program.py`
interrupts.py         Ctrl-C, where it must wait and where a library would drop it
requirements.py       whether a library is installed, and has the memory that it needs
system.py             the calls that differ between operating systems
"""
