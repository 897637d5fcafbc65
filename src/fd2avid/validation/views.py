"""The views of `tableIndex.xml` (6.D). Each must be one query, which changes nothing and reads what the AVID has.

That is demanded of the views that were made for the archive. The IT system's own are kept as they were written, and may
name tables that were not submitted, so there a fault is only a warning.

The SQL is read with sqlglot, and is never run.
"""

import graphlib
import inspect
import logging
import re
from collections import ChainMap, deque
from collections.abc import Iterator, Mapping, Sequence, Set
from contextlib import suppress
from functools import cache
from typing import Any, NamedTuple, TypeVar

from sqlglot import Dialect, Parser, TokenType, exp, tokens
from sqlglot.dialects.dialect import DialectType

from fd2avid.avid.index_reader import View, index_path
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.model.table import Table
from fd2avid.order import sql

# Without a handler, what sqlglot logs of SQL that it does not know would be printed.
logging.getLogger("sqlglot").addHandler(logging.NullHandler())


class _StandardSql(Dialect):
    """sqlglot's own dialect, which takes in SQL:1999 but for two kinds of literal."""

    class Tokenizer(tokens.Tokenizer):
        HEX_STRINGS = [("x'", "'"), ("X'", "'")]  # noqa: RUF012
        BIT_STRINGS = [("b'", "'"), ("B'", "'")]  # noqa: RUF012


_FILE = index_path("tableIndex")
_STEPS_OF_ANY_TEXT = 5_000
_STEPS_PER_TOKEN = 20
"""The parser's steps for each token. A step is a move forward or back, or one part of a function's call."""
_PRODUCT_BY_DIALECT: dict[DialectType, str | None] = {
    _StandardSql: None,
    "tsql": "SQL Server",
    "oracle": "Oracle",
    "mysql": "MySQL",
    "postgres": "PostgreSQL",
}
_QUERIES = (exp.Query, exp.Values)
_CHANGES = (exp.DML, exp.DDL, exp.Into, exp.Drop, exp.Alter, exp.TruncateTable, exp.Grant, exp.Revoke)
_QUOTED_OR_COMMENT = re.compile(r"""'[^']*'|"[^"]*"|\[[^][]*\]|`[^`]*`|--[^\n]*|/\*.*?(?:\*/|\Z)""", re.DOTALL)
_WORDS_OF_CHANGE = re.compile(
    r"""
      \b (delete | drop | create | insert | update \s+ \S+ \s+ set | merge \s+ into | (alter|truncate) \s+ table) \b
    | (^|;) \s* (update | merge | replace | alter | truncate | grant | revoke | call | exec | execute) \b
    """,
    re.IGNORECASE | re.VERBOSE,
)
_DEFINITION = re.compile(
    r"""
    (?: \s | --[^\n]* | /\*.*?\*/ )*+
    create \b [^;]{0,200}? \b view \b .*? \b as \b
    (?P<query> .*? )
    (?: \b with \s+ (?: read \s+ only | (?:\w+ \s+)? check \s+ option ) [\s;]* )?
    """,
    re.IGNORECASE | re.VERBOSE | re.DOTALL,
)
_NOT_COLUMNS = {"rowid", "rownum", "sysdate", "systimestamp"}
_TAKE_BARE_WORDS = (exp.Anonymous, exp.Convert, exp.DateAdd, exp.DateDiff, exp.TimestampAdd, exp.TimestampDiff)
"""The functions whose arguments may be words that are no columns, as the dd of `DATEDIFF(dd, a, b)`."""
_MAKE_COLUMNS_OF_THEIR_OWN = (exp.Pivot, exp.Connect)

_Node = TypeVar("_Node", bound=exp.Expr)
_Columns = Set[str] | None
"""The folded names of the columns of something that a query reads. None if they are not known."""


