"""The codebook as one self-contained page. `verbs/export/codebook/` counts the data, and decides what may be shown.

book.py       all that the page says, as plain values
page.py       the page; page.html is its outline, variable.html one variable, and style.css adds to the report's styles
histogram.py  where to draw a histogram's bars and labels
words.py      figures in Danish or English; phrases.py holds the words in both languages
"""
