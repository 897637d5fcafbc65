"""`validate`: whether an AVID meets the order."""
