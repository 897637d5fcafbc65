"""An element of an index file, whose children are asked for by name, whatever their namespace."""

import re

from fd2avid.order.xmlfiles import Element, local_name

_XML_SPACE = re.compile("[ \t\r\n]+")


class IndexElement:
    """For speed: the children are sorted by name once. A search for each is slow at 50,000 columns."""

    def __init__(self, element: Element) -> None:
        self._children: dict[str, list[Element]] = {}
        for child in element:
            self._children.setdefault(local_name(child), []).append(child)

    def has(self, name: str) -> bool:
        """Whether there is a child of this name."""
        return name in self._children

    def children(self, name: str) -> list["IndexElement"]:
        """The children of this name."""
        return [IndexElement(child) for child in self._named(name)]

    def items(self, name: str) -> list["IndexElement"]:
        """All that is inside the children of this name: `items("columns")` is each `<column>`."""
        return [IndexElement(item) for child in self._named(name) for item in child]

    def item_texts(self, name: str) -> tuple[str, ...]:
        """The text of each of `items`."""
        return tuple(item.text or "" for child in self._named(name) for item in child)

    def text(self, name: str) -> str:
        """The text of the first child of this name. Empty if there is none."""
        if not self.has(name):
            return ""
        return self._children[name][0].text or ""

    def token(self, name: str) -> str:
        """`text` as XML Schema reads a token: trimmed, and with one space between words."""
        return _as_token(self.text(name))

    def tokens(self, name: str) -> tuple[str, ...]:
        """The token in each child of this name."""
        return tuple(_as_token(child.text or "") for child in self._named(name))

    def _named(self, name: str) -> list[Element]:
        return self._children.get(name, [])


def _as_token(text: str) -> str:
    if text.isalnum():  # For speed: most tokens are one word.
        return text
    return _XML_SPACE.sub(" ", text).strip(" ")
