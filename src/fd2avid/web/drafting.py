"""Adding files to a study: `pack --draft` says what each file is, and the study file gets what it lacks of that."""

import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from fd2avid.findings.wording import Language
from fd2avid.formats.input_formats import SELECTOR_KEYS, is_catalog, is_data
from fd2avid.forms.places import Keys
from fd2avid.forms.values import is_blank, path_from
from fd2avid.model.arguments import Progress
from fd2avid.verbs.pack_draft import draft_study
from fd2avid.web.toml_file import Changes, TomlFile, value_at

_NAME_ANOTHER_FILE = ("dictionary", "catalog")
_SAY_WHICH_DATA_SET = ("file", *SELECTOR_KEYS)


class Drafting(NamedTuple):
    """A job that drafts a study of the files that it has and the new ones, since a dictionary may fit either."""

    study: Path
    earlier: tuple[Path, ...]
    new: tuple[Path, ...]
    language: Language

    def __call__(self, *, progress: Progress) -> str:
        return draft_study([*self.earlier, *self.new], self.language, folder=self.study.parent.resolve()).text

    def taken_into(self, file: TomlFile, draft: str) -> TomlFile:
        """The study file with the new files. No answer in it is changed, but a catalog may give way to a better."""
        new = {path_from(self.study.parent.resolve(), path.parent.resolve() / path.name) for path in self.new}
        file = _with_new_files(file, tomllib.loads(draft), new) if file.text.strip() else file.with_text(draft)
        return _with_the_only_document(file, new)


def _with_the_only_document(file: TomlFile, new: set[str]) -> TomlFile:
    """The study file with the one new document, if the caseworker's index lists just one that lacks its file."""
    lacking = [number for number, entry in enumerate(file.entries("document")) if is_blank(entry.get("file"))]
    in_use = [*file.content.get("indices", {}).values(), *(entry.get("file") for entry in file.entries("document"))]
    documents = [path for path in new if not (is_data(Path(path)) or is_catalog(Path(path)) or path in in_use)]
    return (
        file.with_changes({("document", lacking[0], "file"): documents[0]})
        if len(lacking) == len(documents) == 1
        else file
    )


def _with_new_files(file: TomlFile, drafted: Mapping[str, Any], new: set[str]) -> TomlFile:
    indices: Changes = {("indices", kind): path for kind, path in drafted.get("indices", {}).items() if path in new}
    file = file.with_changes(indices)
    for data_set in drafted["data_set"]:
        if data_set["file"] in new:
            answers = {key: value for key, value in data_set.items() if key != "descriptions"}
            file = _with_entry(file, "data_set", answers)
        else:
            file = _with_companions(file, data_set, new)
    listed_ids = [document.get("id") for document in file.entries("document")]
    for document in drafted.get("document", ()):
        if document["file"] in new or ("id" in document and document["id"] not in listed_ids):
            file = _with_entry(file, "document", document)
    return file


def _with_entry(file: TomlFile, name: str, table: Mapping[str, Any]) -> TomlFile:
    """The file with one more entry, which takes the place of a draft's blank one."""
    for number, entry in enumerate(file.entries(name)):
        if all(is_blank(value) or value == {} for value in entry.values()):
            return file.with_changes({(name, number, key): value for key, value in table.items()})
    return file.with_entry(name, table)


def _with_companions(file: TomlFile, drafted: Mapping[str, Any], new: set[str]) -> TomlFile:
    """The file with a new dictionary or catalog for a data set that it has already."""
    changes: dict[Keys, Any] = {}
    for number, entry in enumerate(file.entries("data_set")):
        if all(entry.get(key) == drafted.get(key) for key in _SAY_WHICH_DATA_SET):
            for key in _NAME_ANOTHER_FILE:
                path = value_at(drafted, (key, "file")) or drafted.get(key)
                if path in new and (key == "catalog" or is_blank(entry.get(key))):
                    changes["data_set", number, key] = drafted[key]
    return file.with_changes(changes) if changes else file
