"""Small FD packages, written from the keys that tests/cases/README.md explains."""

import shutil
import tomllib
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
SAMPLE = ROOT / "samples" / "FD.18999"
CASES = ROOT / "tests" / "cases"
SKELETON = CASES / "skeleton"
Case = dict[str, Any]


def write_data_set(folder: Path, spec: Case) -> None:
    variables = spec.get("variables") or ["id int", f"v {spec.get('notation', 'string')}"]
    names = [line.split()[0] for line in variables]
    sections = {
        "SYSTEMNAVN": [spec.get("system", "SPSS")],
        "DATAFILNAVN": [spec.get("table", "T")],
        "DATAFILBESKRIVELSE": ["Opdigtede data"],
        "NØGLEVARIABEL": [key] if (key := spec.get("key", "id" if "id" in names else "")) else [],
        "REFERENCE": spec.get("references", []),
        "VARIABEL": variables,
        "VARIABELBESKRIVELSE": spec.get(
            "descriptions", [f"{name} 'Om variabel {i}'" for i, name in enumerate(names, 1)]
        ),
        "KODELISTE": spec.get("codes", []),
        "BRUGERKODE": spec.get("missing", []),
    }
    csv = spec.get("csv", "id;v\n" + "".join(f"{i};{cell}\n" for i, cell in enumerate(spec.get("cells", ["x"]), 1)))
    folder.mkdir(parents=True)
    metadata = "".join("\n".join([tag, *lines, "", ""]) for tag, lines in sections.items())
    (folder / f"{folder.name}.txt").write_bytes(metadata.encode())
    (folder / f"{folder.name}.csv").write_bytes(csv.encode())


def apply(package: Path, edit: Case) -> None:
    name = edit["file"]
    path = package / (f"Data/table1/table1.{name}" if name in ("csv", "txt") else name)
    path.parent.mkdir(parents=True, exist_ok=True)
    if "remove" in edit:
        shutil.rmtree(path) if path.is_dir() else path.unlink()
    elif "rename" in edit:
        path.rename(path.with_name(edit["rename"]))
    elif "link" in edit:
        outside = path.rename(package.parent / edit["link"])
        path.symlink_to(outside)
    elif "hex" in edit or "text" in edit:
        path.write_bytes(bytes.fromhex(edit["hex"]) if "hex" in edit else edit["text"].encode())
    elif "copy" in edit:
        shutil.copyfile(package / edit["copy"], path)
    elif "keep_bytes" in edit:
        path.write_bytes(path.read_bytes()[: edit["keep_bytes"]])
    else:
        text = path.read_bytes().decode()
        if edit.get("old", "") not in text:
            raise ValueError(f"{name} lacks {edit['old']!r}")
        text = edit.get("prefix", "") + text.replace(edit.get("old", ""), edit.get("new", ""))
        path.write_bytes(text.encode(edit.get("encoding", "utf-8")))


def write_package(case: Case, directory: Path) -> Path:
    package = directory / case.get("folder", "FD.18999")
    for source in filter(Path.is_file, SKELETON.rglob("*")):
        target = package / source.relative_to(SKELETON)
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(source, target)
    for number, spec in enumerate([case, *case.get("more", [])], 1):
        write_data_set(package / "Data" / f"table{number}", spec)
    for edit in case.get("edits", []):
        apply(package, edit)
    return package


def load_cases() -> list[Case]:
    documents = [tomllib.loads(file.read_text(encoding="utf-8")) for file in sorted(CASES.glob("*.toml"))]
    return [{"name": name, "verdict": d["verdict"]} | case for d in documents for name, case in d["case"].items()]


def settings(case: Case) -> dict[str, Any]:
    """The case's flags as keyword arguments."""
    flags = iter(case.get("args", []))
    return {flag[2:].replace("-", "_"): next(flags) if flag == "--encoding" else True for flag in flags}


def renumbered_sample(folder: Path, number: int) -> Path:
    package = shutil.copytree(SAMPLE, folder / f"FD.{number}")
    replace_in(package / "Indices/archiveIndex.xml", "18999", str(number))
    return package


def replace_in(path: Path, old: str, new: str, count: int = 1) -> None:
    data = path.read_bytes()
    assert old.encode() in data, f"{path.name} lacks {old!r}"
    path.write_bytes(data.replace(old.encode(), new.encode(), count))


def contents(folder: Path) -> dict[str, bytes]:
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def summary(findings: Any) -> list[str]:
    """Findings as `rule[:line][ variable][ xcount]`."""
    return sorted(
        f.rule
        + (f":{f.line}" if f.line else "")
        + (f" {f.variable}" if f.variable else "")
        + (f" x{f.count}" * (f.count > 1))
        for f in findings
    )


def rules_of(result: Any, *, notes: bool = False) -> set[str]:
    return {finding.rule for finding in result.findings if notes or finding.severity != "note"}
