"""The steps that `convert` and `check` share, so that the two find the same: from the documents to the whole AVID."""

from contextlib import closing
from pathlib import Path

from fd2avid.columnar.keys import Spill
from fd2avid.findings.results import Result
from fd2avid.storage.sink import Sink
from fd2avid.verbs.convert.assembly import AssembledAvid, assemble, relate
from fd2avid.verbs.convert.conversion import Conversion
from fd2avid.verbs.convert.data_sets import WrittenDataSets, write_data_sets
from fd2avid.verbs.convert.decided import account_for_decisions
from fd2avid.verbs.convert.delivery import conclude
from fd2avid.verbs.convert.documents import decided_documents


def write_avid(conversion: Conversion, sink: Sink, scratch: Path | None) -> tuple[AssembledAvid, WrittenDataSets]:
    """Write an open package's AVID to `sink`. Temporary files go under `scratch`, or else among the system's."""
    with decided_documents(conversion, scratch) as documents:
        with closing(Spill(scratch)) as spill:
            data_sets = write_data_sets(conversion, sink, spill)
            tables = relate(conversion, data_sets)
        account_for_decisions(conversion, data_sets, documents)
        return assemble(conversion, tables, documents, sink), data_sets


def examine(conversion: Conversion) -> Result:
    """Go through an open package for its findings alone."""
    nowhere = Sink(None)
    avid, _ = write_avid(conversion, nowhere, scratch=None)
    return conclude(conversion, avid)
