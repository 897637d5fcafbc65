"""What a codebook never quotes."""

import pytest

import fd2avid
from tests.support.avids import TABLE
from tests.support.codebooks import entries_in, page_of
from tests.support.cpr import NUMBERS
from tests.support.decisions import on_variable
from tests.support.packages import replace_in

SECRET = "Prøvevej"
CHILD = {"table": "U", "notation": "int", "references": ["T 'v' 'v'"]}
NEVER_QUOTED = {
    "free text": (SECRET, {"cells": [SECRET]}),
    "text added to a list": (SECRET, {"notation": "string $L.", "codes": ["L", "'ja' 'Ja'"], "cells": ["ja", SECRET]}),
    "a text code that no list explains": (
        SECRET,
        {"notation": "string $L.", "codes": ["L", "'ja' 'Ja'"], "missing": [f"v '{SECRET}'"], "cells": [SECRET]},
    ),
    "a part of a key": ("73737", {"notation": "int", "key": "id v", "cells": ["73737"]}),
    "a date in a key": ("1973", {"notation": "date", "key": "v", "cells": ["1973-07-03"]}),
    "a key with codes": (
        "73737",
        {"notation": "int L.", "key": "v", "codes": ["L", "'73737' 'A'"], "cells": ["73737"]},
    ),
    "a foreign key": (
        "73737",
        {"notation": "int", "key": "v", "cells": ["73737"], "more": [CHILD | {"cells": ["73737"]}]},
    ),
    "a reference that is no foreign key": (
        "73737",
        {"notation": "int", "cells": ["73737", "73737"], "more": [CHILD | {"cells": ["737378"]}]},
    ),
    "a key's value in a shared list": (
        "73737",
        {"variables": ["id int L.", "v int L."], "codes": ["L", "'1' 'Ja'"], "csv": "id;v\n73737;1\n"},
    ),
    "one CPR number": ("2412904444", {"notation": "int", "cells": ["2412904444"]}),
    "a CPR number as an extreme": (
        "101013333",
        {"notation": "decimal", "cells": ["101013333.0", "9999999997", "9999999998", "9999999999"]},
    ),
    "a CPR number as a mean": ("2412904444", {"notation": "int", "cells": ["0", "4825808888"]}),
    "a CPR number in a range of missing codes": (
        "2412904444",
        {
            "notation": "int L.",
            "codes": ["L", "'1' 'Ja'"],
            "missing": ["v '9' through '9999999999'"],
            "cells": ["2412904444"],
        },
    ),
    "CPR numbers as codes": (
        "4444",
        {"notation": "string $L.", "codes": ["L", *(f"'{n}' 'Navn'" for n in NUMBERS), "'x' 'Y'"], "cells": ["x"]},
    ),
    "a CPR number in a label": ("4444", {"notation": "int L.", "codes": ["L", "'1' 'Se 241290-4444'"], "cells": ["1"]}),
}


@pytest.mark.parametrize("what", NEVER_QUOTED)
def test_it_is_nowhere_in_the_page_or_the_result(what, converted, tmp_path):
    secret, case = NEVER_QUOTED[what]
    avid = converted(**case)
    for hide_values in (False, True):
        result = fd2avid.export(avid, "codebook", tmp_path, force=True, hide_values=hide_values)
        assert secret not in (result.output / "codebook.html").read_text(encoding="utf-8")
        assert secret not in repr((result.findings, result.tables))


def test_a_decision_is_shown_without_the_values_that_it_replaced(package, decide, tmp_path):
    decisions = decide(on_variable(f'replace = {{ "{SECRET}" = "" }}'))
    avid = fd2avid.convert(package(notation="int", cells=["1", SECRET]), tmp_path, decisions=decisions).output
    page = page_of(avid, tmp_path)
    assert "Arkivets beslutning" in page and SECRET not in page


def test_the_finding_on_broken_xml_quotes_none_of_it(converted, tmp_path):
    avid = converted(cells=[SECRET])
    replace_in(avid / TABLE, SECRET, f"&{SECRET};")
    result = fd2avid.export(avid, "codebook", tmp_path)
    assert not result.output and SECRET not in repr(result.findings)


def test_a_cpr_number_given_as_an_answer_leaves_the_codes_in(converted, tmp_path):
    avid = converted(notation="string $L.", codes=["L", "'ja' 'Ja'"], cells=["ja", NUMBERS[0]])
    codes = entries_in(page_of(avid, tmp_path))["v"].codes
    assert codes == [("ja", "Ja", "1", "50.0%"), ("", "other valid values", "1", "50.0%")]


def test_hiding_values_leaves_the_counts_the_labels_and_the_mean(converted, tmp_path):
    avid = converted(
        variables=["id int", "tal int", "dag date", "trin int L.", "ens int"],
        codes=["L", "'1' 'Lidt'"],
        csv="id;tal;dag;trin;ens\n1;7310;1973-07-03;1;7377\n2;7390;1973-07-04;7355;7377\n",
    )
    page = page_of(avid, tmp_path, hide_values=True)
    entries = entries_in(page)
    assert entries["tal"].figures == {"Valid": "2", "Empty (NULL)": "0", "Coded as missing": "0", "Mean": "7350"}
    assert [label for _, label, *_ in entries["trin"].codes] == ["Lidt", "other valid values"]
    assert not any(value in page for value in ("7310", "7390", "1973", "7355", "7377", "<figure"))
