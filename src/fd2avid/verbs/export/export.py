"""Handing the data back. Each module in `formats` is a format, and has a function `write(job)`.

A module may also set `RESEARCH_ONLY`, and `folder_name(package_id)`.
"""

import os
import pkgutil
from importlib import import_module
from pathlib import Path

from fd2avid.findings.errors import CannotRun, system_failures
from fd2avid.findings.results import Result
from fd2avid.model.arguments import AnyPath, Progress

FORMATS = tuple(sorted(module.name for module in pkgutil.iter_modules([str(Path(__file__).with_name("formats"))])))


def export(
    avid: AnyPath,
    to: str,
    out: AnyPath = ".",
    *,
    force: bool = False,
    strict: bool = False,
    hide_values: bool = False,
    progress: Progress | None = None,
) -> Result:
    """Write an AVID's data in the format `to`, in a new folder in `out`."""
    from fd2avid.avid.package import Avid
    from fd2avid.findings import rules
    from fd2avid.findings.collector import Findings
    from fd2avid.findings.errors import Unreadable
    from fd2avid.storage import delivery
    from fd2avid.verbs.export.job import Job

    if to not in FORMATS:
        raise CannotRun(f"'{to}' is not a format. Choose from {', '.join(FORMATS)}.")
    module = import_module(f"{__package__}.formats.{to}")
    out = Path(os.path.expanduser(out))  # Windows' shells leave this to the program.
    findings = Findings(strict=strict, hide_values=hide_values, of_avid=True)
    try:
        with system_failures():
            opened = Avid(Path(avid))
            for medium in opened.media.values():
                delivery.refuse_output_inside(opened.path.resolve() / medium, out)
            opened.source.follow(progress)
            job = Job(opened, findings)
            if getattr(module, "RESEARCH_ONLY", False) and not job.mains:
                raise Unreadable(rules.NOT_RESEARCH_DATA, None, format=to)
            name = module.folder_name(job.id) if hasattr(module, "folder_name") else f"{job.id}.{to}"
            with delivery.staged(out, name) as stage:
                earlier = [name] if os.path.lexists(out / name) else []
                if earlier and not force:
                    raise CannotRun(f"{out / name} exists. Use --force to replace it.")
                delivery.refuse_replacing(opened.path, out, earlier)
                job.start(stage.new / name, stage.scratch)
                module.write(job)
                job.finish()
                if not findings.failed:
                    stage.deliver([name], earlier)
                    return Result(Path(avid), findings.all(), out / name, tables=findings.shown_tables(job.tables))
    except Unreadable as fault:
        fault.report(findings)
    return Result(Path(avid), findings.all())