def check_views(views: Sequence[View], tables: Sequence[Table], findings: Findings) -> None:
    """Check each view's SQL. Names are matched whatever their case, as in the acceptance test's database."""
    columns_by_table: dict[str, set[str]] = {}
    for table in tables:
        columns = columns_by_table.setdefault(_folded(table.name), set())
        columns.update(_folded(column.name) for column in table.columns)
    known_names = columns_by_table.keys() | {_folded(view.name) for view in views}

    reads: dict[str, set[str]] = {}
    for view in views:
        if view.is_made_for_the_archive:
            query = _read_query(view.query)
            _check_made_for_the_archive(view, query, known_names, columns_by_table, findings)
        else:
            query = _read_query(_without_create_view(view.query))
            _check_original(view, query, known_names, findings)
        if not query.changes_data and _folded(view.name) not in columns_by_table:
            reads[_folded(view.name)] = {_folded(name) for name in query.tables()}
    leading_to_a_cycle = _leading_to_a_cycle(reads)
    for view in views:
        if view.is_made_for_the_archive and _folded(view.name) in leading_to_a_cycle:
            findings.add(rules.VIEW_CYCLE, _FILE, name=view.name)


def _check_made_for_the_archive(
    view: View, query: "_Query", known_names: Set[str], columns_by_table: Mapping[str, Set[str]], findings: Findings
) -> None:
    if query.changes_data:
        findings.add(rules.VIEW_CHANGES_DATA, _FILE, name=view.name)
    elif query.statements is None:
        findings.add(rules.VIEW_NOT_UNDERSTOOD, _FILE, name=view.name)
    elif len(query.statements) != 1:
        findings.add(rules.VIEW_NOT_ONE_QUERY, _FILE, name=view.name, found=len(query.statements))
    else:
        if query.dialect:
            findings.add(rules.VIEW_IN_A_DIALECT, _FILE, name=view.name, product=query.dialect)
        if tables := _unknown_tables(query, known_names):
            findings.add(rules.VIEW_OF_UNKNOWN_TABLE, _FILE, name=view.name, tables=", ".join(tables))
        if columns := query.unknown_columns(columns_by_table):
            findings.add(rules.VIEW_OF_UNKNOWN_COLUMN, _FILE, name=view.name, columns=", ".join(columns))


def _check_original(view: View, query: "_Query", known_names: Set[str], findings: Findings) -> None:
    if query.statements is None and not query.changes_data:
        findings.add(rules.VIEW_NOT_UNDERSTOOD, _FILE, name=view.name)
    elif query.changes_data or len(query.statements or ()) != 1:
        findings.add(rules.ORIGINAL_VIEW_NOT_A_QUERY, _FILE, name=view.name)
    elif tables := _unknown_tables(query, known_names):
        findings.add(rules.ORIGINAL_VIEW_OF_UNKNOWN_TABLE, _FILE, name=view.name, tables=", ".join(tables))


def _unknown_tables(query: "_Query", known_names: Set[str]) -> list[str]:
    return [name for name in query.tables() if _folded(name) not in known_names]


def _leading_to_a_cycle(reads: Mapping[str, Set[str]]) -> set[str]:
    """The views that are left when all that can be run in turn have been taken out. `reads` has what each reads."""
    sorter = graphlib.TopologicalSorter(reads)
    with suppress(graphlib.CycleError):  # The sorter still gives all that no cycle holds back.
        sorter.prepare()
    left = set(reads)
    while ready := sorter.get_ready():
        left.difference_update(ready)
        sorter.done(*ready)
    return left


# What a query reads


