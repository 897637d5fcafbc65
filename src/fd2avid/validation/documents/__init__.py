"""The folder `Documents` of an AVID, `docIndex.xml`, and the rows that point at documents. It starts in `documents`."""
