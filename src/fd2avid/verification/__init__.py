"""`--verify`: a second reading of the source, held against the XML that was written. It starts in `verify`.

    stretches ─► records ─► columns ─► values ─► agreement with the table's file

The second reading uses the standard library alone, and shares no code with the reader of records in `fd`, or with
`transform/values`. From the first it takes only the metadata, the encoding, the separator and the header's line.
"""
