"""The one catalogue of rules. Each `Topic` in its modules is a chapter of docs/rules.md.

docs/architecture.md has the steps for adding a rule. Its entry looks like this one, shortened from text.py:

    FORBIDDEN_CHARACTER = _topic.error(
        "forbidden-character",
        "9.F.1",                                # the clause of Executive Order 128
        "'{value}' holds {character}. ...",     # what is wrong, and how to mend it
        "'{value}' indeholder {character}. ...",
        title=Wording("Characters that cannot be archived", "Tegn, der ikke kan arkiveres"),
        in_avid="5.D.1",
    )

The constant is named as the rule, in capitals and with `_` for `-`. `_topic` also has `warning` and `note`. Give
`in_avid` only if an AVID can have the same fault. It is the clause that the AVID then breaks, always as an error.

The title heads the rule's findings, also for a depositor who has never seen this program. It says in plain words what
is the matter, and is true wherever the rule is reported. No other rule has it. It has at most 48 characters, and no
blank, option or closing full stop. The Danish, in title and text, uses the words that docs/terms.md lists.

`{value}` is what stood in the first place that broke the rule. Any other blank is a *detail*. Both texts must have the
same blanks. `--hide-values` hides `{value}` and each detail whose name starts with `value`, so give such a name to
every detail that comes from a cell. A detail in words of our own is given as a `Wording`, so that it has both
languages. A report has a keyword for each blank:

    findings.add(rules.<CONSTANT>, file, line, variable=name, value=text, character="U+000B")

Reports that differ only in `line` and `value` become one finding, with a count and five examples. A block's cells are
counted in a `Tally`, and reported together by `findings.add_occurrences`. If the fault keeps the file from being read
any further, raise `Unreadable` instead. Where the same fault breaks another clause, give `rules.<CONSTANT>.under(it)`.
"""

from fd2avid.findings.rules.rule import CATALOGUE as CATALOGUE
from fd2avid.findings.rules.rule import Rule as Rule
from fd2avid.findings.rules.rule import Severity as Severity

# The order of these lines is the order of the chapters.
# isort: off
from fd2avid.findings.rules.package import *
from fd2avid.findings.rules.documents import *
from fd2avid.findings.rules.text import *
from fd2avid.findings.rules.metadata import *
from fd2avid.findings.rules.records import *
from fd2avid.findings.rules.values import *
from fd2avid.findings.rules.relations import *
from fd2avid.findings.rules.personal_data import *
from fd2avid.findings.rules.decisions import *
from fd2avid.findings.rules.delivery import *
from fd2avid.findings.rules.avid_files import *
from fd2avid.findings.rules.avid_index import *
from fd2avid.findings.rules.avid_tables import *
from fd2avid.findings.rules.avid_documents import *
from fd2avid.findings.rules.audit import *
from fd2avid.findings.rules.differences import *
from fd2avid.findings.rules.exports import *
from fd2avid.findings.rules.pack_sources import *
from fd2avid.findings.rules.pack_statistics import *
from fd2avid.findings.rules.pack_rows import *
from fd2avid.findings.rules.pack_workbooks import *
from fd2avid.findings.rules.pack_dictionaries import *
from fd2avid.findings.rules.pack_results import *
from fd2avid.findings.rules.pack_documents import *
