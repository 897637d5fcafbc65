"""What the order demands of both kinds of package: characters, names, notations, index files and documents."""
