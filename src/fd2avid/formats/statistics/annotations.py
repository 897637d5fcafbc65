"""What a file says besides its variables, labels and codes. A package has no field for it, but a description may."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from enum import Enum
from typing import Any, NamedTuple

from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.cpr_numbers import without_cpr_numbers
from fd2avid.formats.data_file import as_sentence
from fd2avid.model.remarks import HEADING
from fd2avid.order.characters import REPLACEMENT, first_forbidden

_LONGEST_REMARK = 1000
"""The most characters in a remark. A longer text belongs in a context document."""


class AnnotationKind(Enum):
    """A kind of annotation, with the sentence that a description gets and the rule that tells of it."""

    WEIGHT = "Kildefilen bruger variablen som vægt", rules.WEIGHT_DESCRIBED
    LABEL = "Label på sproget {name}: {text}", rules.OTHER_LANGUAGE_DESCRIBED
    VALUE_LABELS = "Værdilabels på sproget {name}: {text}", rules.OTHER_LANGUAGE_DESCRIBED
    NOTE = "Note i kildefilen: {text}", rules.SOURCE_NOTES_DESCRIBED
    ATTRIBUTE = "Attribut {name} i kildefilen: {text}", rules.SOURCE_NOTES_DESCRIBED
    VARIABLE_SET = "Variabelsæt {name} i kildefilen: {text}", rules.SOURCE_NOTES_DESCRIBED
    RESPONSE_SET = "Multiple response-sæt {name} i kildefilen: {text}", rules.SOURCE_NOTES_DESCRIBED


class Annotation(NamedTuple):
    """A weight, a note, an attribute or the like, as a `ByteLayout` finds it."""

    kind: AnnotationKind
    column: int | None
    """The number of the annotation's variable. None if it is about the whole file."""
    name: bytes = b""
    text: bytes = b""
    """What the annotation says. For `VALUE_LABELS`, it is the name of their set."""


class _DecodedAnnotation(NamedTuple):
    kind: AnnotationKind
    column: int | None
    name: str
    text: str


def remarks_by_column(
    annotations: Iterable[Annotation],
    metadata: dict[str, Any],
    decode: Callable[[bytes], str],
    file: str,
    findings: Findings,
) -> dict[int | None, str]:
    """What to add to each variable's description, and under None to the data set's.

    `metadata` is pyreadstat's. Each annotation is reported, as described or as left out.
    """
    decoded = [_DecodedAnnotation(kind, column, decode(name), decode(text)) for kind, column, name, text in annotations]
    remarks: dict[int | None, list[str]] = {}
    for kind, column, name, text in [*decoded, *_known_to_pyreadstat(metadata, decoded)]:
        if kind is AnnotationKind.VALUE_LABELS:
            text = _listed(metadata["value_labels"].get(text, {}))
        variable = None if column is None else metadata["column_names"][column]
        if remark := remark_from(kind, name, text, variable, file, findings):
            remarks.setdefault(column, []).append(remark)
    _report_unused_labels(metadata, decoded, file, findings)
    return {column: " ".join(sentences) for column, sentences in remarks.items()}


def remark_from(kind: AnnotationKind, name: str, text: str, variable: str | None, file: str, findings: Findings) -> str:
    """The sentence that one annotation adds to a description, if any. It is reported, as described or as left out."""
    if kind is not AnnotationKind.WEIGHT and not text.strip():
        return ""
    sentence, rule = kind.value
    remark = " ".join(sentence.format(name=name, text=text).split())
    if not _fits_a_description(remark):
        findings.add(rules.SOURCE_NOTES_LEFT_OUT, file, variable=variable, value=remark)
        return ""
    findings.add(rule, file, variable=variable if kind is AnnotationKind.WEIGHT else None, value=remark)
    return as_sentence(remark)


def _known_to_pyreadstat(metadata: dict[str, Any], decoded: list[_DecodedAnnotation]) -> Iterator[_DecodedAnnotation]:
    """The annotations that pyreadstat gives: SPSS's documents and sets. Stata's notes are among the `decoded`."""
    if not any(annotation.kind is AnnotationKind.NOTE for annotation in decoded):
        yield _DecodedAnnotation(AnnotationKind.NOTE, None, "", " ".join(metadata["notes"]))
    for name, details in metadata["mr_sets"].items():
        parts = [details["label"], ", ".join(details["variable_list"])]
        if details["counted_value"] is not None:
            parts.append(f"talt værdi {details['counted_value']}")
        yield _DecodedAnnotation(AnnotationKind.RESPONSE_SET, None, name, "; ".join(filter(None, parts)))


def _listed(labels: Mapping[Any, str]) -> str:
    """Value labels on one line. Stata's codes are whole numbers, or the letters of missing values."""
    return "; ".join(f"{f'.{code}' if isinstance(code, str) else code} = {label}" for code, label in labels.items())


def _fits_a_description(remark: str) -> bool:
    """Whether a remark is short, and has nothing that `check` would refuse or that could identify a person."""
    if len(remark) > _LONGEST_REMARK or first_forbidden(remark) or REPLACEMENT in remark or HEADING in remark:
        return False
    return without_cpr_numbers(remark) == remark


def _report_unused_labels(
    metadata: dict[str, Any], decoded: list[_DecodedAnnotation], file: str, findings: Findings
) -> None:
    used = set(metadata["variable_to_label"].values())
    used.update(annotation.text for annotation in decoded if annotation.kind is AnnotationKind.VALUE_LABELS)
    for name, labels in metadata["value_labels"].items():
        if name not in used:
            findings.add(rules.UNUSED_LABELS_LEFT_OUT, file, value=f"{name}: {'; '.join(labels.values())}")
