"""What the pages show of data files, documents and AVIDs. Nothing here writes in the folder, or knows of Flask."""
