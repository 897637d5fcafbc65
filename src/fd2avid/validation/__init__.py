"""The checks of an AVID, which `verbs/validate.py` calls in turn. Start there.

the media and their folders   folders, schemas
the index files               indices, archive_index, file_index, table_index, views
the documents                 documents, which uses document_files, and document_links
the tables                    tables, which uses table_file, table_schema, row_checks, key_checks and small_tables

`fixity` is all that `audit` checks of an AVID's files. It uses `file_index`.
"""
