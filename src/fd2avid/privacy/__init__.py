"""Danish civil registration numbers (CPR). Access to an AVID depends on whether it has them (Figure 6.1, `cprNum`).

samples.py      a few hundred of each column's long numbers, taken block by block
recognition.py  whether such a sample is of CPR numbers, or of other numbers that happen to fit, and the warning
hiding.py       keeping the numbers out of a result

How one is written is in `findings/cpr_numbers.py`.
"""
