"""The seven standard schemas (4.F): the official set, or our stand-ins."""

from fd2avid.schemas.sets import NAMES as NAMES
from fd2avid.schemas.sets import OFFICIAL as OFFICIAL
from fd2avid.schemas.sets import SchemaSet as SchemaSet
from fd2avid.schemas.sets import stand_ins as stand_ins
from fd2avid.schemas.store import import_schemas as import_schemas
from fd2avid.schemas.store import schemas_in_use as schemas_in_use
