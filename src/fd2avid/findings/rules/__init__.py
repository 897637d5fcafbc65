"""The one catalogue of rules. Each module is a chapter of docs/rules.md, headed by its docstring."""

from fd2avid.findings.rules.rule import CATALOGUE as CATALOGUE
from fd2avid.findings.rules.rule import Language as Language
from fd2avid.findings.rules.rule import Rule as Rule
from fd2avid.findings.rules.rule import Severity as Severity

# isort: off
from fd2avid.findings.rules.package import *
from fd2avid.findings.rules.inbox import *
from fd2avid.findings.rules.indices import *
from fd2avid.findings.rules.documents import *
from fd2avid.findings.rules.text import *
from fd2avid.findings.rules.metadata import *
from fd2avid.findings.rules.codes import *
from fd2avid.findings.rules.records import *
from fd2avid.findings.rules.values import *
from fd2avid.findings.rules.relations import *
from fd2avid.findings.rules.delivery import *
from fd2avid.findings.rules.avid_files import *
from fd2avid.findings.rules.avid_index import *
from fd2avid.findings.rules.avid_tables import *
from fd2avid.findings.rules.differences import *
from fd2avid.findings.rules.exports import *
