"""The syntax of a metadata file (Figure 9.11): its characters, its sections with their lines, and its names (TITLE).

A line's *index* counts from 0. Its *number*, which findings give, counts from 1.
"""

import difflib
import re
import unicodedata
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, NamedTuple

from fd2avid.fd.metadata import tags
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import Unreadable
from fd2avid.order import characters, sql
from fd2avid.order.characters import WHITE_SPACE, trim

_BYTE_ORDER_MARK = "\ufeff"
_END_OF_FILE_MARK = "\x1a"
_PLACEHOLDER = re.compile(r"\{[0-9]+\}")
"""A blank such as {3}, where a template has not been filled in."""
_TOO_LONG_FOR_A_TAG = 30
_NAME_AND_REST = re.compile(r'(?P<name>"[^"]+"|\S+)\s*(?P<rest>.*)', re.DOTALL)
_IMPOSSIBLE_IN_NAME = re.compile(
    r"""
      ["']           # A quotation mark or an apostrophe,
    | [^\S ]         # any white space but a space,
    | ^[ ] | [ ]$    # a space at either end,
    | [ ]{2}         # or two spaces in a row.
    """,
    re.VERBOSE,
)


@dataclass(slots=True)  # It is made and read faster than a NamedTuple, and a file may have 100,000 lines.
class Line:
    """A line of a metadata file."""

    number: int
    """The line's number, from 1."""
    text: str
    """The line's text, which is trimmed and never empty."""


class Sections(NamedTuple):
    """The lines under each tag, without the blank ones, and a way to report on them."""

    file: str
    lines: dict[str, list[Line]]
    """The lines under each tag. All nine tags are there."""
    tag_lines: dict[str, int]
    """The number of the first line that has each tag. One that the file lacks is not there."""
    findings: Findings

    def report(self, rule: rules.Rule, line_number: int | None, **details: Any) -> None:
        """Add a finding about this file."""
        self.findings.add(rule, self.file, line_number, **details)

    def malformed(self, tag: str, line: Line) -> None:
        """Report that a line does not have the form that those under `tag` must have."""
        self.report(rules.MALFORMED_LINE, line.number, value=line.text, tag=tag, form=tags.LINE_FORMS[tag])

    def text_under(self, tag: str) -> str:
        """The one text under a tag. Empty if its section is."""
        lines = self.lines[tag]
        return self.joined(tag, lines).text if lines else ""

    def joined(self, tag: str, lines: list[Line]) -> Line:
        """The lines of one text as one, with any blank lines between them. It is reported if there are several."""
        first = lines[0]
        if len(lines) == 1:
            return first
        self.report(rules.TEXT_OVER_LINES, first.number, tag=tag)
        parts = [first.text]
        for previous, line in pairwise(lines):
            line_breaks = "\n" * (line.number - previous.number)
            parts.append(line_breaks + line.text)
        return Line(first.number, "".join(parts))


class _Section(NamedTuple):
    """A tag, and what stands under it."""

    tag: str
    tag_line: int
    """The number of the tag's line."""
    last_line: int
    """The number of the line above the next tag, or of the file's last line."""
    content: list[Line]


def read_sections(text: str, file: str, findings: Findings) -> Sections:
    """The sections of the metadata file that says `text`. Raises `Unreadable` if it has no tag at all."""
    sections = Sections(file, {tag: [] for tag in tags.ALL}, {}, findings)
    untrimmed_lines = _checked_lines(text, sections)
    lines = [line.strip(WHITE_SPACE) for line in untrimmed_lines]
    tag_by_index = _find_tags(lines, sections)
    if not tag_by_index:
        raise Unreadable(rules.NOT_A_METADATA_FILE, file, 1)
    for line in _filled_lines(lines, 0, min(tag_by_index)):
        sections.report(rules.TEXT_BEFORE_TAGS, line.number, value=line.text)

    previous_tag = None
    for section in _split_at_tags(lines, tag_by_index):
        tag = section.tag
        if tag in sections.tag_lines:
            sections.report(rules.REPEATED_TAG, section.tag_line, tag=tag)
            if tag in tags.WITH_ONE_TEXT:
                continue
        elif previous_tag and tags.ALL.index(tag) < tags.ALL.index(previous_tag):
            sections.report(rules.TAG_ORDER, section.tag_line, tag=tag)
        sections.tag_lines.setdefault(tag, section.tag_line)
        previous_tag = tag
        if line_number := _first_layout_fault(section, untrimmed_lines):
            sections.report(rules.METADATA_LAYOUT, line_number)
        _add_content(section, sections)
    return sections


