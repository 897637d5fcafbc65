"""pyarrow has its own writer and reader of Parquet's footer."""

import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from fd2avid.formats.parquet.footer import add_metadata

COLUMNS = {f"v{number}": [number, None, -(2**60)] for number in range(20)} | {"å": ["ø", "", None]}


def write_with_polars(path):
    pl.DataFrame(COLUMNS).write_parquet(path, row_group_size=1)


def write_without_keys(path):
    pq.write_table(pa.table(COLUMNS), path, store_schema=False, write_page_index=True)


def write_with_many_keys(path):
    keys = {str(number): "x" for number in range(13)}  # With pyarrow's own, the most that a short list holds.
    pq.write_table(pa.table(COLUMNS, metadata=keys), path, sorting_columns=[pq.SortingColumn(0, descending=True)])


@pytest.mark.parametrize("write", [write_with_polars, write_without_keys, write_with_many_keys])
@pytest.mark.parametrize("value", ["", "x" * 127, "x" * 128, "æ" * 100_000], ids=len)
def test_a_key_is_added_and_nothing_else_changes(write, value, tmp_path):
    path = tmp_path / "T.parquet"
    write(path)
    before = pq.read_metadata(path)
    with path.open("r+b") as file:
        add_metadata(file, "nøgle", value)
    after = pq.read_metadata(path)
    assert after.metadata == (before.metadata or {}) | {"nøgle".encode(): value.encode()}
    assert after.to_dict() == before.to_dict() | {"serialized_size": after.serialized_size}
    assert pq.read_table(path).to_pydict() == COLUMNS
    assert pl.read_parquet(path).to_dict(as_series=False) == COLUMNS
