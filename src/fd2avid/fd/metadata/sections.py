"""The metadata file split at its nine tags (Figure 9.11)."""

import difflib
import re
import unicodedata
from itertools import pairwise
from typing import Any, NamedTuple

from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.order import characters
from fd2avid.order.characters import WHITE_SPACE

SYSTEM, NAME, DESCRIPTION = "SYSTEMNAVN", "DATAFILNAVN", "DATAFILBESKRIVELSE"
KEY, REFERENCES, VARIABLES = "NØGLEVARIABEL", "REFERENCE", "VARIABEL"
DESCRIPTIONS, CODE_LISTS, USER_CODES = "VARIABELBESKRIVELSE", "KODELISTE", "BRUGERKODE"
TAGS = (SYSTEM, NAME, DESCRIPTION, KEY, REFERENCES, VARIABLES, DESCRIPTIONS, CODE_LISTS, USER_CODES)
_OPTIONAL = (KEY, REFERENCES, CODE_LISTS, USER_CODES)
_FORMS = {
    NAME: "one name",
    REFERENCES: "other_file 'its_key' 'variable'",
    VARIABLES: "name notation [code_list.]",
    DESCRIPTIONS: "name 'text'",
    CODE_LISTS: "'code' 'text'",
    USER_CODES: "name 'code' 'code'",
}

Line = tuple[int, str]


class Sections(NamedTuple):
    """The lines under each tag, trimmed and without the blank ones, and a way to report on them."""

    file: str
    lines: dict[str, list[Line]]
    findings: Findings

    def report(self, rule: rules.Rule, line: int | None, **more: Any) -> None:
        self.findings.add(rule, self.file, line, **more)

    def malformed(self, tag: str, line: Line) -> None:
        self.report(rules.MALFORMED_LINE, line[0], value=line[1], tag=tag, form=_FORMS[tag])


def read_sections(text: str, file: str, findings: Findings) -> Sections:
    sections = Sections(file, {tag: [] for tag in TAGS}, findings)
    written = _checked_lines(text, sections)
    lines = [line.strip(WHITE_SPACE) for line in written]
    starts = _find_tags(lines, sections)
    if not starts:
        raise Unreadable(rules.NOT_A_METADATA_FILE, file, 1)
    for place, line in enumerate(lines[: min(starts)]):
        if line:
            sections.report(rules.TEXT_BEFORE_TAGS, place + 1, value=line)
    seen: list[str] = []
    for start, end in zip(starts, [*list(starts)[1:], len(lines)], strict=True):
        tag = starts[start]
        if tag in seen:
            sections.report(rules.REPEATED_TAG, start + 1, tag=tag)
            if tag in (SYSTEM, NAME, DESCRIPTION):
                continue
        elif seen and TAGS.index(tag) < TAGS.index(seen[-1]):
            sections.report(rules.TAG_ORDER, start + 1, tag=tag)
        seen.append(tag)
        content = [(place + 1, lines[place]) for place in range(start + 1, end) if lines[place]]
        _check_layout(tag, start, end, content, written, sections)
        if len(content) == 1 and re.fullmatch(r"\{[0-9]+\}", content[0][1]) and tag in _OPTIONAL:
            sections.report(rules.PLACEHOLDER, content[0][0], found=content[0][1], tag=tag)
        else:
            sections.lines[tag] += content
    for tag in TAGS:
        if tag in _OPTIONAL and tag not in seen:
            sections.report(rules.MISSING_OPTIONAL_TAG, None, tag=tag)
        elif tag not in _OPTIONAL and not sections.lines[tag]:
            line_number = next((place + 1 for place, found in starts.items() if found == tag), None)
            sections.report(rules.MISSING_SECTION, line_number, tag=tag)
    return sections


def joined(lines: list[Line]) -> str:
    """A text that runs over several lines, with any blank lines in it."""
    gaps = [0, *(after[0] - before[0] for before, after in pairwise(lines))]
    return "".join("\n" * gap + text for gap, (_, text) in zip(gaps, lines, strict=False))


def _checked_lines(text: str, sections: Sections) -> list[str]:
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    if (body := text.rstrip("\n")).endswith("\x1a"):
        text = body.rstrip("\x1a")
        sections.report(rules.END_OF_FILE_MARK, text.count("\n") + 1)
    lines = text.split("\n")
    if "\ufeff" in text or characters.REPLACEMENT in text or characters.first_forbidden(text):
        for place, line in enumerate(lines):
            if line.startswith("\ufeff"):
                sections.report(rules.INNER_BYTE_ORDER_MARK, place + 1)
                line = lines[place] = line.lstrip("\ufeff")
            if character := characters.first_forbidden(line.strip(WHITE_SPACE)):
                sections.report(rules.FORBIDDEN_CHARACTER, place + 1, value=line, character=character)
            elif characters.REPLACEMENT in line:
                sections.report(rules.REPLACEMENT_CHARACTER, place + 1, value=line)
    return lines


def _find_tags(lines: list[str], sections: Sections) -> dict[int, str]:
    starts = {place: line for place, line in enumerate(lines) if line in TAGS}
    for place in list(starts):
        # A name that is a tag stands right under the tag that needs it, and the real one stands elsewhere.
        if starts.get(place - 1) in (NAME, KEY, CODE_LISTS) and list(starts.values()).count(lines[place]) > 1:
            del starts[place]
    # Another spelling counts only for a tag that is otherwise absent, so that a code list may be named `reference`.
    for place, line in enumerate(lines if set(starts.values()) != set(TAGS) else ()):
        if 0 < len(line) < 30 and place not in starts and "'" not in line and starts.get(place - 1) not in TAGS[:3]:
            spelling = unicodedata.normalize("NFC", line).upper().rstrip(":; ")
            may_be_misspelt = line.isupper() and (place == 0 or not lines[place - 1])
            close = difflib.get_close_matches(spelling, TAGS, 1, 0.8) if may_be_misspelt else [spelling]
            if close and close[0] in TAGS and close[0] not in starts.values():
                starts[place] = close[0]
                sections.report(rules.MISSPELT_TAG, place + 1, found=line, tag=close[0])
    return dict(sorted(starts.items()))


def _check_layout(tag: str, start: int, end: int, content: list[Line], written: list[str], sections: Sections) -> None:
    last = content[-1][0] if content else start + 1
    if last == end < len(written):
        sections.report(rules.METADATA_LAYOUT, end + 1)
    elif last - start - 1 != len(content) and (tag != DESCRIPTION or content[0][0] != start + 2):
        sections.report(rules.METADATA_LAYOUT, next(n for n, (at, _) in enumerate(content, start + 2) if at != n))
    elif indented := next((number for number, text in content if written[number - 1][0] != text[0]), None):
        sections.report(rules.METADATA_LAYOUT, indented)