def report_missing_sections(sections: Sections, decided: Collection[str]) -> None:
    """Report each tag that is absent, and each required section that is empty and whose tag is not `decided`."""
    for tag in tags.ALL:
        if tag in tags.OPTIONAL:
            if tag not in sections.tag_lines:
                sections.report(rules.MISSING_OPTIONAL_TAG, None, tag=tag)
        elif not sections.lines[tag] and tag not in decided:
            sections.report(rules.MISSING_SECTION, sections.tag_lines.get(tag), tag=tag)


def _checked_lines(text: str, sections: Sections) -> list[str]:
    """The file's lines without the marks that programs add, after reporting the characters that it may not hold."""
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    without_last_breaks = text.rstrip("\n")
    if without_last_breaks.endswith(_END_OF_FILE_MARK):
        text = without_last_breaks.rstrip(_END_OF_FILE_MARK)
        sections.report(rules.END_OF_FILE_MARK, text.count("\n") + 1)
    lines = text.split("\n")
    # For speed: one search of the whole text spares one for each line. With its like, 5% at 5,000 variables.
    if _BYTE_ORDER_MARK in text or characters.REPLACEMENT in text or characters.first_forbidden(text):
        return [_checked_line(line, number, sections) for number, line in enumerate(lines, start=1)]
    return lines


def _checked_line(line: str, number: int, sections: Sections) -> str:
    if line.startswith(_BYTE_ORDER_MARK):
        sections.report(rules.INNER_BYTE_ORDER_MARK, number)
        line = line.lstrip(_BYTE_ORDER_MARK)
    if character := characters.first_forbidden(trim(line)):
        sections.report(rules.FORBIDDEN_CHARACTER, number, value=line, character=character)
    elif characters.REPLACEMENT in line:
        sections.report(rules.REPLACEMENT_CHARACTER, number, value=line)
    return line


def _find_tags(lines: list[str], sections: Sections) -> dict[int, str]:
    """Each tag by the index of its line, in the order of the file."""
    all_tags = set(tags.ALL)
    tag_by_index = {index: line for index, line in enumerate(lines) if line in all_tags}
    for index, tag in list(tag_by_index.items()):
        # A name that is a tag stands right under the tag that needs it, and the real one stands elsewhere.
        may_be_a_name = tag_by_index.get(index - 1) in tags.WITH_BARE_NAME
        if may_be_a_name and list(tag_by_index.values()).count(tag) > 1:
            del tag_by_index[index]

    # Another spelling counts only for a tag that is otherwise absent, so that a code list may be named `reference`.
    absent_tags = all_tags.difference(tag_by_index.values())
    if not absent_tags:  # For speed: no line need be looked at again. With its like, 7% at 5,000 variables.
        return tag_by_index
    for index, line in enumerate(lines):
        if index in tag_by_index or tag_by_index.get(index - 1) in tags.WITH_ONE_TEXT:
            continue
        starts_paragraph = index == 0 or not lines[index - 1]
        meant = _tag_that_is_meant(line, starts_paragraph)
        if meant in absent_tags:
            absent_tags.remove(meant)
            tag_by_index[index] = meant
            sections.report(rules.MISSPELT_TAG, index + 1, found=line, tag=meant)
    return dict(sorted(tag_by_index.items()))


def _tag_that_is_meant(line: str, starts_paragraph: bool) -> str | None:
    """The tag that a line spells in other case or with a colon or, if it looks like a heading, with a typing error."""
    if not line or len(line) >= _TOO_LONG_FOR_A_TAG or "'" in line:
        return None
    spelling = unicodedata.normalize("NFC", line).upper().rstrip(":; ")
    if starts_paragraph and line.isupper():
        close_tags = difflib.get_close_matches(spelling, tags.ALL, n=1, cutoff=0.8)
        return close_tags[0] if close_tags else None
    return spelling if spelling in tags.ALL else None


def _split_at_tags(lines: list[str], tag_by_index: dict[int, str]) -> list[_Section]:
    return [
        _Section(tag_by_index[start], tag_line=start + 1, last_line=end, content=_filled_lines(lines, start + 1, end))
        for start, end in pairwise([*tag_by_index, len(lines)])
    ]


