"""The comments and form fields of a PDF page, and which of them its picture does not show."""

import ctypes
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import closing
from typing import Any, NamedTuple

import pypdfium2.raw as pdfium

_NO_COMMENTS = ("Link", "PrinterMark", "TrapNet")
_HOLDING_MORE_THAN_IS_DRAWN = ("Text", "FileAttachment", "Sound", "Movie", "Screen", "RichMedia", "3D")
_TICKED_FIELDS = (pdfium.FPDF_FORMFIELD_CHECKBOX, pdfium.FPDF_FORMFIELD_RADIOBUTTON)
_FIELDS_OF_OPTIONS = (pdfium.FPDF_FORMFIELD_COMBOBOX, pdfium.FPDF_FORMFIELD_LISTBOX)
_NO_FIELD = -1
_NO_ANSWERS = ("", "Off")
_Box = tuple[float, float, float, float]


class Annotations(NamedTuple):
    """What a page's annotations have that its picture lacks."""

    left_out: list[str]
    """The kinds of comment, by their names in PDF, such as `Highlight`."""
    cut_fields: list[str]
    """The names of the form fields whose answers are not shown in full."""


class _WantedText(NamedTuple):
    """A text that an annotation is to show."""

    box: _Box
    text: str
    is_literal: bool = True
    """Whether the text is shown as it is, and not in another form, such as a date in the field's own format."""


def has_annotations(page: Any) -> bool:
    return bool(pdfium.FPDFPage_GetAnnotCount(page))


def read_annotations(document: Any, number: int) -> Annotations:
    """What the picture of a page does not show of its annotations. Call this when every page is drawn.

    Drawing gives an annotation the appearance that it lacks, if PDFium can make one. And this changes the page, with
    whatever it shares with others.
    """
    left_out = []
    cut_fields = []
    text_boxes = []
    answers = []
    form = document.formenv.raw
    with closing(document[number - 1]) as page:
        for annotation in _annotations_of(page):
            kind = _entry(annotation, b"Subtype")
            if kind == "Widget":
                name = _text(pdfium.FPDFAnnot_GetFormFieldName, form, annotation) or "?"
                if _is_field_left_out(form, annotation):
                    cut_fields.append(name)
                answers += [(name, answer) for answer in _answers(form, annotation)]
            elif _is_comment_left_out(annotation, kind):
                left_out.append(kind or "?")
            elif kind == "FreeText":
                text_boxes.append(_WantedText(_box(annotation), _entry(annotation, b"Contents")))
        if answers or text_boxes:
            pdfium.FPDFPage_Flatten(page, pdfium.FLAT_NORMALDISPLAY)  # What they show becomes text of the page.
    if answers or text_boxes:
        with closing(document[number - 1]) as page, closing(page.get_textpage()) as text:
            cut_fields += [name for name, answer in answers if not _is_shown(answer, text)]
            left_out += ["FreeText" for text_box in text_boxes if not _is_shown(text_box, text)]
    return Annotations(list(dict.fromkeys(left_out)), list(dict.fromkeys(cut_fields)))


def _annotations_of(page: Any) -> Iterator[Any]:
    for index in range(pdfium.FPDFPage_GetAnnotCount(page)):
        if annotation := pdfium.FPDFPage_GetAnnot(page, index):
            try:
                yield annotation
            finally:
                pdfium.FPDFPage_CloseAnnot(annotation)


def _is_comment_left_out(annotation: Any, kind: str) -> bool:
    """Whether the page lacks any of a comment. A mark is drawn, but its words open in a window, save a text box's."""
    has_words = bool(_entry(annotation, b"Contents").strip()) or _has(annotation, b"RC")
    if kind in _NO_COMMENTS:
        return False
    if kind == "Popup":  # The window itself
        return has_words
    if kind in _HOLDING_MORE_THAN_IS_DRAWN:
        return True
    if _has_flag(annotation, pdfium.FPDF_ANNOT_FLAG_HIDDEN):
        return has_words
    is_drawn = _has(annotation, b"AP") and not _has_flag(annotation, pdfium.FPDF_ANNOT_FLAG_NOVIEW)
    return not is_drawn or (has_words and kind != "FreeText")


