"""Reading the SQL of a view with sqlglot. Nothing is ever run."""

import logging
import re
from collections.abc import Iterator, Mapping, Set
from typing import NamedTuple, TypeVar

import sqlglot
from sqlglot import exp

from fd2avid.order import sql

# Without a handler, what sqlglot logs of SQL that it does not know would be printed.
logging.getLogger("sqlglot").addHandler(logging.NullHandler())

_Node = TypeVar("_Node", bound=exp.Expr)
_DIALECTS = {None: None, "tsql": "SQL Server", "oracle": "Oracle", "mysql": "MySQL", "postgres": "PostgreSQL"}
"""sqlglot's name for each, and the usual one. None is its own, which takes in standard SQL."""
_QUERIES = (exp.Query, exp.Values)
_CHANGES = (exp.DML, exp.DDL, exp.Into, exp.Drop, exp.Alter, exp.TruncateTable, exp.Grant, exp.Revoke)
_QUOTED_OR_COMMENT = re.compile(r"""'[^']*'|"[^"]*"|--[^\n]*|/\*.*?\*/""", re.DOTALL)
_WORDS_OF_CHANGE = re.compile(
    r"""
      \b (delete | drop | create | insert) \b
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
_TAKE_BARE_WORDS = (exp.Anonymous, exp.Convert, exp.DateAdd, exp.DateDiff)  # As the dd of DATEDIFF(dd, a, b)


class Query(NamedTuple):
    """What could be read of a view's SQL."""

    statements: list[exp.Expr] | None
    """None if it is not understood."""
    dialect: str | None
    """The product whose SQL it is, unless it could be read without knowing that."""
    changes_data: bool

    def tables(self) -> list[str]:
        """The names of the tables and views that it reads, without any schema before them."""
        names = [table.name for table in self._all(exp.Table) if table.name]
        own_names = self._own_table_names()
        return [name for name in dict.fromkeys(names) if sql.folded(name) not in own_names]

    def unknown_columns(self, columns_by_table: Mapping[str, Set[str]]) -> list[str]:
        """The columns that it names, and that surely are not there. The mapping has folded names."""
        own_columns = {sql.folded(alias.alias) for alias in self._all(exp.Alias)}
        for table_alias in self._all(exp.TableAlias):
            own_columns.update(sql.folded(column.name) for column in table_alias.columns)
        sources = self._sources()
        all_tables = [table for tables in sources.values() for table in tables]
        unknown = []
        for column in self._all(exp.Column):
            qualifier = sql.folded(column.table)
            tables = sources.get(qualifier, []) if qualifier else all_tables
            if _may_be_no_column(column) or not all(table in columns_by_table for table in tables):
                continue
            name = sql.folded(column.name)
            is_own = not qualifier and name in own_columns
            if not is_own and not any(name in columns_by_table[table] for table in tables):
                unknown.append(f"{column.table}.{column.name}".lstrip("."))
        return list(dict.fromkeys(unknown))

    def _sources(self) -> dict[str, list[str]]:
        """The folded names of the tables that go by each name or alias. What is no stored table is called ""."""
        own_names = self._own_table_names()
        sources: dict[str, list[str]] = {}
        for table in self._all(exp.Table):
            name = sql.folded(table.name)
            sources.setdefault(sql.folded(table.alias_or_name), []).append("" if name in own_names else name)
        for derived in self._all(exp.TableAlias):
            if not isinstance(derived.parent, exp.Table):
                sources.setdefault(sql.folded(derived.name), []).append("")
        return sources

    def _own_table_names(self) -> set[str]:
        return {sql.folded(cte.alias) for cte in self._all(exp.CTE)}

    def _all(self, kind: type[_Node]) -> Iterator[_Node]:
        for statement in self.statements or ():
            yield from statement.find_all(kind)


def without_create_view(text: str) -> str:
    """The query in `CREATE VIEW … AS query`, which is how a database gives back a view. Any other text is kept."""
    definition = _DEFINITION.fullmatch(text)
    return definition["query"] if definition else text


def read_query(text: str) -> Query:
    """Parse it in the first dialect that can."""
    for dialect, product in _DIALECTS.items():
        statements = _parse(text, dialect)
        if statements is None:
            continue
        changes_data = any(statement.find(*_CHANGES) for statement in statements)
        if changes_data or all(map(_is_query, statements)):
            return Query(statements, product, changes_data)
    words = _QUOTED_OR_COMMENT.sub(" ", text)
    return Query(statements=None, dialect=None, changes_data=bool(_WORDS_OF_CHANGE.search(words)))


def _parse(text: str, dialect: str | None) -> list[exp.Expr] | None:
    try:
        statements = sqlglot.parse(text, read=dialect)
    except Exception:  # Besides its own errors, sqlglot raises RecursionError and others on unusual text.
        return None
    return [statement for statement in statements if statement and not isinstance(statement, exp.Semicolon)]


def _is_query(statement: exp.Expr) -> bool:
    """sqlglot also takes a lone word for a statement, and a SELECT of nothing."""
    return isinstance(statement, _QUERIES) and all(select.expressions for select in statement.find_all(exp.Select))


def _may_be_no_column(column: exp.Column) -> bool:
    """Whether it is `t.*`, or a word such as USER that sqlglot takes for a column."""
    if not isinstance(column.this, exp.Identifier):
        return True
    if column.table or column.this.quoted:
        return False
    is_known_word = sql.is_reserved(column.name) or column.name.lower() in _NOT_COLUMNS
    return is_known_word or isinstance(column.parent, _TAKE_BARE_WORDS)
