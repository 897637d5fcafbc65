"""python -m benchmarks [SECTION ...]: all sections, or those named."""

import platform
import sys

from benchmarks.sections import batches, codebook, decisions, documents, growth, pack, reading, repairs, verbs
from fd2avid.columnar.parallel import CORES

SECTIONS = {
    "shapes": verbs.shapes,
    "reading": reading.reading,
    "reading-growth": reading.reading_growth,
    "xmllint": verbs.xmllint,
    "documents": documents.documents,
    "million": documents.million,
    "growth": growth.growth,
    "keys": growth.keys,
    "repairs": repairs.repairs,
    "decisions": decisions.decisions,
    "startup": batches.startup,
    "batch": batches.batch,
    "unchanged": batches.unchanged,
    "exports": verbs.exports,
    "codebook": codebook.codebook,
    "pack": pack.pack,
}


def main(names: list[str]) -> None:
    if any(name not in SECTIONS for name in names):
        sys.exit(f"{__doc__}\nSections: {', '.join(SECTIONS)}")
    print(f"{platform.platform()}, {CORES} cores, Python {platform.python_version()}")
    for name in names or SECTIONS:
        SECTIONS[name]()


if __name__ == "__main__":
    main(sys.argv[1:])
