"""SQL names: how they are compared, quoted and kept unique."""

import unicodedata
from collections.abc import Iterable

MAX_NAME = 128
"""The most characters in the name of a table, a column or a key, with any quotes."""

_SQL_1999 = """
ABSOLUTE ACTION ADD ADMIN AFTER AGGREGATE ALIAS ALL ALLOCATE ALTER AND ANY ARE ARRAY AS ASC ASSERTION AT
AUTHORIZATION BEFORE BEGIN BINARY BIT BLOB BOOLEAN BOTH BREADTH BY CALL CASCADE CASCADED CASE CAST CATALOG CHAR
CHARACTER CHECK CLASS CLOB CLOSE COLLATE COLLATION COLUMN COMMIT COMPLETION CONNECT CONNECTION CONSTRAINT CONSTRAINTS
CONSTRUCTOR CONTINUE CORRESPONDING CREATE CROSS CUBE CURRENT CURRENT_DATE CURRENT_PATH CURRENT_ROLE CURRENT_TIME
CURRENT_TIMESTAMP CURRENT_USER CURSOR CYCLE DATA DATE DAY DEALLOCATE DEC DECIMAL DECLARE DEFAULT DEFERRABLE DEFERRED
DELETE DEPTH DEREF DESC DESCRIBE DESCRIPTOR DESTROY DESTRUCTOR DETERMINISTIC DIAGNOSTICS DICTIONARY DISCONNECT
DISTINCT DOMAIN DOUBLE DROP DYNAMIC EACH ELSE END END-EXEC EQUALS ESCAPE EVERY EXCEPT EXCEPTION EXEC EXECUTE EXTERNAL
FALSE FETCH FIRST FLOAT FOR FOREIGN FOUND FREE FROM FULL FUNCTION GENERAL GET GLOBAL GO GOTO GRANT GROUP GROUPING
HAVING HOST HOUR IDENTITY IGNORE IMMEDIATE IN INDICATOR INITIALIZE INITIALLY INNER INOUT INPUT INSERT INT INTEGER
INTERSECT INTERVAL INTO IS ISOLATION ITERATE JOIN KEY LANGUAGE LARGE LAST LATERAL LEADING LEFT LESS LEVEL LIKE LIMIT
LOCAL LOCALTIME LOCALTIMESTAMP LOCATOR MAP MATCH MINUTE MODIFIES MODIFY MODULE MONTH NAMES NATIONAL NATURAL NCHAR
NCLOB NEW NEXT NO NONE NOT NULL NUMERIC OBJECT OF OFF OLD ON ONLY OPEN OPERATION OPTION OR ORDER ORDINALITY OUT OUTER
OUTPUT PAD PARAMETER PARAMETERS PARTIAL PATH POSTFIX PRECISION PREFIX PREORDER PREPARE PRESERVE PRIMARY PRIOR
PRIVILEGES PROCEDURE PUBLIC READ READS REAL RECURSIVE REF REFERENCES REFERENCING RELATIVE RESTRICT RESULT RETURN
RETURNS REVOKE RIGHT ROLE ROLLBACK ROLLUP ROUTINE ROW ROWS SAVEPOINT SCHEMA SCOPE SCROLL SEARCH SECOND SECTION SELECT
SEQUENCE SESSION SESSION_USER SET SETS SIZE SMALLINT SOME SPACE SPECIFIC SPECIFICTYPE SQL SQLEXCEPTION SQLSTATE
SQLWARNING START STATE STATEMENT STATIC STRUCTURE SYSTEM_USER TABLE TEMPORARY TERMINATE THAN THEN TIME TIMESTAMP
TIMEZONE_HOUR TIMEZONE_MINUTE TO TRAILING TRANSACTION TRANSLATION TREAT TRIGGER TRUE UNDER UNION UNIQUE UNKNOWN
UNNEST UPDATE USAGE USER USING VALUE VALUES VARCHAR VARIABLE VARYING VIEW WHEN WHENEVER WHERE WITH WITHOUT WORK WRITE
YEAR ZONE
"""
_RESERVED = frozenset(_SQL_1999.split())

