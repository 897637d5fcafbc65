"""Reading packages and delivering folders, whatever is in them."""
