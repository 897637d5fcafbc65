"""Results for people: as terminal text and as an HTML page, in Danish or English.

causes.py     a result's findings by their rules, which is how both show them
terminal.py   a result as lines of text
html.py       a result as a page; page.html is its outline, parts/ its parts, and diagram.py lays out its picture
depositor.py  the page that an archivist sends on to the depositor; depositor_advice.py has what it says of each rule
codebook.py   the page that `export --to codebook` writes
words.py      the verdict, the tally and the numbers that all have, and their phrases in both languages
comparison.py the verdict of a comparison: whether the data is the same, and what else differs
reference.py  the catalogue of rules, for `fd2avid rules` and docs/rules.md
"""
