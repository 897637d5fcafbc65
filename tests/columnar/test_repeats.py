import polars as pl

from fd2avid.columnar.series import SAMPLE, distinct, is_repetitive


def test_a_few_answers_are_repetitive_but_not_the_keys_that_follow_them():
    answers, keys = ["1", "2", "9"] * SAMPLE, [str(number) for number in range(5 * SAMPLE)]
    assert is_repetitive(pl.Series(answers))
    assert not is_repetitive(pl.Series(answers + keys))


def test_distinct_texts_give_the_cells_back():
    cells = ["a", "A", "a ", "\x00", "^a.*$", "æ" * 40, "a", "æ" * 40]
    texts, numbers = distinct(pl.Series(cells))
    assert (len(texts), texts[numbers].to_list()) == (6, cells)
