"""Reading the AVID that is exported. A format starts from `contents.AvidContents`."""