class _Query(NamedTuple):
    """What could be read of a view's SQL."""

    statements: list[exp.Expr] | None
    """The parsed statements, or None if the SQL is not understood."""
    dialect: str | None
    """The product whose SQL it is, unless it could be read without knowing that."""
    changes_data: bool

    def tables(self) -> list[str]:
        """The names of the tables and views that the query reads, without any schema before them."""
        return list(dict.fromkeys(table.name for table in self._stored_tables()))

    def unknown_columns(self, columns_by_table: Mapping[str, Set[str]]) -> list[str]:
        """The columns that the query names, and that surely are not there. The mapping's names are `_folded`."""
        if self.dialect or any(statement.find(*_MAKE_COLUMNS_OF_THEIR_OWN) for statement in self.statements or ()):
            return []
        sources = self._sources(columns_by_table)
        columns_by_qualifier = {name: _united(namesakes) for name, namesakes in sources.items()}
        columns_by_qualifier[""] = _united([self._own_columns(), *columns_by_qualifier.values()])
        unknown = []
        for qualifier, name in self._named_columns():
            columns = columns_by_qualifier.get(_folded(qualifier), set())
            if columns is not None and _folded(name) not in columns:
                unknown.append(f"{qualifier}.{name}" if qualifier else name)
        return list(dict.fromkeys(unknown))

    def _named_columns(self) -> Iterator[tuple[str, str]]:
        """Each column that the query names: its table or alias, which is empty if none is given, and its name."""
        for column in self._all(exp.Column):
            if not _may_be_no_column(column):
                yield column.table, column.name
        for join in self._all(exp.Join):
            for shared in join.args.get("using") or ():
                yield "", shared.name

    def _own_columns(self) -> set[str]:
        """The folded names that the query gives to columns. `a AS a` gives none."""
        names = set()
        for alias in self._all(exp.Alias):
            if not (isinstance(alias.this, exp.Column) and _folded(alias.this.name) == _folded(alias.alias)):
                names.add(_folded(alias.alias))
        for aliases in self._all(exp.Aliases):  # t.* AS (a, b)
            names.update(_folded(alias.name) for alias in aliases.aliases)
        for equation in self._all(exp.EQ):  # SELECT a = b, by which SQL Server names a column
            if isinstance(equation.parent, exp.Select):
                names.add(_folded(equation.this.name))
        return names

    def _sources(self, columns_by_table: Mapping[str, Set[str]]) -> dict[str, list[_Columns]]:
        """The columns of each table, subquery or function that the query reads, by its folded name or alias."""
        stored = set(map(id, self._stored_tables()))
        sources: dict[str, list[_Columns]] = {}
        for table in self._all(exp.Table):
            columns = columns_by_table.get(_folded(table.name)) if id(table) in stored else None
            sources.setdefault(_folded(table.alias_or_name), []).append(_renamed(columns, table.alias_column_names))
        for derived in self._all(exp.TableAlias):
            if not isinstance(derived.parent, exp.Table):
                sources.setdefault(_folded(derived.name), []).append(None)
        if any(self._all(exp.Values)):  # Each product has its own names for their columns.
            sources.setdefault("", []).append(None)
        return sources

    def _stored_tables(self) -> Iterator[exp.Table]:
        """Each table or view that is read, but no function, and no query that a WITH around it has named."""
        waiting = deque((statement, ChainMap[str, bool]()) for statement in self.statements or ())
        while waiting:
            node, in_reach = waiting.popleft()
            if isinstance(node, exp.Query) and node.ctes:
                in_reach = in_reach.new_child({_folded(named.alias): True for named in node.ctes})
            elif isinstance(node, exp.CTE) and not isinstance(node.this.unnest(), exp.SetOperation):
                # Recursion needs a UNION or the like, so within this query its name means what it did outside.
                name = _folded(node.alias)
                in_reach = in_reach.new_child({name: in_reach.parents.get(name, False)})
            elif isinstance(node, exp.Table) and node.name and not in_reach.get(_folded(node.name)):
                yield node
            waiting.extend((child, in_reach) for child in node.iter_expressions())

    def _all(self, kind: type[_Node]) -> Iterator[_Node]:
        for statement in self.statements or ():
            yield from statement.find_all(kind)


def _folded(name: str) -> str:
    """What a name has in common as `tableIndex.xml` and as a query spell it."""
    return sql.folded(name).replace('""', '"')


def _renamed(columns: _Columns, new_names: Sequence[str]) -> _Columns:
    """A table's columns after `t AS x (a, b)`. With too few new names, the old ones are let pass as well."""
    if columns is None or not new_names:
        return columns
    new_columns = set(map(_folded, new_names))
    return new_columns if len(new_names) >= len(columns) else new_columns.union(columns)


def _united(parts: Sequence[_Columns]) -> _Columns:
    """The columns that any of the parts has."""
    known = [columns for columns in parts if columns is not None]
    return set[str]().union(*known) if len(known) == len(parts) else None


