"""What `tableIndex.xml` and `researchIndex.xml` declare, before any table file is read."""