# The archive's acceptance tester loads an AVID into SQLite, which rejects these bare as well.
_RESERVED_IN_SQLITE = frozenset(
    {"AUTOINCREMENT", "BETWEEN", "EXISTS", "IF", "INDEX", "ISNULL", "NOTHING", "NOTNULL", "RAISE", "RETURNING"}
)
_FIRST_IDEOGRAPH = "\u3400"  # libxml2 does not count ideographs and Hangul as letters.
_LETTER = "L"
_LETTER_MARK_OR_NUMBER = {"L", "M", "N"}


def bare(name: str) -> str:
    """The name without the double quotes around it, if it has them."""
    is_quoted = len(name) > 1 and name[0] == name[-1] == '"'
    return name[1:-1] if is_quoted else name


def folded(name: str) -> str:
    """What two spellings of one name have in common."""
    return unicodedata.normalize("NFC", bare(name)).casefold()


def identity(name: str) -> str:
    """What is equal for two names that SQL:1999 takes for one. It reads a name without quotes as in capitals."""
    spelling = unicodedata.normalize("NFC", name)
    return spelling.upper() if bare(spelling) == spelling else bare(spelling)


def is_reserved(name: str) -> bool:
    """Whether the name is a reserved word in SQL:1999."""
    return name.upper() in _RESERVED


def quoted_if_needed(name: str) -> str:
    """A bare name as `tableIndex.xml` must spell it."""
    if is_reserved(name) or name.upper() in _RESERVED_IN_SQLITE or not _is_plain(name):
        return f'"{name}"'
    return name


def _is_plain(name: str) -> bool:
    """Whether the name is a letter followed by letters, digits and underscores."""
    if name.isascii():  # For speed: with other such guards, it saves 7% at 5,000 variables.
        return name[:1].isalpha() and name.replace("_", "").isalnum()
    if _category(name[0]) != _LETTER or name[0] >= _FIRST_IDEOGRAPH:
        return False
    return all(character == "_" or _category(character) in _LETTER_MARK_OR_NUMBER for character in name)


def _category(character: str) -> str:
    """The first letter of the character's Unicode category."""
    # A frozen Unicode version keeps the result the same on every Python, and within what validators know.
    return unicodedata.ucd_3_2_0.category(character)[0]


class UniqueNames:
    """Hands out bare names that differ from all before them, ignoring case, and fit a length."""

    def __init__(self, taken: Iterable[str] = (), longest: int = MAX_NAME) -> None:
        self._taken = {folded(name) for name in taken}
        self._longest = longest
        self._last_suffixes: dict[str, int] = {}
        """Each stem's last suffix. Thousands of names that each counted from 2 would take quadratic time."""

    def claim(self, wanted: str) -> str:
        """`wanted` if it is free and fits. Otherwise as much of it as fits before `_2`, `_3` and so on."""
        name = wanted
        while folded(name) in self._taken or self._excess(name) > 0:
            name = self._with_next_suffix(wanted)
        self._taken.add(folded(name))
        return name

    def _with_next_suffix(self, wanted: str) -> str:
        stem = folded(wanted[: self._longest])
        number = self._last_suffixes.get(stem, 1) + 1
        self._last_suffixes[stem] = number
        suffix = f"_{number}"
        start = wanted[: self._longest - len(suffix)]
        excess = self._excess(start + suffix)
        if excess > 0:  # It needs room for quotes too.
            start = start[:-excess]
        return start + suffix

    def _excess(self, name: str) -> int:
        """By how many characters the name is too long, with any quotes that it needs."""
        if len(name) + 2 <= self._longest:  # It fits with or without quotes. For speed, as in `_is_plain`.
            return 0
        return max(len(quoted_if_needed(name)) - self._longest, 0)
