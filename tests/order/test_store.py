import shutil

import pytest

import fd2avid
from fd2avid.order import schemas
from tests.support.machine import OFFICIAL, needs_shared, pair
from tests.support.packages import SAMPLE, contents, rules_of

pytestmark = pytest.mark.untrusted


@pytest.fixture
def revised(tmp_path):
    """A set that is neither the official one nor marked as ours."""
    folder = tmp_path / "revised" / "Schemas" / "standard"
    folder.mkdir(parents=True)
    for name, data in schemas.stand_ins().files.items():
        (folder / name).write_bytes(data.replace(b"fd2avid", b"a test"))
    return folder


def test_stand_ins_are_a_warning_in_convert_and_validate(tmp_path):
    result = fd2avid.convert(SAMPLE, tmp_path)
    assert rules_of(result) == rules_of(fd2avid.validate(result.output)) == {"stand-in-schemas"}
    assert result.ok
    assert "schemas import" in result.findings[0].message
    with pytest.raises(fd2avid.CannotRun, match="stand-ins"):
        schemas.import_schemas(result.output)


@needs_shared
@pytest.mark.parametrize("form", ["folder", "zip", "AVID"])
def test_the_official_set_is_imported_once_and_then_used(form, tmp_path):
    archive = shutil.make_archive(tmp_path / "Schemas", "zip", OFFICIAL.parent)
    assert schemas.import_schemas({"folder": OFFICIAL, "zip": archive, "AVID": pair("sas")[1]}[form]).kind == "official"
    result = fd2avid.convert(SAMPLE, tmp_path, strict=True)
    assert contents(result.output / "Schemas/standard") == contents(OFFICIAL)


def test_a_set_with_unknown_checksums_is_used_with_a_warning(revised, tmp_path):
    assert schemas.import_schemas(shutil.make_archive(tmp_path / "s", "zip", revised.parents[1])).kind == "unknown"
    result = fd2avid.convert(SAMPLE, tmp_path)
    assert rules_of(result) == rules_of(fd2avid.validate(result.output)) == {"unknown-schema"}
    assert contents(result.output / "Schemas/standard") == contents(revised)


def test_the_option_goes_before_the_environment_and_that_before_the_store(revised, monkeypatch):
    schemas.import_schemas(revised)
    monkeypatch.setenv("FD2AVID_SCHEMAS", str(revised.parents[1]))
    assert schemas.schemas_in_use().origin == str(revised.parents[1])
    assert schemas.schemas_in_use(revised).origin == str(revised)


@pytest.mark.parametrize(("data", "says"), [(None, "lacks fileIndex.xsd"), (b"<a/>", "cannot be used as a schema")])
def test_an_incomplete_set_is_not_imported(data, says, revised):
    (revised / "fileIndex.xsd").write_bytes(data) if data else (revised / "fileIndex.xsd").unlink()
    with pytest.raises(fd2avid.CannotRun, match=says):
        schemas.import_schemas(revised)
    assert schemas.schemas_in_use().kind == "stand-in"
