"""The settings that `convert`, `check` and `batch` share."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from fd2avid.model.arguments import AnyPath
from fd2avid.order.settings import codec_name, parse_size


@dataclass(frozen=True)
class Options:
    """`fd2avid.convert` explains each. They are checked here, and get one spelling, which the receipt records."""

    schemas: AnyPath | None = None
    strict: bool = False
    encoding: str | None = None
    serial_keys: bool = False
    keep_dangling_keys: bool = False
    medium_size: int | str | None = None
    hide_values: bool = False

    def __post_init__(self) -> None:
        # This is how a frozen dataclass sets its own fields.
        object.__setattr__(self, "medium_size", self.capacity)
        if self.encoding is not None:
            object.__setattr__(self, "encoding", codec_name(self.encoding))

    @property
    def capacity(self) -> int | None:
        """The bytes that a medium holds."""
        if self.medium_size is None:
            return None
        return parse_size(str(self.medium_size))

    def left_open(self, decided: Mapping[str, Any]) -> dict[str, Any]:
        """Those of a decisions file's `[options]` that take effect. A flag that was given goes before them."""
        return {name: value for name, value in decided.items() if value and not getattr(self, name)}

    def completed_by(self, decided: Mapping[str, Any]) -> "Options":
        """These options, with what a decisions file's `[options]` add."""
        return replace(self, **self.left_open(decided))
