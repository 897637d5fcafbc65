"""Reading each cell as a value of its variable's type, and writing it the one way that an AVID has.

normaliser                      takes a block through all the steps. Start here.
forms                           what a form is, and how cells are sorted by theirs
forms_by_kind, numbers, times   the forms of each type, with those that a decision adds
codes                           code lists and user codes, read as their variable's values are
observations                    what was seen on the way, summed up as findings and `ColumnFacts`
decimal_marks, lost_digits      the checks that can be judged only once the whole file is read
"""
