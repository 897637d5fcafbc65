"""The two verbs, and the one pipeline that they share."""

from collections.abc import Callable
from contextlib import closing
from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path
from typing import NamedTuple, Unpack

from fd2avid.avid.media import media_in, medium_name
from fd2avid.avid.package import Avid, first_medium
from fd2avid.columnar.keys import Spill
from fd2avid.fd.layout import open_source
from fd2avid.fd.package import Package, read_package
from fd2avid.findings import rules
from fd2avid.findings.collector import Findings
from fd2avid.findings.errors import CannotRun, Unreadable, system_failures
from fd2avid.findings.finding import Occurrences
from fd2avid.findings.results import Changes, Result
from fd2avid.model.arguments import AnyPath, Progress
from fd2avid.model.table import Table
from fd2avid.order.schemas.sets import SchemaSet
from fd2avid.order.schemas.store import schemas_in_use
from fd2avid.storage.delivery import recover, refuse_output_inside, refuse_replacing, staged
from fd2avid.storage.sink import Sink
from fd2avid.transform.relations.links import Link, read_links
from fd2avid.transform.relations.references import judge_links
from fd2avid.transform.relations.tables import build_tables
from fd2avid.verbs import receipts
from fd2avid.verbs.convert.assembly import FILE_INDEX, assemble
from fd2avid.verbs.convert.data_sets import Converted, Job, convert_data_set
from fd2avid.verbs.options import Options, Settings


class _Run(NamedTuple):
    path: Path
    package: Package
    schemas: SchemaSet
    options: Options
    findings: Findings


class _Built(NamedTuple):
    converted: list[Converted]
    tables: tuple[Table, ...] = ()
    media: tuple[str, ...] = ()


def convert(
    source: AnyPath,
    out: AnyPath = ".",
    *,
    force: bool = False,
    verify: bool = False,
    expect: AnyPath | None = None,
    progress: Progress | None = None,
    **settings: Unpack[Settings],
) -> Result:
    """Convert the FD package `source`, a folder or a zip file, to an AVID in the folder `out`."""
    if expect is not None:
        expect = first_medium(Path(expect))
    refuse_output_inside(Path(source), Path(out))
    started, kept = datetime.now(UTC), [Path(source), *([expect] if expect else [])]
    result = _run(
        Path(source), Options(**settings), progress, lambda run: _deliver(run, Path(out), kept, force, verify, started)
    )
    if expect is None or result.output is None:
        return result
    from fd2avid.verbs.compare.compare import with_comparison

    with system_failures():
        return with_comparison(result, Avid(expect), settings.get("hide_values", False))


def check(source: AnyPath, *, progress: Progress | None = None, **settings: Unpack[Settings]) -> Result:
    """Every finding of `convert`, with nothing written."""
    return _run(Path(source), Options(**settings), progress, None)


def _run(path: Path, options: Options, progress: Progress | None, deliver: Callable[[_Run], Result] | None) -> Result:
    findings = Findings(strict=options.strict, hide_values=options.hide_values)
    try:
        with system_failures(), closing(open_source(path)) as source:
            schemas = schemas_in_use(options.schemas)
            schemas.report_standing(findings)
            source.hashing = deliver is not None
            source.follow(progress)
            run = _Run(path, read_package(source, schemas, options.encoding, findings), schemas, options, findings)
            return deliver(run) if deliver else _examine(run)
    except Unreadable as fault:
        fault.report(findings)
        return Result(path, findings.all())


def _examine(run: _Run) -> Result:
    built = _build(run, Sink(None), None)
    _check_unchanged(run)
    return _result(run, built)


def _build(run: _Run, sink: Sink, scratch: Path | None) -> _Built:
    _, package, schemas, options, findings = run
    links = read_links(package.data_sets, package.all_named, findings)
    with closing(Spill(scratch)) as spill:
        done = _convert_data_sets(run, links, sink, spill)

        def orphans(link: Link) -> Occurrences:
            own, other = done[link.source], done[link.target]
            assert own and other
            return own.keys.orphans(link.local, other.keys, link.foreign)

        verdicts = judge_links(
            links, [each and each.table for each in done], orphans, options.keep_dangling_keys, findings
        )
    converted = [each for each in done if each]
    if findings.faults:
        return _Built(converted)
    built = list(build_tables([each.table for each in converted], verdicts))
    media = assemble(package, built, schemas, sink, options.capacity, findings)
    return _Built(converted, tuple(table for table, _ in built), tuple(media))


def _convert_data_sets(run: _Run, links: list[Link], sink: Sink, spill: Spill) -> list[Converted | None]:
    touching: dict[int, list[Link]] = {}
    for link in links:
        for end in {link.source, link.target}:
            touching.setdefault(end, []).append(link)
    done, number = [], 1
    for place, data_set in enumerate(run.package.data_sets):
        pointed_at = [link.foreign for link in touching.get(place, ()) if link.target == place]
        pointing = [link.local for link in touching.get(place, ()) if link.source == place]
        # The rows' XML is made only to be delivered, or to be measured against a medium.
        target = sink if (sink.root or run.options.capacity) and not run.findings.faults else None
        job = Job(run.package.source, data_set, number, pointed_at, pointing, target, spill, run.options)
        done.append(converted := convert_data_set(job, run.findings))
        number += 1 + (len(converted.table.code_tables) if converted else 0)
    return done


def _deliver(run: _Run, out: Path, kept: list[Path], force: bool, verify: bool, started: datetime) -> Result:
    package_id = run.package.id
    if run.findings.failed or not package_id:  # Nothing can be delivered, but every other fault is still wanted.
        if package_id:
            recover(out, package_id)
        return _examine(run)
    with staged(out, package_id) as delivery:
        earlier = media_in(out, package_id)
        if earlier and not force:
            raise CannotRun(f"{out / earlier[0]} exists. Use --force to replace it.")
        for path in kept:
            refuse_replacing(path, out, earlier)
        sink = Sink(delivery.new / medium_name(package_id))
        built = _build(run, sink, delivery.scratch)
        if verify and not run.findings.failed:
            from fd2avid.verbs.convert.verify import verify_tables

            verify_tables(run.package.source, built.converted, delivery.new / built.media[0], run.findings)
        inputs = {} if run.findings.failed else run.package.source.digests()
        _check_unchanged(run)
        result = _result(run, built)
        if run.findings.failed:
            return result
        receipt = receipts.name(package_id)
        media = tuple(out / name for name in built.media)
        result = replace(result, output=media[0], media=media, receipt=out / receipt)
        facts = receipts.Facts(
            package_id, run.options, run.schemas, inputs, sink.written[FILE_INDEX].md5, verify, started
        )
        (delivery.new / receipt).write_bytes(receipts.render(result, facts))
        delivery.deliver([*built.media, receipt], [*earlier, *([receipt] if (out / receipt).exists() else [])])
    return result


def _check_unchanged(run: _Run) -> None:
    for path in run.package.source.changed():
        run.findings.add(rules.INPUT_CHANGED, path)


def _result(run: _Run, built: _Built) -> Result:
    changes = {
        f"table{each.table.number}": tuple(
            Changes(column.facts.normalised, column.facts.trimmed, column.facts.repaired)
            for column in each.table.columns
        )
        for each in (built.converted if built.tables else ())
    }
    return Result(run.path, run.findings.all(), tables=run.findings.shown_tables(built.tables), changes=changes)
