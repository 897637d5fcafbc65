"""Which of the known names may have been meant by one that is not known."""

from collections import Counter
from collections.abc import Iterable
from difflib import get_close_matches
from functools import cached_property
from itertools import chain, islice

from fd2avid.order import sql

_MOST_COMPARED = 5
_FEW_NAMES = 40
_MOST_COUNTED = 2_000
_LETTERS_AT_EACH_END = 40


class Suggestions:
    """The known names, to be asked for the nearest. Make it once: each answer then takes a bounded time.

    difflib is slow, so of many names it gets only those that share most trigrams, or runs of three letters, with the
    unknown name. `runde1_spm_7` finds `runde2_spm_7` by `_7 ` and `m_7`, which few other names have.
    """

    def __init__(self, names: Iterable[str]) -> None:
        self._names = list(names)

    def nearest(self, name: str, minimum_likeness: float = 0.0) -> str | None:
        """The known name that is most like `name`, ignoring case. Likeness goes from 0 to 1."""
        spelling = _spelling(name)
        matches = get_close_matches(spelling, self._candidates(spelling), n=1, cutoff=minimum_likeness)
        return self._name_by_spelling[matches[0]] if matches else None

    def _candidates(self, spelling: str) -> list[str]:
        if len(self._names) <= _FEW_NAMES:
            return list(self._name_by_spelling)
        groups = [self._spellings_by_trigram.get(trigram, []) for trigram in _trigrams(spelling)]
        rarest_first = sorted(groups, key=len)
        shared = Counter(islice(chain.from_iterable(rarest_first), _MOST_COUNTED))
        most_alike = [candidate for candidate, _ in shared.most_common(_MOST_COMPARED)]
        return most_alike or list(islice(self._name_by_spelling, _MOST_COMPARED))

    @cached_property
    def _name_by_spelling(self) -> dict[str, str]:
        return {_spelling(name): name for name in self._names}

    @cached_property
    def _spellings_by_trigram(self) -> dict[str, list[str]]:
        """The spellings with each trigram. The shortest come first, since they win among those that share as many."""
        spellings: dict[str, list[str]] = {}
        for spelling in sorted(self._name_by_spelling, key=len):
            for trigram in _trigrams(spelling):
                spellings.setdefault(trigram, []).append(spelling)
        return spellings


def _spelling(name: str) -> str:
    """The name as it is compared: folded and, if it is long, without its middle."""
    folded = sql.folded(name)
    if len(folded) <= 2 * _LETTERS_AT_EACH_END:
        return folded
    return folded[:_LETTERS_AT_EACH_END] + folded[-_LETTERS_AT_EACH_END:]


def _trigrams(spelling: str) -> list[str]:
    """Each run of three letters, once. Spaces stand before and after the name, so that its ends count most."""
    padded = f"  {spelling}  "
    return list(dict.fromkeys(padded[start : start + 3] for start in range(len(padded) - 2)))
