import dataclasses
import inspect
import re

import pytest

import fd2avid


@pytest.mark.parametrize("name", ["Result", "BatchResult", "BatchItem", "Difference", "Finding"])
def test_help_explains_every_attribute_of_a_public_type(name):
    public_type = getattr(fd2avid, name)
    fields = {field.name for field in dataclasses.fields(public_type)}
    properties = {attribute for attribute, value in vars(public_type).items() if isinstance(value, property)}
    _, _, section = inspect.getdoc(public_type).partition("\nAttributes:\n")
    explained = set(re.findall(r"^    (\w+): \S", section, re.MULTILINE))
    assert explained == fields | properties
