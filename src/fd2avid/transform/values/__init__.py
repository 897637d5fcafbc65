"""Reading each cell as a value of its variable's type, and writing it the one way that an AVID has."""
