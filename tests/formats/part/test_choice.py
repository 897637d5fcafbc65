import json

import pyarrow.parquet as pq
import pyreadstat
import pytest

import fd2avid
from fd2avid.formats.export_registry import FORMATS
from tests.support.avids import RESEARCH, TABLE, put
from tests.support.decisions import on_variable
from tests.support.machine import command
from tests.support.packages import replace_in, rules_of

PEOPLE = {
    "variables": ["id int", "cpr string", "tro int tro.", "alder int", "svar string"],
    "codes": ["tro", "'1' 'Folkekirken'", "'2' 'Anden tro'"],
    "csv": "id;cpr;tro;alder;svar\n1;241290-4444;1;40;Et frit svar\n2;010101-3333;2;51;Et andet\n",
}
VISITS = {
    "table": "B",
    "variables": ["nr int", "person int", "alder int"],
    "key": "nr",
    "references": ["T 'id' 'person'"],
    "csv": "nr;person;alder\n1;2;52\n",
}


@pytest.fixture
def export(new_folder):
    return lambda avid, to="parquet", **choice: fd2avid.export(avid, to, new_folder("part"), **choice)


def columns(result):
    return {file.stem: " ".join(pq.read_schema(file).names) for file in result.output.glob("*.parquet")}


def metadata(result, name):
    return json.loads(pq.read_metadata(result.output / f"{name}.parquet").metadata[b"fd2avid"])


def message(result, rule):
    (finding,) = [finding for finding in result.findings if finding.rule == rule]
    return finding.message


@pytest.mark.parametrize(
    ("choice", "tables"),
    [
        ({"only": ["t.ALDER"]}, {"T": "alder"}),
        ({"only": "alder"}, {"T": "alder", "B": "alder"}),
        ({"only": ["tro", "b"]}, {"T": "tro", "T_tro": "Kode Kodeforklaring", "B": "nr person alder"}),
        ({"only": ["B.*"], "without": ["person"]}, {"B": "nr alder"}),
        ({"only": ["alder", "nr"], "without": ["B"]}, {"T": "alder"}),
        ({"without": ["T.tro", "cpr", "B"]}, {"T": "id alder svar"}),
        ({"without_cpr_numbers": True, "without": ["B", "tro"]}, {"T": "id alder svar"}),
        ({"without_free_text": True, "without": ["B", "tro"]}, {"T": "id alder"}),
        ({"without_free_text": True, "only": ["svar", "T.id"]}, {"T": "id"}),
    ],
)
def test_only_what_is_chosen_goes_out(choice, tables, converted, export):
    result = export(converted(**PEOPLE, more=[VISITS]), **choice)
    assert columns(result) == tables and {table.name for table in result.tables} == tables.keys()


def test_the_cells_of_a_part_are_those_of_the_whole(converted, export):
    rows = "".join(f"{number};x{number};{number % 2 + 1};{number * 3};\n" for number in range(60_000))
    avid = converted(**PEOPLE | {"csv": "id;cpr;tro;alder;svar\n" + rows})
    whole = pq.read_table(export(avid).output / "T.parquet")
    part = pq.read_table(export(avid, without=["id", "tro"]).output / "T.parquet")
    assert part.to_pydict() == whole.select(["cpr", "alder", "svar"]).to_pydict()


def test_a_note_lists_what_was_left_out(converted, export):
    avid = converted(**PEOPLE, more=[VISITS])
    result = export(avid, without=["B"], without_free_text=True)
    assert message(result, "left-out-by-choice").startswith("Left out: T.cpr, T.svar, B.*. The rest is not thereby")
    assert "Left out: nothing." in message(export(converted(), without_cpr_numbers=True), "left-out-by-choice")
    assert "left-out-by-choice" not in rules_of(export(avid), notes=True)


@pytest.mark.parametrize(
    ("choice", "reason"),
    [
        ({"without": ["cpt"]}, "--without 'cpt' fits no data set or variable. The nearest name is 'cpr'"),
        ({"only": ["T.tor", "B.svar"]}, "'T.tro'.*--only 'B.svar' fits no"),
        ({"only": ["T_tro"]}, "fits no data set"),
        ({"without": [""]}, "fits no data set"),
        ({"without": ["cpr,tro"]}, "Give each name its own --without"),
        ({"without": ["svar"]}, r"fits both a data set and a variable. Write 'Svar.\*' or 'T.svar'"),
        ({"only": []}, "leaves no variable"),
        ({"only": ["cpr"], "without": ["cpr"]}, "leaves no variable"),
    ],
)
def test_a_slip_lets_nothing_out(choice, reason, converted, tmp_path):
    with pytest.raises(fd2avid.CannotRun, match=reason):
        fd2avid.export(converted(**PEOPLE, more=[{"table": "Svar"}]), "parquet", tmp_path, **choice)
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("to", ["fd", "fgs"])
@pytest.mark.parametrize(
    "choice", [{"only": ["v"]}, {"without": ["v"]}, {"without_cpr_numbers": True}, {"without_free_text": True}]
)
def test_a_whole_copy_refuses_a_choice(to, choice, converted, export):
    with pytest.raises(fd2avid.CannotRun, match="whole copy"):
        export(converted(), to, **choice)


