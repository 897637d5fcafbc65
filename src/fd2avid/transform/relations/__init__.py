"""Planning an AVID's tables, names and keys, from an FD's metadata and what its data showed.

In the order in which they are called:

    references   `read_links`: the references between data sets, by number
    columns      each variable's type and missing-value codes
    code_tables  a table for each code list, its foreign keys, and whether the data must be read again with more codes
    main_table   all that is then known of one data set
    references   `judge_links`: which links the data bears out as foreign keys
    tables       the tables as `tableIndex.xml` describes them
"""
