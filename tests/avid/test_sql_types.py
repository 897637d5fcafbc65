import re

import pytest
from lxml import etree

from fd2avid.avid.sql_types import PATTERN_BY_XSD_TYPE, read_type


@pytest.mark.parametrize(
    "sql",
    [
        "SMALLINT",
        "numeric(9,2)",
        "FLOAT(8)",
        "REAL",
        "BOOLEAN",
        "DATE",
        "TIME(3) WITH TIME ZONE",
        "TIMESTAMP",
        "INTERVAL",
    ],
)
def test_each_type_accepts_what_a_schema_validator_does(sql):
    kind = read_type(sql).xsd
    schema = etree.XMLSchema(
        etree.XML(f'<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="v" type="{kind}"/></schema>')
    )
    values = """1 +1 -0 1. .5 1,5 1e3 INF -INF NaN nan true TRUE 2020-02-29 1900-02-29 2000-02-29Z 0000-01-01 2019-04-31
    2019-01-01+14:00 2019-01-01+14:01 08:10:23 8:10:23 24:00:00 23:59:60 08:10:23.5Z 2019-11-15T08:10:23.1-01:00
    2019-11-15T08:10 P P1Y2M3DT4H5M6.7S -P1D PT P1YT PT1S P1S"""
    for value in values.split():
        assert bool(re.fullmatch(PATTERN_BY_XSD_TYPE[kind], value)) == schema.validate(etree.XML(f"<v>{value}</v>")), (
            value
        )
