"""What `help()` shows of the public verbs."""

import inspect
import re

import pytest

import fd2avid

VERBS = [name for name in fd2avid.__all__ if inspect.isfunction(getattr(fd2avid, name))]
ARGS_SECTION = re.compile(r"^Args:\n(?P<lines>(?:    .*\n?|\n)*)", re.MULTILINE)
EXPLAINED_NAME = re.compile(r"^    (\w+):\s+\S", re.MULTILINE)


@pytest.mark.parametrize("name", VERBS)
def test_a_verb_lists_all_its_arguments(name):
    parameters = inspect.signature(getattr(fd2avid, name)).parameters.values()
    catch_all = (inspect.Parameter.VAR_POSITIONAL, inspect.Parameter.VAR_KEYWORD)
    assert [parameter.name for parameter in parameters if parameter.kind in catch_all] == []


@pytest.mark.parametrize("name", VERBS)
def test_a_verb_explains_each_argument_and_no_other(name):
    verb = getattr(fd2avid, name)
    section = ARGS_SECTION.search(inspect.getdoc(verb))
    assert section, "The docstring has no Args: section."
    assert set(EXPLAINED_NAME.findall(section["lines"])) == set(inspect.signature(verb).parameters)
