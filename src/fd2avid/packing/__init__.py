"""What `pack` knows: from a study file and the researcher's files to an FD. `verbs/pack.py` has the steps.

study/           the study file, as a `StudyFile`
data_sets.py     each source as a data set, by way of variable_types.py, codes.py, records.py and metadata.py
dictionaries/    descriptions and codes from a table, with a file for each kind
asta.py          what the archive's test program refuses
documents.py     the context documents
indices.py       the two index files: the caseworker's own, or written from the answers
staged_check.py  what `check` finds in the staged package, in the researcher's terms
accepted.py      which warnings `accept` makes notes of
draft.py         the text of `--draft`
"""