def _filled_lines(lines: list[str], start: int, end: int) -> list[Line]:
    """The lines in `lines[start:end]` that are not blank."""
    return [Line(number, text) for number, text in enumerate(lines[start:end], start + 1) if text]


def _first_layout_fault(section: _Section, untrimmed_lines: list[str]) -> int | None:
    """The number of a line that lacks a blank line above it, is blank inside the section, or is indented."""
    content = section.content
    last_filled_line = content[-1].number if content else section.tag_line
    another_tag_follows = section.last_line < len(untrimmed_lines)
    if another_tag_follows and last_filled_line == section.last_line:
        return section.last_line + 1

    has_blank_lines = last_filled_line > section.tag_line + len(content)
    if has_blank_lines:
        are_between_paragraphs = section.tag == tags.DESCRIPTION and content[0].number == section.tag_line + 1
        if not are_between_paragraphs:
            for expected_number, line in enumerate(content, start=section.tag_line + 1):
                if line.number != expected_number:
                    return expected_number

    for line in content:
        if untrimmed_lines[line.number - 1][0] in WHITE_SPACE:
            return line.number
    return None


def _add_content(section: _Section, sections: Sections) -> None:
    """Add a section's lines to `sections`. A placeholder in an optional section is reported, and left out."""
    if section.tag in tags.OPTIONAL and len(section.content) == 1:
        (line,) = section.content
        if _PLACEHOLDER.fullmatch(line.text):
            sections.report(rules.PLACEHOLDER, line.number, found=line.text, tag=section.tag)
            return
    sections.lines[section.tag] += section.content


def split_name(text: str) -> tuple[str, str]:
    """The name that starts `text`, with any quotes, and the rest. Only a name in quotes can hold white space."""
    match = _NAME_AND_REST.match(text)
    if not match:
        return "", ""
    return match["name"], match["rest"]


def list_name(mention: str) -> str:
    """The name of the code list that a variable mentions as `list.` or `$list.`"""
    return sql.bare(mention.removeprefix("$").removesuffix("."))


def read_name(written: str, line_number: int, sections: Sections, *, of_variable: bool = False) -> str:
    """The name without its quotes, after reporting what is wrong with it."""
    name = sql.bare(written)
    is_quoted = name != written
    if not name or _IMPOSSIBLE_IN_NAME.search(name) or len(sql.quoted_if_needed(name)) > sql.MAX_NAME:
        rule = rules.IMPOSSIBLE_NAME
    elif not is_quoted and sql.is_reserved(name):
        rule = rules.UNQUOTED_RESERVED_WORD
    elif name in tags.ALL:
        rule = rules.TAG_AS_NAME
    elif not is_title(name):
        rule = rules.IRREGULAR_NAME
    else:
        return name
    sections.report(rule, line_number, variable=name if of_variable else None, name=name)
    return name


def is_title(name: str) -> bool:
    """Whether a name is letters, digits and underscores, and starts with no digit."""
    if name.isascii():  # This is quick, and also takes care of an empty name.
        return name.isidentifier()
    return not name[0].isdigit() and all(_may_be_in_title(character) for character in name)


def _may_be_in_title(character: str) -> bool:
    letters_accents_and_numbers = ("L", "M", "N")
    return character == "_" or unicodedata.category(character).startswith(letters_accents_and_numbers)


class NameIndex:
    """The declared variables, or the declared code lists. It finds each from a mention, even one in other case."""

    def __init__(self, names: Iterable[str], sections: Sections) -> None:
        self.names = list(names)
        self._sections = sections
        self._number_by_name: dict[str, int] = {}
        self._numbers_by_folded_name: dict[str, list[int]] = {}
        for number, name in enumerate(self.names):
            if name not in self._number_by_name:  # A name that is declared twice means the first.
                self._number_by_name[name] = number
                self._numbers_by_folded_name.setdefault(sql.folded(name), []).append(number)

    def __contains__(self, mention: str) -> bool:
        return sql.folded(mention) in self._numbers_by_folded_name

    def find(self, mention: str, line_number: int, if_respelt: rules.Rule = rules.NAME_IN_OTHER_CASE) -> int | None:
        """Where the name is in `names`, or None if `mention` fits no name, or fits several equally well."""
        number = self._number_by_name.get(sql.bare(mention))
        if number is not None:
            return number
        numbers = self._numbers_by_folded_name.get(sql.folded(mention), [])
        if len(numbers) != 1:
            return None
        (number,) = numbers
        self._sections.report(if_respelt, line_number, found=mention, name=self.names[number])
        return number