@pytest.mark.parametrize("to", sorted(FORMATS.keys() - {"fd", "fgs"}))
def test_every_other_format_takes_a_part_of_the_sample(to, avid, export):
    result = export(avid, to, only=["Søer.bund", "Fangster"], without=["art"], with_documents=True)
    assert result.ok and len(list(result.output.rglob("*.tif"))) == 3


def test_a_key_or_a_reference_is_declared_only_if_it_is_whole(converted, export):
    avid = converted(**PEOPLE, more=[VISITS])
    assert metadata(export(avid, without=["cpr"]), "B")["foreign_keys"] != []
    result = export(avid, without=["id"])
    assert metadata(result, "T")["key"] == [] and metadata(result, "B")["foreign_keys"] == []
    assert metadata(result, "B")["key"] == ["nr"]


@pytest.mark.parametrize("person", ["2", "77"], ids=["foreign key", "reference that points at nothing"])
@pytest.mark.parametrize(("left_out", "staying"), [("T.id", "B.person"), ("B.person", "T.id"), ("T", "B.person")])
def test_a_warning_names_the_other_end_of_a_reference(left_out, staying, person, converted, export):
    avid = converted(**PEOPLE, more=[VISITS | {"csv": f"nr;person;alder\n1;{person};52\n"}])
    assert f"ties it to {staying}," in message(export(avid, without=[left_out]), "values-at-other-end")
    assert rules_of(export(avid, without=[left_out, staying])) == set()
    assert export(avid, without=[left_out], strict=True).output is None


def test_cpr_numbers_leave_from_a_key_and_from_both_ends_of_a_reference(converted, export):
    people = {"variables": ["cpr int", "alder int"], "key": "cpr", "csv": "cpr;alder\n2412904444;40\n5;51\n"}
    visits = VISITS | {"references": ["T 'cpr' 'person'"], "csv": "nr;person;alder\n1;5;52\n"}
    result = export(converted(**people, more=[visits]), without_cpr_numbers=True)
    assert columns(result) == {"T": "alder", "B": "nr alder"} and rules_of(result) == set()
    assert columns(export(result.source, without_cpr_numbers=True, only=["B"])) == {"B": "nr alder"}


@pytest.mark.parametrize(
    ("cells", "option", "stays"),
    [
        (["J", "N", ""], "without_free_text", True),
        (["J", "måske"], "without_free_text", False),
        (["J", "måske"], "without_cpr_numbers", True),
        (["J", "241290-4444"], "without_cpr_numbers", False),
    ],
)
def test_a_coded_text_is_judged_by_what_was_written_in_place_of_a_code(cells, option, stays, converted, export):
    avid = converted(notation="string $k.", codes=["k", "'J' 'Ja'", "'N' 'Nej'"], cells=cells)
    assert columns(export(avid, **{option: True}))["T"] == ("id v" if stays else "id")


@pytest.mark.parametrize(
    "case",
    [
        {"cells": ["241290 - 4444"]},
        {"cells": ["241290 – 4444"]},
        {"notation": "int k.", "codes": ["k", "'1' '241290-4444'"], "cells": [1]},
        {"notation": "int", "missing": ["v '2412904444'"], "cells": [1]},
        {"variables": ["id int", "v241290_4444 int"], "csv": "id;v241290_4444\n1;1\n"},
    ],
    ids=["spaces", "dash", "label", "missing code", "name"],
)
def test_a_variable_is_left_out_wherever_it_has_its_cpr_numbers(case, converted, export):
    assert columns(export(converted(**case), without_cpr_numbers=True)) == {"T": "id"}


def test_a_list_that_is_shared_with_a_key_keeps_only_the_persons_that_go_out(converted, export):
    codes = ["k", "'1' 'Anna'", "'2' 'Bo'"]
    avid = converted(variables=["id int k.", "mor int k."], codes=codes, csv="id;mor\n1;\n2;1\n")
    assert metadata(export(avid, without=["id"]), "T")["code_lists"] == {"T_k": {"1": "Anna"}}


@pytest.mark.parametrize("option", ["without_cpr_numbers", "without_free_text"])
def test_what_a_decision_has_replaced_does_not_go_out_in_its_remark(option, package, decide, export, tmp_path):
    decisions = decide(on_variable('replace = { "spørg Anna" = "" }'))
    avid = fd2avid.convert(package(notation="int", cells=["4", "spørg Anna"]), tmp_path, decisions=decisions).output
    assert "»spørg Anna« blev til NULL" in metadata(export(avid, only=["v"]), "T")["columns"][0]["description"]
    assert "»…« blev til NULL" in metadata(export(avid, **{option: True}), "T")["columns"][1]["description"]


