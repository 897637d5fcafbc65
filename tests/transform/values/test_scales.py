import pytest

import fd2avid
from fd2avid.transform.values import observations
from fd2avid.transform.values.codes import declares_a_scale
from tests.support import audit
from tests.support.packages import summary


@pytest.mark.parametrize(
    "description",
    [
        "Skala anvendt. Ikke alle koder har kodebeskrivelse.",
        "Humør. Ikke alle koder har kodebeskrivelse",
        "Ikke alle værdier er beskrevet",
        "Smerteskala 1-5",
        "Koderne er defineret som et interval",
        "Koder angivet som interval",
        "Tilfredshed, interval 0-10",
        "Pain on a visual analogue scale",
        "Not all codes have code descriptions",
        "5-punkts Likert",
    ],
)
def test_the_depositors_word_is_taken(description):
    assert declares_a_scale(description)


@pytest.mark.parametrize(
    "description",
    [
        "Aldersinterval",
        "Aldersinterval 18-64",
        "Interval mellem besøg",
        "Indkomst i intervaller",
        "Eskalation af konflikten",
        "Ingen skala anvendt",
        "Ikke alle har svaret",
    ],
)
def test_other_words_are_not_taken_for_it(description):
    assert not declares_a_scale(description)


def scale_of(values, package):
    return package(
        notation="int L.",
        descriptions=["id 'Nummer'", "v 'Skala anvendt'"],
        codes=["L", "'0' 'Ingen'"],
        cells=[str(value) for value in range(values)],
    )


def test_a_declared_scale_may_be_long(package, tmp_path):
    result = fd2avid.convert(scale_of(1001, package), tmp_path, strict=True, verify=True)
    tables = audit.read(result.output)
    assert summary(result.findings) == ["scale:3 v x1000"]
    assert (len(tables["T_L"]["rows"]), len(tables["T"]["references"])) == (1001, 1)


def test_a_declared_scale_too_long_for_a_code_table_is_still_no_warning(package, tmp_path, monkeypatch):
    monkeypatch.setattr(observations, "_KEPT_AT_MOST", 300)
    result = fd2avid.convert(scale_of(1001, package), tmp_path, strict=True)
    assert summary(result.findings) == ["continuous-scale:3 v x1000"]
    assert audit.read(result.output)["T"]["references"] == []
