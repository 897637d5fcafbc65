"""Parents followed all at once, against following them one at a time."""

import random

import polars as pl
import pytest

from fd2avid.validation.documents import DocumentHierarchy


def ancestors(document, parents):
    met = []
    while parents[document] in parents and parents[document] not in met:
        document = parents[document]
        met.append(document)
    return met


@pytest.mark.parametrize("seed", range(60))
def test_cycles_and_descendants_are_those_of_a_plain_walk(seed):
    rng = random.Random(seed)
    ids = sorted(rng.sample(range(1, 40), rng.randint(0, 20)))
    parents = {document: rng.choice([None, 99, *ids, *ids]) for document in ids}
    if seed % 3 == 0:  # One long chain, or one long cycle
        parents = dict(zip(ids, [*ids[1:], rng.choice([None, *ids[:1]])], strict=False))
    chosen = {document for document in ids if rng.random() < 0.15}

    hierarchy = DocumentHierarchy(pl.Series(ids, dtype=pl.Int64), pl.Series(list(parents.values()), dtype=pl.Int64))
    assert [ids[place] for place in hierarchy.on_a_cycle()] == [d for d in ids if d in ancestors(d, parents)]
    is_chosen = pl.Series([document in chosen for document in ids], dtype=pl.Boolean)
    expected = [not chosen.isdisjoint([document, *ancestors(document, parents)]) for document in ids]
    assert hierarchy.with_descendants(is_chosen).to_list() == expected
