"""The seven standard schemas (4.F): the official set, or our stand-ins."""
