"""The settings that `convert`, `check` and `batch` share."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from fd2avid.model.arguments import AnyPath
from fd2avid.order.settings import codec_name, parse_size


@dataclass(frozen=True)
class Options:
    """The checked settings of a run, each in the one spelling that the receipt records. `convert` explains them."""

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
        """The `[options]` of a decisions file that take effect. A flag that was given goes before them."""
        return {name: value for name, value in decided.items() if value and not getattr(self, name)}

    def completed_by(self, decided: Mapping[str, Any]) -> "Options":
        """The caller's options, completed by the decisions file's."""
        return replace(self, **self.left_open(decided))
