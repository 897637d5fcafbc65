"""The values of `--to`. `fd2avid --help` imports this module, so it must not load the formats, or polars."""

import pkgutil
from pathlib import Path

_FOLDER = Path(__file__).with_name("formats")

FORMATS = tuple(sorted(module.name for module in pkgutil.iter_modules([str(_FOLDER)])))
"""The name of each module in `formats/`."""
