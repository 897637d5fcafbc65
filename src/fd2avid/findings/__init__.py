"""What a run has to say: the rules, the findings, the results and the errors."""
