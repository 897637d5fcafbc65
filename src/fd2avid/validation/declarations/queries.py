"""Reading the SQL of a view with sqlglot. Nothing is ever run."""

import logging
import re
from collections import ChainMap, deque
from collections.abc import Iterator, Mapping, Sequence, Set
from typing import NamedTuple, TypeVar

from sqlglot import Dialect, exp, tokens
from sqlglot.dialects.dialect import DialectType

from fd2avid.order import sql
from fd2avid.validation.declarations import bounded_parser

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
"""As the dd of `DATEDIFF(dd, a, b)`."""
_MAKE_COLUMNS_OF_THEIR_OWN = (exp.Pivot, exp.Connect)

_Columns = Set[str] | None
"""The folded names of the columns of something that a query reads. None if they are not known."""


class Query(NamedTuple):
    """What could be read of a view's SQL."""

    statements: list[exp.Expr] | None
    """None if it is not understood."""
    dialect: str | None
    """The product whose SQL it is, unless it could be read without knowing that."""
    changes_data: bool

    def tables(self) -> list[str]:
        """The names of the tables and views that it reads, without any schema before them."""
        return list(dict.fromkeys(table.name for table in self._stored_tables()))

    def unknown_columns(self, columns_by_table: Mapping[str, Set[str]]) -> list[str]:
        """The columns that it names, and that surely are not there. The mapping's names are `folded`."""
        if self.dialect or any(statement.find(*_MAKE_COLUMNS_OF_THEIR_OWN) for statement in self.statements or ()):
            return []
        sources = self._sources(columns_by_table)
        columns_by_qualifier = {name: _united(namesakes) for name, namesakes in sources.items()}
        columns_by_qualifier[""] = _united([self._own_columns(), *columns_by_qualifier.values()])
        unknown = []
        for qualifier, name in self._named_columns():
            columns = columns_by_qualifier.get(folded(qualifier), set())
            if columns is not None and folded(name) not in columns:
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
        for aliases in self._all(exp.Aliases):  # t.* AS (a, b)
            names.update(folded(alias.name) for alias in aliases.aliases)
        for equation in self._all(exp.EQ):  # SELECT a = b, by which SQL Server names a column
            if isinstance(equation.parent, exp.Select):
                names.add(folded(equation.this.name))
        return names

    def _sources(self, columns_by_table: Mapping[str, Set[str]]) -> dict[str, list[_Columns]]:
        """The columns of each table, subquery or function that it reads, by the folded name or alias of that."""
        stored = set(map(id, self._stored_tables()))
        sources: dict[str, list[_Columns]] = {}
        for table in self._all(exp.Table):
            columns = columns_by_table.get(folded(table.name)) if id(table) in stored else None
            sources.setdefault(folded(table.alias_or_name), []).append(_renamed(columns, table.alias_column_names))
        for derived in self._all(exp.TableAlias):
            if not isinstance(derived.parent, exp.Table):
                sources.setdefault(folded(derived.name), []).append(None)
        if any(self._all(exp.Values)):  # Each product has its own names for their columns.
            sources.setdefault("", []).append(None)
        return sources

    def _stored_tables(self) -> Iterator[exp.Table]:
        """Each table or view that it reads, but no function, and no query that a WITH around it has named."""
        waiting = deque((statement, ChainMap[str, bool]()) for statement in self.statements or ())
        while waiting:
            node, in_reach = waiting.popleft()
            if isinstance(node, exp.Query) and node.ctes:
                in_reach = in_reach.new_child({folded(named.alias): True for named in node.ctes})
            elif isinstance(node, exp.CTE) and not isinstance(node.this.unnest(), exp.SetOperation):
                # Recursion needs a UNION or the like, so within this query its name means what it did outside.
                name = folded(node.alias)
                in_reach = in_reach.new_child({name: in_reach.parents.get(name, False)})
            elif isinstance(node, exp.Table) and node.name and not in_reach.get(folded(node.name)):
                yield node
            waiting.extend((child, in_reach) for child in node.iter_expressions())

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
    """Parse it in the first dialect that can. What takes too many steps in one is not tried in the others."""
    for dialect, product in _PRODUCT_BY_DIALECT.items():
        try:
            statements = _parse(text, dialect)
        except bounded_parser.TooManySteps:
            break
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
        statements = bounded_parser.parse(text, dialect)
    except (bounded_parser.TooManySteps, MemoryError):
        raise
    except Exception:  # Besides its own errors, sqlglot raises RecursionError and others on unusual text.
        return None
    return [statement for statement in statements if statement and not isinstance(statement, exp.Semicolon)]


def _is_query(statement: exp.Expr) -> bool:
    """sqlglot also takes a lone word for a statement, and a SELECT of nothing."""
    return isinstance(statement, _QUERIES) and all(select.expressions for select in statement.find_all(exp.Select))


def _renamed(columns: _Columns, new_names: Sequence[str]) -> _Columns:
    """A table's columns after `t AS x (a, b)`. With too few new names, the old ones are let pass as well."""
    if columns is None or not new_names:
        return columns
    new_columns = set(map(folded, new_names))
    return new_columns if len(new_names) >= len(columns) else new_columns.union(columns)


def _united(parts: Sequence[_Columns]) -> _Columns:
    """The columns that any of the parts has."""
    known = [columns for columns in parts if columns is not None]
    return set[str]().union(*known) if len(known) == len(parts) else None


def _may_be_no_column(column: exp.Column) -> bool:
    """Whether it is `t.*`, or a word such as USER that sqlglot takes for a column."""
    if not isinstance(column.this, exp.Identifier):
        return True
    if column.table or column.this.quoted:
        return False
    is_known_word = sql.is_reserved(column.name) or column.name.lower() in _NOT_COLUMNS
    return is_known_word or isinstance(column.parent, _TAKE_BARE_WORDS)
