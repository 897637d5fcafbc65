"""What a run has to say: the rules, the findings, the results and the errors.

rules/          the catalogue of all that can be wrong; its docstring says how to add a rule
finding.py      one rule, broken in one place
collector.py    `Findings`, which a run hands around and reports to
results.py      what the verbs return, and the differences between two AVIDs
errors.py       the two exceptions
wording.py      a text in English and in Danish
exit_status.py  what the command tells the shell
printable.py    someone else's text, made safe to show; cpr_numbers.py hides the CPR numbers in it
"""