def test_a_list_that_no_variable_uses_stays_behind(converted, export):
    avid = converted(codes=["k", "'1' 'Ja'"])
    assert list(columns(export(avid, without=["v"]))) == ["T"] and "T_k" in columns(export(avid))


def test_a_shared_code_table_keeps_its_labels_and_loses_the_other_variables_values(converted, export):
    avid = converted(
        variables=["id int", "a int k.", "b int k."],
        codes=["k", "'1' 'Ja'", "'2' 'Nej'"],
        missing=["a '98'", "b '99'"],
        csv="id;a;b\n1;1;2\n2;5;77\n3;6;6\n",
    )
    result = export(avid, without=["b"])
    assert pq.read_table(result.output / "T_k.parquet")["Kode"].to_pylist() == [1, 2, 5, 6, 98]
    _, about = pyreadstat.read_sav(export(avid, "spss", without=["b"]).output / "T.sav", user_missing=True)
    assert list(about.variable_value_labels["a"]) == [1, 2, 5, 6, 98]


def test_the_codebook_of_a_part_quotes_no_more_of_a_key_than_that_of_the_whole(converted, export):
    avid = converted(variables=["id int", "gang int"], key="id gang", csv="id;gang\n31415;1\n27182;1\n")
    page = (export(avid, "codebook", without=["gang"]).output / "codebook.html").read_text(encoding="utf-8")
    assert "Om variabel 1" in page and not {"31415", "27182"} & set(
        page.replace(",", "").replace(">", " ").replace("<", " ").split()
    )


def test_the_rows_numbers_do_not_go_out_alone(converted, export):
    avid = converted(more=[{"table": "U", "variables": ["a int"], "csv": "a\n1\n"}])
    assert columns(export(avid, without=["a"])) == {"T": "id v"}
    assert columns(export(avid, only=["U"])) == {"U": "a Løbenummer"}


def test_any_avid_can_be_chosen_from(converted, export):
    avid = converted(**PEOPLE)
    (avid / RESEARCH).unlink()
    result = export(avid, without=["T.tro"], without_cpr_numbers=True)
    assert columns(result)["T"] == "id alder svar" and "T_tro.Kode" in message(result, "values-at-other-end")


def test_a_fault_in_a_table_that_is_read_twice_is_counted_once(converted, export):
    avid = converted(cells=["x", "y"])
    replace_in(avid / TABLE, "<c2>y</c2>", "")
    result = export(avid, without_cpr_numbers=True)
    assert result.output is None and [f.count for f in result.findings if f.rule == "row-structure"] == [1]


def test_the_command_takes_each_option_several_times(avid, tmp_path):
    names = ["--only", "søer", "--only", "Besøg.start", "--without", "bund", "--without", "landsdel"]
    done = command("export", avid, "--to", "parquet", "-o", tmp_path, *names, "--without-free-text", "--json")
    folder = tmp_path / "AVID.SA.18999.parquet"
    assert done.returncode == 0 and pq.read_schema(folder / "Besøg.parquet").names == ["start"]
    assert not {"navn", "bund", "landsdel"} & set(pq.read_schema(folder / "Søer.parquet").names)


def test_the_documents_go_along_with_their_titles(avid, export):
    put(avid / "ContextDocumentation/docCollection1/1/alle svar.csv", "x")
    result = export(avid, with_documents=True)
    copies = sorted(path.relative_to(result.output) for path in result.output.glob("Context*/**/*.*"))
    assert len(copies) == 3 and all(
        (result.output / path).read_bytes() == (avid / path).read_bytes() for path in copies
    )
    listed = (result.output / "documents.txt").read_text(encoding="utf-8").split()
    first, *pages = (path.as_posix() for path in copies)
    assert listed == ["1.", "Projektbeskrivelse", first, "2.", "Feltprotokol", *pages]
    assert rules_of(result, notes=True) == {"documents-copied"}


def test_a_document_that_is_lacking_or_altered_gets_a_warning(avid, export):
    put(avid / "ContextDocumentation/docCollection1/1/1.tif", "x")
    (avid / "ContextDocumentation/docCollection1/2/1.tif").unlink()
    result = export(avid, with_documents=True)
    assert rules_of(result) == {"exported-file-altered", "context-documents-lacking"}
    assert "this file, which fileIndex.xml lists" in message(result, "context-documents-lacking")
    (avid / "ContextDocumentation/docCollection1/2/2.tif").unlink()
    assert any("the document 2, 'Feltprotokol'" in f.message for f in export(avid, with_documents=True).findings)
    (avid / "Indices/contextDocumentationIndex.xml").unlink()
    assert rules_of(export(avid, with_documents=True)) == {"context-documents-lacking"}


def test_an_fd_has_its_documents_anyway(avid, export):
    result = export(avid, "fd", with_documents=True)
    assert result.findings == () and not (result.output / "documents.txt").exists()
