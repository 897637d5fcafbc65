"""SQL names: how they are compared, quoted and kept unique."""

import unicodedata
from collections.abc import Iterable

MAX_NAME = 128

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
RESERVED = frozenset(_SQL_1999.split())

# The archive's acceptance tester loads an AVID into SQLite, which rejects these bare as well.
_SQLITE = frozenset(
    {"AUTOINCREMENT", "BETWEEN", "EXISTS", "IF", "INDEX", "ISNULL", "NOTHING", "NOTNULL", "RAISE", "RETURNING"}
)


def bare(name: str) -> str:
    return name[1:-1] if len(name) > 1 and name[0] == name[-1] == '"' else name


def folded(name: str) -> str:
    """What two spellings of one name have in common."""
    return unicodedata.normalize("NFC", bare(name)).casefold()


def is_reserved(name: str) -> bool:
    return name.upper() in RESERVED


def quoted_if_needed(name: str) -> str:
    if is_reserved(name) or name.upper() in _SQLITE or not _is_plain(name):
        return f'"{name}"'
    return name


def _is_plain(name: str) -> bool:
    if name.isascii():
        return name[:1].isalpha() and name.replace("_", "").isalnum()
    # A frozen Unicode version keeps the result the same on every Python, and within what validators know.
    kinds = [unicodedata.ucd_3_2_0.category(c)[0] for c in name.replace("_", "0")]
    # libxml2 does not count ideographs and Hangul as letters.
    return kinds[0] == "L" and name[0] < "\u3400" and set(kinds) <= set("LMN")


class Names:
    """Hands out bare names that differ from all before them, ignoring case, and fit a length."""

    def __init__(self, taken: Iterable[str] = (), longest: int = MAX_NAME) -> None:
        self._taken = {folded(name) for name in taken}
        self._longest = longest
        self._next: dict[str, int] = {}

    def claim(self, wanted: str) -> str:
        name, stem = wanted, folded(wanted[: self._longest])
        while folded(name) in self._taken or self._length(name) > self._longest:
            number = self._next[stem] = self._next.get(stem, 1) + 1
            suffix = f"_{number}"
            name = wanted[: self._longest - len(suffix)] + suffix
            if (excess := self._length(name) - self._longest) > 0:
                name = name[: -len(suffix) - excess] + suffix
        self._taken.add(folded(name))
        return name

    def _length(self, name: str) -> int:
        return len(name) if len(name) < self._longest - 1 else len(quoted_if_needed(name))
