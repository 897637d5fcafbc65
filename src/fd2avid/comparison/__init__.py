"""`compare`: how two AVIDs differ."""
