"""A result as one self-contained page. It has no script, and its policy forbids every outside request."""

import re
from collections.abc import Sequence
from datetime import datetime

from jinja2 import Environment, PackageLoader, StrictUndefined

from fd2avid import __version__
from fd2avid.findings.finding import Finding
from fd2avid.findings.printable import visible
from fd2avid.findings.results import BatchResult, Result
from fd2avid.model.table import Table
from fd2avid.order.conventions import read_code_table_description
from fd2avid.order.sql import bare
from fd2avid.report import diagram
from fd2avid.report.words import Words

_FOLDER = re.compile(r"(?i)(?:^|/)(Data|Tables)/(table[0-9]+)/")


def render(verb: str, result: Result | BatchResult, words: Words) -> str:
    environment = Environment(
        loader=PackageLoader("fd2avid", "report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"bare": bare, "shortened": diagram.shortened, "number": words.number, "visible": _visible}
    mains, codes_of = _split(result.tables if isinstance(result, Result) else ())
    return environment.get_template("page.html").render(
        t=words,
        verb=verb,
        result=result,
        is_batch=isinstance(result, BatchResult),
        by_table=_by_table,
        targets_of=_targets,
        mains=mains,
        codes_of=codes_of,
        diagram=diagram.lay_out(mains, codes_of),
        version=__version__,
        now=datetime.now().astimezone().isoformat(" ", "minutes"),
    )


def _visible(value: object) -> str:
    return "\n".join(map(visible, str(value).split("\n")))


def _split(tables: Sequence[Table]) -> tuple[list[Table], dict[str, list[Table]]]:
    """The tables that get a section of their own, and the code tables of each."""
    names = {bare(table.name): table.name for table in tables if table.source is not None}
    mains: list[Table] = []
    codes_of: dict[str, list[Table]] = {}
    for table in tables:
        said = None if table.source is not None else read_code_table_description(table.description)
        (codes_of.setdefault(names[said[0]], []) if said and said[0] in names else mains).append(table)
    return mains, codes_of


def _targets(table: Table) -> dict[str, list[str]]:
    """The tables that each column points at."""
    targets: dict[str, list[str]] = {}
    for key in table.foreign_keys:
        for column in key.columns:
            targets.setdefault(column, []).append(key.target)
    return targets


def _by_table(result: Result) -> dict[str, list[Finding]]:
    """The findings under the table that they are in. Those of the package as a whole have an empty heading."""
    names = {f"Tables/{table.folder}": table.name for table in result.tables}
    mains = (table for table in result.tables if table.source is not None)
    if not any(finding.rule == "data-set-numbers" for finding in result.findings):
        names |= {f"Data/table{number}": table.name for number, table in enumerate(mains, 1)}
    groups: dict[str, list[Finding]] = {}
    for finding in result.findings:
        match = _FOLDER.search(finding.file or "")
        folder = f"{match[1]}/{match[2]}" if match else ""
        groups.setdefault(f"{bare(names[folder])} ({folder})" if folder in names else folder, []).append(finding)
    return groups
