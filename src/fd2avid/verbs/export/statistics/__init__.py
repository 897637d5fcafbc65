"""What the SPSS and Stata exports are made of: variables in memory, and files that pyreadstat writes."""
