"""The archivist's decisions file: reading it, saying in an AVID what was decided, and drafting one.

    files.py       which file is a package's
    reading.py     that file as `Decisions`, by way of text.py, entries.py, values.py and archive_values.py
    mistakes.py    all that can be wrong with it; places.py says where, and suggestions.py what may be meant
    decisions.py   `Decisions`, which those who apply them ask
    contents.py    the data set and the variable that a finding or a decision is about
    acceptance.py  which decision accepts a warning
    wording.py     the Danish sentences that the AVID gets
    proposals.py   which decision could settle a finding, with archive_proposals.py and guesses.py
    draft.py       those proposals as a file, spelt by toml.py

A decision is applied where its subject is read, in `fd/` or `transform/values/`. `verbs/convert/decided/` reports it.
"""
