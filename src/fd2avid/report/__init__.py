"""Results for people: as terminal text and as an HTML page, in Danish or English."""
