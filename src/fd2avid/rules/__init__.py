"""The one catalogue of rules. Each module is a chapter of docs/rules.md, headed by its docstring."""

from fd2avid.rules.rule import CATALOGUE as CATALOGUE
from fd2avid.rules.rule import Language as Language
from fd2avid.rules.rule import Rule as Rule
from fd2avid.rules.rule import Severity as Severity

# isort: off
from fd2avid.rules.package import *
from fd2avid.rules.inbox import *
from fd2avid.rules.indices import *
from fd2avid.rules.documents import *
from fd2avid.rules.text import *
from fd2avid.rules.metadata import *
from fd2avid.rules.codes import *
from fd2avid.rules.records import *
from fd2avid.rules.values import *
from fd2avid.rules.relations import *
from fd2avid.rules.delivery import *
from fd2avid.rules.avid_files import *
from fd2avid.rules.avid_index import *
from fd2avid.rules.avid_tables import *
from fd2avid.rules.differences import *
from fd2avid.rules.exports import *
