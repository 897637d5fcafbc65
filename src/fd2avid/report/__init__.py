"""Results for people: as terminal text and as an HTML page, in Danish or English.

causes.py     a result's findings by their rules, which is how both show them; batch_causes.py does so across a batch
terminal.py   a result as lines of text, made of terminal_findings.py, terminal_summary.py and terminal_tables.py
html.py       a result as a page; page.html is its outline, parts/ its parts, and diagram.py lays out its picture
codebook/     the page that `export --to codebook` writes
words.py      the verdict, the tally and the numbers that all have; phrases.py holds the words in both languages
reference.py  the catalogue of rules, for `fd2avid rules` and docs/rules.md
"""
