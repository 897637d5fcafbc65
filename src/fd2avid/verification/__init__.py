"""`--verify`: a second reading of the source, held against the XML that was written. Start at `agreement.py`.

    csv_records ─► values ─► agreement with the table's file

The second reading uses the standard library alone. On purpose, it shares no code and no pattern with `fd/records` or
`transform/values`. From the first reading it takes only the metadata and a `FileLayout`.
"""
