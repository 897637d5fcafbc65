"""Reading the SQL of a view with sqlglot. Nothing is ever run."""

import logging
import re
from collections.abc import Iterator, Mapping, Set
from typing import NamedTuple, TypeVar

import sqlglot
from sqlglot import Dialect, exp, tokens
from sqlglot.dialects.dialect import DialectType

from fd2avid.order import sql

# Without a handler, what sqlglot logs of SQL that it does not know would be printed.
logging.getLogger("sqlglot").addHandler(logging.NullHandler())

_Node = TypeVar("_Node", bound=exp.Expr)


class _StandardSql(Dialect):
    """sqlglot's own, which takes in SQL:1999 but for two kinds of literal."""

    class Tokenizer(tokens.Tokenizer):
        HEX_STRINGS = [("x'", "'"), ("X'", "'")]  # noqa: RUF012
        BIT_STRINGS = [("b'", "'"), ("B'", "'")]  # noqa: RUF012


_PRODUCT_BY_DIALECT: dict[DialectType, str | None] = {
    _StandardSql: None,
    "tsql": "SQL Server",
    "oracle": "Oracle",
    "mysql": "MySQL",
    "postgres": "PostgreSQL",
}
_QUERIES = (exp.Query, exp.Values)
_CHANGES = (exp.DML, exp.DDL, exp.Into, exp.Drop, exp.Alter, exp.TruncateTable, exp.Grant, exp.Revoke)
_QUOTED_OR_COMMENT = re.compile(r"""'[^']*'|"[^"]*"|\[[^]]*\]|`[^`]*`|--[^\n]*|/\*.*?\*/""", re.DOTALL)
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
"""As the dd of `DATEDIFF(dd, a, b)`."""
_MAKE_COLUMNS_OF_THEIR_OWN = (exp.Pivot, exp.Connect)


class Query(NamedTuple):
    """What could be read of a view's SQL."""

    statements: list[exp.Expr] | None
    """None if it is not understood."""
    dialect: str | None
    """The product whose SQL it is, unless it could be read without knowing that."""
    changes_data: bool

    def tables(self) -> list[str]:
        """The names of the tables and views that it reads, without any schema before them."""
        return list(dict.fromkeys(table.name for table in self._all(exp.Table) if _is_stored(table)))

    def unknown_columns(self, columns_by_table: Mapping[str, Set[str]]) -> list[str]:
        """The columns that it names, and that surely are not there. The mapping's names are `folded`."""
        if self.dialect or any(statement.find(*_MAKE_COLUMNS_OF_THEIR_OWN) for statement in self.statements or ()):
            return []
        own_columns = self._own_columns()
        sources = self._sources()
        all_tables = [table for tables in sources.values() for table in tables]
        unknown = []
        for qualifier, name in self._named_columns():
            tables = sources.get(folded(qualifier), []) if qualifier else all_tables
            if not all(table in columns_by_table for table in tables):
                continue
            is_own = not qualifier and folded(name) in own_columns
            if not is_own and not any(folded(name) in columns_by_table[table] for table in tables):
                unknown.append(f"{qualifier}.{name}" if qualifier else name)
        return list(dict.fromkeys(unknown))

    def _named_columns(self) -> Iterator[tuple[str, str]]:
        """Each one's table or alias, which is empty if none is given, and its name."""
        for column in self._all(exp.Column):
            if not _may_be_no_column(column):
                yield column.table, column.name
        for join in self._all(exp.Join):
            for shared in join.args.get("using") or ():
                yield "", shared.name

    def _own_columns(self) -> set[str]:
        """The folded names that it gives to columns. `a AS a` gives none."""
        names = set()
        for alias in self._all(exp.Alias):
            if not (isinstance(alias.this, exp.Column) and folded(alias.this.name) == folded(alias.alias)):
                names.add(folded(alias.alias))
        for table_alias in self._all(exp.TableAlias):
            names.update(folded(column.name) for column in table_alias.columns)
        return names

    def _sources(self) -> dict[str, list[str]]:
        """The folded names of the tables that go by each name or alias. What is not stored is called ""."""
        sources: dict[str, list[str]] = {}
        for table in self._all(exp.Table):
            sources.setdefault(folded(table.alias_or_name), []).append(folded(table.name) if _is_stored(table) else "")
        for derived in self._all(exp.TableAlias):
            if not isinstance(derived.parent, exp.Table):
                sources.setdefault(folded(derived.name), []).append("")
        return sources

    def _all(self, kind: type[_Node]) -> Iterator[_Node]:
        for statement in self.statements or ():
            yield from statement.find_all(kind)


def folded(name: str) -> str:
    """What a name has in common as `tableIndex.xml` and as a query spell it."""
    return sql.folded(name).replace('""', '"')


def without_create_view(text: str) -> str:
    """The query in `CREATE VIEW … AS query`, which is how a database gives back a view. Any other text is kept."""
    definition = _DEFINITION.fullmatch(text)
    return definition["query"] if definition else text


def read_query(text: str) -> Query:
    """Parse it in the first dialect that can."""
    for dialect, product in _PRODUCT_BY_DIALECT.items():
        statements = _parse(text, dialect)
        if statements is None:
            continue
        if not product and any(statement.find(exp.Bracket, exp.Array) for statement in statements):
            continue  # Square brackets are more likely SQL Server's quotes than an array.
        changes_data = any(statement.find(*_CHANGES) for statement in statements)
        if changes_data or all(map(_is_query, statements)):
            return Query(statements, product, changes_data)
    words = _QUOTED_OR_COMMENT.sub(" ", text)
    return Query(statements=None, dialect=None, changes_data=bool(_WORDS_OF_CHANGE.search(words)))


def _parse(text: str, dialect: DialectType) -> list[exp.Expr] | None:
    try:
        statements = sqlglot.parse(text, read=dialect)
    except Exception:  # Besides its own errors, sqlglot raises RecursionError and others on unusual text.
        return None
    return [statement for statement in statements if statement and not isinstance(statement, exp.Semicolon)]


def _is_query(statement: exp.Expr) -> bool:
    """sqlglot also takes a lone word for a statement, and a SELECT of nothing."""
    return isinstance(statement, _QUERIES) and all(select.expressions for select in statement.find_all(exp.Select))


def _is_stored(table: exp.Table) -> bool:
    """Whether it is a table or a view, and neither a function nor a query that a WITH around it has named."""
    inside: set[int] = set()
    ancestor = table.parent
    while ancestor is not None:
        inside.add(id(ancestor))
        for named in ancestor.ctes if isinstance(ancestor, exp.Query) else ():
            can_be_meant = id(named) not in inside or isinstance(named.this, exp.Union)  # Recursion needs a UNION.
            if can_be_meant and folded(named.alias) == folded(table.name):
                return False
        ancestor = ancestor.parent
    return bool(table.name)


def _may_be_no_column(column: exp.Column) -> bool:
    """Whether it is `t.*`, or a word such as USER that sqlglot takes for a column."""
    if not isinstance(column.this, exp.Identifier):
        return True
    if column.table or column.this.quoted:
        return False
    is_known_word = sql.is_reserved(column.name) or column.name.lower() in _NOT_COLUMNS
    return is_known_word or isinstance(column.parent, _TAKE_BARE_WORDS)
