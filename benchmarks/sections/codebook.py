"""The codebook against `validate`, which reads the same files."""

from benchmarks import packages
from benchmarks.measure import AVID, FD2AVID, best, convert, run, scratch
from benchmarks.tables import figures, heading, row


def codebook() -> None:
    """Both on each shape, and the size of the page."""
    heading("Shape", "validate", "export --to codebook", "Ratio", "Page")
    for name in packages.SHAPES:
        with scratch(in_memory=False) as inputs, scratch() as outputs:
            convert(packages.shape(inputs, name), outputs / "out")
            avid = outputs / "out" / AVID
            validations = []
            exports = []
            for _ in range(3):  # In turn, so that a busy moment slows both.
                validations.append(run(*FD2AVID, "validate", avid))
                exports.append(run(*FD2AVID, "export", avid, "--to", "codebook", "-o", outputs / "book", "--force"))
            page_bytes = next(outputs.glob("book/*/*.html")).stat().st_size
        validation, export = best(validations), best(exports)
        ratio = export.seconds / validation.seconds
        row(name, figures(validation), figures(export), f"{ratio:.2f}×", f"{page_bytes // 1000:,} kB")
