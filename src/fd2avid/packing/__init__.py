"""`pack`: an FD package from the researcher's own files. Start in `pack.py`.

study/            the study file, as a `StudyFile`
sources/          each format of data, as variables and chunks of text
data_sets/        those chunks as a data file and a metadata file
documents/        PDF files and pictures as TIFF
indices.py        the two index files
staged_check.py   `check` on the staged package, told in the researcher's terms with the words of advice.py
draft.py          `--draft`, with the words of questions.py
"""
