"""python -m benchmarks [SECTION ...]: the usual sections, or those named."""

import platform
import sys

from benchmarks import batches, documents, growth, pack, pages, repairs, verbs
from fd2avid.columnar.parallel import CORES

USUAL_SECTIONS = {
    "verbs": verbs.print_table,
    "pack": pack.print_table,
    "repairs": repairs.print_table,
    "batches": batches.print_table,
    "pages": pages.print_table,
}
LONG_SECTIONS = {"growth": growth.print_table, "million": documents.print_million}
"""The sections that run only when they are named."""


def main(names: list[str]) -> None:
    sections = USUAL_SECTIONS | LONG_SECTIONS
    if any(name not in sections for name in names):
        sys.exit(f"{__doc__}\nUsual: {', '.join(USUAL_SECTIONS)}\nLong: {', '.join(LONG_SECTIONS)}")
    print(f"{platform.platform()}, {CORES} cores, Python {platform.python_version()}")
    for name in names or USUAL_SECTIONS:
        sections[name]()


if __name__ == "__main__":
    main(sys.argv[1:])
