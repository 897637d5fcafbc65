"""The verdict of a comparison, as sentences: first whether the data is the same, and then what else differs.

All 1,240 cells in 7 tables are the same. The declarations differ in 5 places.
"""

from collections import Counter
from collections.abc import Iterator, Sequence

from fd2avid.findings import rules
from fd2avid.findings.results import PARTS_OF_THE_DATA, BatchResult, Difference, Result
from fd2avid.findings.wording import Wording
from fd2avid.report.words import Words

# No verb here depends on a number, so that only the nouns need a singular and a plural.
_ALL_SAME = Wording("All {cells} in {tables} are the same", "Alle {cells} i {tables} er ens")
_FEW_SAME = Wording("The data is the same: {cells} in {tables}", "Data er ens: {cells} i {tables}")
_DIFFERS = Wording("The data differs in {tables}: {amounts}", "Data er forskellige i {tables}: {amounts}")
_INCOMPLETE = Wording("Not all of the data could be compared", "Ikke alle data kunne sammenlignes")
_NOT_COMPARED = Wording("The data could not be compared", "Data kunne ikke sammenlignes")
_SAME_IN_PACKAGES = Wording(
    "The data is the same in {packages}: {cells} in {tables}", "Data er ens i {packages}: {cells} i {tables}"
)
_DIFFERS_IN_PACKAGES = Wording(
    "The data differs in {packages}: {amounts}", "Data er forskellige i {packages}: {amounts}"
)
_INCOMPLETE_IN_PACKAGES = Wording(
    "For {packages}, some or all of the data was not compared",
    "For {packages} er data helt eller delvis ikke sammenlignet",
)
_NOT_MADE = Wording("{avids} came from no package", "{avids} blev ikke dannet")
_SOME_OF = Wording("{some} of {all}", "{some} af {all}")
_CHANGED = Wording("{amount} changed", "{amount} ændret")
_MISSING = Wording("{amount} missing", "{amount} mangler")
_ADDED = Wording("{amount} added", "{amount} tilføjet")
_ROW_ORDER = Wording("The rows are in another order in {tables}", "Rækkefølgen af rækker er en anden i {tables}")
_DECLARATIONS = Wording("The declarations differ in {places}", "Tabellernes metadata afviger {places}")
_FILES = Wording(
    "Outside the tables, there are differences in {files}", "Uden for tabellerne er der forskelle i {files}"
)

_KINDS_OF_MISSING = (rules.ONLY_IN_EXPECTED.name, rules.ROW_ONLY_IN_EXPECTED.name)


def sentences_on_comparison(result: Result | BatchResult, words: Words) -> list[str]:
    """The sentences, without full stops. There are none if nothing was compared, or only bytes were."""
    if isinstance(result, BatchResult):
        sentences = list(_on_batch(result, words)) if result.expected else []
    elif result.comparison and not result.comparison.is_exact:
        sentences = [*_on_data(result, words), *_on_the_rest([result], words)]
    else:
        sentences = []
    return [sentence.text(words.language) for sentence in sentences]


def _on_data(result: Result, words: Words) -> Iterator[Wording]:
    assert result.comparison
    if result.same_data:
        wording = _ALL_SAME if result.comparison.cells > 1 else _FEW_SAME
        yield wording.filled(**_extent([result], words))
    elif result.same_data is False:
        tables = {difference.table for difference in _differences([result], *PARTS_OF_THE_DATA)}
        yield _DIFFERS.filled(tables=words.counted(len(tables), "table"), amounts=_amounts([result], words))
    if not result.comparison.is_complete:
        yield _INCOMPLETE if result.comparison.tables or result.same_data is False else _NOT_COMPARED


def _on_batch(batch: BatchResult, words: Words) -> Iterator[Wording]:
    """The sentences on a batch. That some data is the same comes after all that speaks against the whole."""
    results = [package.result for package in batch.packages]
    differing = [result for result in results if result.same_data is False]
    incomplete = [result for result in results if not (result.comparison and result.comparison.is_complete)]
    same = [result for result in results if result.same_data]
    not_made = sum(finding.rule == rules.EXPECTED_AVID_NOT_MADE.name for finding in batch.findings)

    def share(some: list[Result]) -> Wording:
        return _some_of(len(some), len(results), "package", words)

    if differing:
        yield _DIFFERS_IN_PACKAGES.filled(packages=share(differing), amounts=_amounts(differing, words))
    if incomplete:
        yield _INCOMPLETE_IN_PACKAGES.filled(packages=share(incomplete))
    if not_made:
        yield _NOT_MADE.filled(avids=words.counted(not_made, "expected AVID"))
    if same:
        yield _SAME_IN_PACKAGES.filled(packages=share(same), **_extent(same, words))
    yield from _on_the_rest(results, words)


def _on_the_rest(results: Sequence[Result], words: Words) -> Iterator[Wording]:
    """The sentences on the differences that are not in the data."""
    if tables := len(_differences(results, "row order")):
        yield _ROW_ORDER.filled(tables=words.counted(tables, "table"))
    if places := len(_differences(results, "declaration")):
        yield _DECLARATIONS.filled(places=words.counted(places, "place"))
    if files := sum(len({difference.file for difference in _differences([result], "file")}) for result in results):
        yield _FILES.filled(files=words.counted(files, "file"))


def _extent(results: Sequence[Result], words: Words) -> dict[str, str]:
    """What fills the blanks `cells` and `tables`."""
    tables = sum(result.comparison.tables for result in results if result.comparison)
    return {"cells": words.counted(_cells_compared(results), "cell"), "tables": words.counted(tables, "table")}


def _amounts(results: Sequence[Result], words: Words) -> str:
    """How much of the data differs, as in `3 of 1,240 cells changed, 2 rows missing, 1 column added`."""
    amounts = []
    if changed := sum(difference.count for difference in _differences(results, "cell")):
        amounts.append(_CHANGED.filled(amount=_some_of(changed, _cells_compared(results), "cell", words)))
    for part in ("row", "column", "table"):
        counts: Counter[Wording] = Counter()
        for difference in _differences(results, part):
            counts[_MISSING if difference.kind in _KINDS_OF_MISSING else _ADDED] += difference.count
        amounts += [how.filled(amount=words.counted(counts[how], part)) for how in (_MISSING, _ADDED) if counts[how]]
    return ", ".join(amount.text(words.language) for amount in amounts)


def _some_of(some: int, total: int, noun: str, words: Words) -> Wording:
    return _SOME_OF.filled(some=words.number(some), all=words.counted(total, noun))


def _cells_compared(results: Sequence[Result]) -> int:
    return sum(result.comparison.cells for result in results if result.comparison)


def _differences(results: Sequence[Result], *parts: str) -> list[Difference]:
    return [difference for result in results for difference in result.differences or () if difference.part in parts]
