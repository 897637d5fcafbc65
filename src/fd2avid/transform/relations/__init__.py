"""An FD's metadata and what its data showed go in; an AVID's tables, names and keys come out. No I/O.

In the order in which they are called:

    links        the references between data sets, by number
    columns      each variable's type and missing-value codes
    code_tables  a table for each code list, and the columns that get a foreign key to it
    codings      whether the data must be read again, with more codes
    references   which links the data bears out as foreign keys
    tables       the tables as `tableIndex.xml` describes them
"""
