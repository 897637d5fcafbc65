"""The dictionaries that explain a data set's variables and codes. Start in `dictionary.py`.

dictionary.py    knows a dictionary by its content, and gathers what it says of each variable
table.py         the rows under a dictionary's header, and the `Statement` that each kind makes of them
plain_table.py, redcap.py and surveyxact.py    the three kinds
rich_text.py     the text of a label that is written in HTML
"""
