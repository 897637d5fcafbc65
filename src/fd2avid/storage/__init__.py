"""Reading packages and delivering folders, whatever is in them.

source, zipped  a package that is read: a folder, or a zip file
sink            the files that are written, with their MD5s
delivery        moving what was written into place, so that a crash loses nothing
system          the calls that differ between operating systems
"""
