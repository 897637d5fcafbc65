"""A result as lines of text. All that comes from a package has been through `visible`, and is never markup."""

import shutil
import textwrap
from collections import Counter
from collections.abc import Iterator, Sequence

from click import style

from fd2avid.findings.finding import Finding
from fd2avid.findings.printable import visible
from fd2avid.findings.results import BatchResult, Difference, Result
from fd2avid.report.words import Words

_COLOURS = {"error": "red", "warning": "yellow", "note": "cyan"}
_PER_RULE = 10
_TABLES = 30
# What the acceptance test prints as statistics says nothing against an AVID, so it waits for --all.
_STATISTICS = frozenset({"empty-foreign-key", "date-range", "unrelated-tables", "tables-on-media", "functions-in-use"})


class Terminal:
    def __init__(self, words: Words, *, quiet: bool, everything: bool, wrap: bool) -> None:
        self._words, self._quiet, self._everything = words, quiet, everything
        self._width = min(shutil.get_terminal_size().columns, 110) if wrap else None

    def lines(self, verb: str, result: Result | BatchResult) -> Iterator[str]:
        if isinstance(result, BatchResult):
            yield from self._batch(result)
        else:
            yield from self._findings(result)
            if not self._quiet and result.tables:
                yield from self._tables(result)
        if not (self._quiet and result.ok):
            tally = self._words.tally(result)
            verdict = style(self._words.verdict(verb, result), bold=True, fg="green" if result.ok else "red")
            yield f"{verdict} ({tally})." if tally else f"{verdict}."
        if isinstance(result, Result) and not self._quiet:
            for path in (*(result.media or filter(None, [result.output])), *filter(None, [result.receipt])):
                yield f"  {visible(str(path))}"

    def _findings(self, result: Result) -> Iterator[str]:
        findings = [finding for finding in result.findings if finding.severity == "error" or not self._quiet]
        shown = [finding for finding in findings if self._everything or finding.rule not in _STATISTICS]
        yield from self._capped([(finding.rule, self._finding(finding)) for finding in shown])
        yield from self._capped([(d.kind, self._difference(d)) for d in result.differences or ()])
        if len(shown) < len(findings):
            yield style(f"{self._words.number(len(findings) - len(shown))} {self._words('more notes')}\n", dim=True)

    def _capped(self, entries: list[tuple[str, Iterator[str]]]) -> Iterator[str]:
        totals, seen = Counter(rule for rule, _ in entries), Counter[str]()
        for rule, lines in entries:
            seen[rule] += 1
            if self._everything or seen[rule] <= _PER_RULE:
                yield from lines
                yield ""
            if not self._everything and seen[rule] == _PER_RULE < totals[rule]:
                yield style(f"{rule}: {self._words.number(totals[rule] - _PER_RULE)} {self._words('more')}\n", dim=True)

    def _finding(self, finding: Finding) -> Iterator[str]:
        words = self._words
        place = _joined(", ", finding.file, self._at("line", finding.line), finding.variable)
        label = style(words(finding.severity), fg=_COLOURS[finding.severity], bold=True)
        yield _joined(" ", label, place, style(f"[{finding.clause} {finding.rule}]", dim=True))
        yield self._paragraph(finding.text(words.language))
        if finding.count > 1:
            others = [_joined(" ", self._at("line", line), value and f"'{value}'") for line, value in finding.examples]
            yield self._paragraph(self._count(finding.count, others[1:]))

    def _difference(self, difference: Difference) -> Iterator[str]:
        place = _joined(", ", difference.file, difference.table, self._at("row", difference.row), difference.column)
        yield f"{style(self._words('difference'), fg='magenta', bold=True)} {place}"
        yield self._paragraph(difference.text(self._words.language))
        if difference.count > 1:
            others = [self._at("row", example.row) for example in difference.examples[1:]]
            yield self._paragraph(self._count(difference.count, others))

    def _at(self, unit: str, number: int | None) -> str:
        return f"{self._words(unit)} {number}" if number else ""

    def _count(self, count: int, others: list[str]) -> str:
        text = f"{self._words.number(count)} {self._words('times')}"
        return (
            f"{text}; {self._words('also')} {', '.join(others)}{' …' if count > len(others) + 1 else ''}"
            if others
            else text
        )

    def _paragraph(self, text: str) -> str:
        if not self._width:
            return f"  {text}"
        return textwrap.fill(text, self._width, initial_indent="  ", subsequent_indent="  ", break_on_hyphens=False)

    def _tables(self, result: Result) -> Iterator[str]:
        words = self._words
        tables = [table for table in result.tables if table.source is not None] or result.tables
        heads = ["Table", "Rows", "Columns", *(["Normalised", "Trimmed", "Repaired"] if result.changes else [])]
        rows = [
            [visible(table.name), *map(words.number, (table.rows, len(table.columns)))]
            + [words.number(sum(counts)) for counts in zip(*result.changes.get(table.folder, ()), strict=True)]
            for table in (tables if self._everything else tables[:_TABLES])
        ]
        yield from _aligned([list(map(words, heads)), *rows], left=1)
        if len(rows) < len(tables):
            yield f"+ {words.number(len(tables) - len(rows))} {words('more')}"
        if others := len(result.tables) - len(tables):
            yield f"{words('Code tables')}: {words.number(others)}"
        yield ""

    def _batch(self, batch: BatchResult) -> Iterator[str]:
        words, rows = self._words, []
        for item in batch.packages:
            source = item.result.source
            name = visible(
                str(source.relative_to(batch.source.absolute()) if source != batch.source.absolute() else source.name)
            )
            rows.append([name, item.id or "-", words(item.status), words.state(item), words.tally(item.result)])
            if item.exit_status or (self._everything and item.result.findings):
                yield style(f"== {name}", bold=True)
                yield from [f"  {visible(item.error)}\n"] if item.error else self._findings(item.result)
        if any(finding.severity == "error" or not self._quiet for finding in batch.findings):
            yield style(f"== {words('Not taken')}", bold=True)
            yield from self._findings(Result(batch.source, batch.findings))
        if not self._quiet:
            yield from _aligned([[words("Package"), "ID", words("Status"), "AVID", words("Findings")], *rows], left=5)
            yield ""


def _joined(separator: str, *parts: str | None) -> str:
    return separator.join(filter(None, parts))


def _aligned(rows: Sequence[Sequence[str]], left: int) -> Iterator[str]:
    widths = [max(len(row[n]) for row in rows if n < len(row)) for n in range(len(rows[0]))]
    for number, row in enumerate(rows):
        line = "  ".join(cell.ljust(widths[n]) if n < left else cell.rjust(widths[n]) for n, cell in enumerate(row))
        yield line.rstrip() if number else style(line.rstrip(), bold=True)