def _may_be_no_column(column: exp.Column) -> bool:
    """Whether the column is `t.*`, or a word such as USER that sqlglot takes for a column."""
    if not isinstance(column.this, exp.Identifier):
        return True
    if column.table or column.this.quoted:
        return False
    is_known_word = sql.is_reserved(column.name) or column.name.lower() in _NOT_COLUMNS
    return is_known_word or isinstance(column.parent, _TAKE_BARE_WORDS)


# Parsing


class _TooManySteps(Exception):
    """The parser was stopped. This is no `ParseError`, which it would take for a reason to try another reading."""


def _without_create_view(text: str) -> str:
    """The query in `CREATE VIEW … AS query`, which is how a database gives back a view. Any other text is kept."""
    definition = _DEFINITION.fullmatch(text)
    return definition["query"] if definition else text


def _read_query(text: str) -> _Query:
    """Parse SQL in the first dialect that can. What takes too many steps in one is not tried in the others."""
    for dialect, product in _PRODUCT_BY_DIALECT.items():
        try:
            statements = _statements_in(text, dialect)
        except _TooManySteps:
            break
        if statements is None:
            continue
        if not product and any(statement.find(exp.Bracket, exp.Array) for statement in statements):
            continue  # Square brackets are more likely SQL Server's quotes than an array.
        changes_data = any(statement.find(*_CHANGES) for statement in statements)
        if changes_data or all(map(_is_query, statements)):
            return _Query(statements, product, changes_data)
    words = _QUOTED_OR_COMMENT.sub(" ", text)
    return _Query(statements=None, dialect=None, changes_data=bool(_WORDS_OF_CHANGE.search(words)))


def _is_query(statement: exp.Expr) -> bool:
    """Whether a statement is a real query. sqlglot also takes a lone word for one, and a SELECT of nothing."""
    return isinstance(statement, _QUERIES) and all(select.expressions for select in statement.find_all(exp.Select))


def _statements_in(text: str, dialect: DialectType) -> list[exp.Expr] | None:
    try:
        statements = _parse_within_steps(text, dialect)
    except (_TooManySteps, MemoryError):
        raise
    except Exception:  # Besides its own errors, sqlglot raises RecursionError and others on unusual text.
        return None
    return [statement for statement in statements if statement and not isinstance(statement, exp.Semicolon)]


def _parse_within_steps(text: str, dialect_type: DialectType) -> list[exp.Expr | None]:
    """The statements in `text`. Raises `_TooManySteps`, and whatever sqlglot raises on text that it cannot read.

    The parser tries one reading, and goes back if it fails. For some SQL that doubles the time with each part, as in
    `a JOIN b JOIN c …` with no ON. Steps are counted, and not seconds, so that every machine gives the same findings.
    """
    dialect = Dialect.get_or_raise(dialect_type)
    # A hint to the optimiser is a comment, which sqlglot would give to another parser, whose steps are not counted.
    without_hints = [token for token in dialect.tokenize(text) if token.token_type != TokenType.HINT]
    steps = _STEPS_OF_ANY_TEXT + _STEPS_PER_TOKEN * len(without_hints)
    if inspect.isfunction(Parser.parse):
        parser = _counting_parser(dialect.parser_class)(dialect=dialect)
        parser.steps_left = steps  # type: ignore[attr-defined]
    else:  # sqlglot[c] is installed, whose parser can have no subclass. Its own bound stops most such SQL.
        parser = dialect.parser(max_nodes=steps)
    return parser.parse(without_hints, text)


@cache
def _counting_parser(parser_class: type[Parser]) -> type[Parser]:
    """A dialect's parser, which raises `_TooManySteps` when it has used up its `steps_left`."""

    class CountingParser(parser_class):  # type: ignore[valid-type, misc]
        steps_left = 0

        def _advance(self, times: int = 1) -> None:
            self._spend(1)
            super()._advance(times)

        def validate_expression(self, expression: exp.Expr, args: list[exp.Expr] | None = None) -> Any:
            if args:  # It is a call of a function. sqlglot copies the arguments of some, which doubles them.
                self._spend(sum(1 for _ in expression.walk()))
            return super().validate_expression(expression, args)

        def _spend(self, steps: int) -> None:
            self.steps_left -= steps
            if self.steps_left < 0:
                raise _TooManySteps

    return CountingParser
