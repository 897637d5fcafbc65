"""Finding the line of a key."""

import tomllib

import pytest

from fd2avid.forms.places import Place

TEXT = """\
# name = "in a comment"
purpose = \'\'\'
name = "in a text of several lines"
\'\'\'
content = \"\"\"A \\\" and
name = 1\"\"\"
title = "{ name = 1 } # \\" "
[[ data_set ]]
name = "T"
key = [
  "alder",
]
descriptions = { "nr #1" = "Om den", 'a, b' = "Om den", alder = "Om den" }
notations.Sepal.Length = "string"
[[data_set]]
name = "U"
[data_set."descriptions"]
Petal . Width = "Om den"
"""


@pytest.mark.parametrize(
    ("key", "line"),
    [
        *{"purpose": 2, "title": 7, "data_set": 8, "name": 9, "nr #1": 13, "a, b": 13, "alder": 13}.items(),
        *{"notations": 14, "Sepal.Length": 14, "Petal.Width": 18, "string": None}.items(),
    ],
)
def test_a_key_is_found_only_where_toml_has_it_as_a_key(key, line):
    assert tomllib.loads(TEXT)
    assert Place.whole("study.toml", TEXT).at(key).start == line


def test_a_key_is_sought_within_its_table():
    first, second = Place.whole("study.toml", TEXT).tables("data_set", 2)
    assert [second.at(key).start for key in ("name", "descriptions", "alder")] == [16, 17, 15]
    assert first.at("Petal.Width") == first._replace(keys=("data_set", 0, "Petal.Width"))
