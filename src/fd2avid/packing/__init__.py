"""What `pack` knows: from a study file and the researcher's files to an FD. `verbs/pack.py` has the steps.

study/           the study file, as a `StudyFile`
data_sets.py     each source as a data set, by way of variable_types.py, records.py and metadata.py
documents.py     the context documents
indices.py       the two index files
staged_check.py  what `check` finds in the staged package, in the researcher's terms
draft.py         the text of `--draft`
"""
