"""The last step: the result, and for a package that is not refused, the receipt and the move into place."""

import posixpath
from collections.abc import Callable
from dataclasses import replace
from datetime import datetime
from pathlib import Path

from fd2avid.findings import rules
from fd2avid.findings.results import Result
from fd2avid.order.archive_index import read_study
from fd2avid.privacy.hiding import with_cpr_numbers_hidden
from fd2avid.storage.delivery import Delivery
from fd2avid.verbs import receipts
from fd2avid.verbs.convert.assembly import AssembledAvid
from fd2avid.verbs.convert.conversion import Conversion
from fd2avid.verbs.convert.proposals import with_advice

Keeper = Callable[[list[str], Path], str | None]
"""A function that says where replaced media are kept, if anywhere, given their names and the new first medium."""


def conclude(conversion: Conversion, avid: AssembledAvid) -> Result:
    """The result so far, once it is sure that the package did not change while it was read."""
    findings = conversion.findings
    for path in conversion.package.source.changed():
        findings.add(rules.INPUT_CHANGED, path)
    tables = findings.shown_tables(avid.tables.in_order)
    index = conversion.package.archive_index
    data_sets = conversion.package.data_sets
    result = Result(
        conversion.path,
        findings.all(),
        tables=tables,
        changes=avid.tables.changes,
        study=read_study(index.root) if index else None,
        data_set_names={posixpath.dirname(data_set.metadata_file): data_set.name for data_set in data_sets},
    )
    result = with_cpr_numbers_hidden(result, conversion.cpr_variables)
    return replace(result, findings=with_advice(result.findings, conversion))


def deliver(
    conversion: Conversion,
    avid: AssembledAvid,
    stage: Delivery,
    replaced: list[str],
    *,
    started: datetime,
    verified: bool,
    keeper: Keeper | None,
) -> Result:
    """Move the AVID and its receipt into place, in exchange for the media `replaced`, unless a finding forbids it."""
    package = conversion.package
    # This reads the files that nothing else has, so it comes before the last look for changes.
    checksums = {} if conversion.findings.failed else package.source.digests()
    result = conclude(conversion, avid)
    if conversion.findings.failed:
        return result
    assert package.id
    receipt_name = receipts.name(package.id)
    media = tuple(stage.out / name for name in avid.media)
    result = replace(result, output=media[0], media=media, receipt=stage.out / receipt_name)
    facts = receipts.RunFacts(
        package_id=package.id,
        options=conversion.options,
        decisions=conversion.decisions,
        schemas=conversion.schemas,
        inputs=checksums,
        file_index_md5=avid.file_index_md5,
        verified=verified,
        started=started,
    )
    (stage.new / receipt_name).write_bytes(receipts.render(result, facts))
    kept_in = keeper(replaced, stage.new / avid.media[0]) if keeper else None
    if (stage.out / receipt_name).exists():
        replaced = [*replaced, receipt_name]
    stage.deliver([*avid.media, receipt_name], replaced, kept_in)
    return result