def _is_field_left_out(form: Any, widget: Any) -> bool:
    """Whether the field has something to show, of which PDFium draws nothing."""
    if _is_never_seen(widget):
        return False
    field_type = pdfium.FPDFAnnot_GetFormFieldType(form, widget)
    if field_type == _NO_FIELD:
        return bool(pdfium.FPDFAnnot_GetObjectCount(widget) or _entry(widget, b"V"))
    if _has_flag(widget, pdfium.FPDF_ANNOT_FLAG_NOVIEW):  # It is seen only in print.
        return _text(pdfium.FPDFAnnot_GetFormFieldValue, form, widget) not in _NO_ANSWERS
    if field_type in _TICKED_FIELDS:
        return _entry(widget, b"V") not in _NO_ANSWERS and not pdfium.FPDFAnnot_IsChecked(form, widget)
    return False


def _answers(form: Any, widget: Any) -> list[_WantedText]:
    """What is typed or chosen in the field."""
    field_type = pdfium.FPDFAnnot_GetFormFieldType(form, widget)
    if _is_never_seen(widget) or field_type not in (pdfium.FPDF_FORMFIELD_TEXTFIELD, *_FIELDS_OF_OPTIONS):
        return []
    options = range(pdfium.FPDFAnnot_GetOptionCount(form, widget))
    chosen = [index for index in options if pdfium.FPDFAnnot_IsOptionSelected(form, widget, index)]
    labels = [_text(pdfium.FPDFAnnot_GetOptionLabel, form, widget, index) for index in chosen]
    texts = labels or [_text(pdfium.FPDFAnnot_GetFormFieldValue, form, widget)]
    has_format = _text(
        pdfium.FPDFAnnot_GetFormAdditionalActionJavaScript, form, widget, pdfium.FPDF_ANNOT_AACTION_FORMAT
    )
    is_password = pdfium.FPDFAnnot_GetFormFieldFlags(form, widget) & pdfium.FPDF_FORMFLAG_TEXT_PASSWORD
    return [_WantedText(_box(widget), text, not (has_format or is_password)) for text in texts if text.strip()]


def _is_never_seen(widget: Any) -> bool:
    left, bottom, right, top = _box(widget)
    is_off_screen = _has_flag(widget, pdfium.FPDF_ANNOT_FLAG_NOVIEW)
    is_printed = _has_flag(widget, pdfium.FPDF_ANNOT_FLAG_PRINT)
    is_hidden = _has_flag(widget, pdfium.FPDF_ANNOT_FLAG_HIDDEN) or (is_off_screen and not is_printed)
    return is_hidden or left == right or bottom == top


def _is_shown(wanted: _WantedText, page_text: Any) -> bool:
    """Whether the box has all the characters of the text. Their order is left aside, since lines may be read in any."""
    shown = _characters(page_text.get_text_bounded(*wanted.box))
    return _characters(wanted.text) <= shown if wanted.is_literal else bool(shown)


def _characters(text: str) -> Counter[str]:
    """A text's characters, without spaces and punctuation, which differ with how a text is set."""
    plain = unicodedata.normalize("NFKD", text).casefold()
    return Counter(character for character in plain if unicodedata.category(character)[0] in "LNS")


def _box(annotation: Any) -> _Box:
    box = pdfium.FS_RECTF()
    pdfium.FPDFAnnot_GetRect(annotation, box)
    return min(box.left, box.right), min(box.bottom, box.top), max(box.left, box.right), max(box.bottom, box.top)


def _has(annotation: Any, key: bytes) -> bool:
    return bool(pdfium.FPDFAnnot_HasKey(annotation, key))


def _has_flag(annotation: Any, flag: int) -> bool:
    return bool(pdfium.FPDFAnnot_GetFlags(annotation) & flag)


def _entry(annotation: Any, key: bytes) -> str:
    return _text(pdfium.FPDFAnnot_GetStringValue, annotation, key)


def _text(function: Callable[..., int], *arguments: object) -> str:
    """Call one of PDFium's functions that fill a buffer with UTF-16: first for the length, and then for the text."""
    length = function(*arguments, None, 0)
    buffer = ctypes.create_string_buffer(length)
    function(*arguments, ctypes.cast(buffer, ctypes.POINTER(pdfium.FPDF_WCHAR)), length)
    return buffer.raw.decode("utf-16-le", "replace").rstrip("\0")
