"""Schedule 9: folders, the metadata grammar, notations and records."""
