"""The files and folders that systems add to other people's folders, and which are no part of a package."""

import re

_NAMES = (
    # Windows
    *("thumbs.db", "ehthumbs.db", "desktop.ini", "$recycle.bin", "recycler", "system volume information"),
    "dfsrprivate",
    # macOS, and servers that speak its protocol
    *(".ds_store", "__macosx", "icon\r", ".spotlight-v100", ".fseventsd", ".temporaryitems", ".trashes"),
    *(".appledouble", ".appledb", ".appledesktop", "network trash folder", "temporary items"),
    # Linux and Samba
    *(".directory", "lost+found", ".recycle", ".trash", ".zfs", ".snapshots"),
    # Synology, QNAP, NetApp and Isilon
    *("@eadir", "@tmp", "@sharebin", "@sharesnap", "#recycle", "#snapshot"),
    *("@recycle", "@recently-snapshot", ".@__thumb", ".streams", ".snapshot", "~snapshot"),
)
_PATTERNS = (
    r"\._.*",  # A Mac's resource fork.
    r"\.trash-[0-9]+",
    r"@gmt[-+][0-9._-]+",  # A shadow copy.
    r".*:zone\.identifier",  # Windows' mark on a download, as another system shows it.
)
_SIDE_FILE = re.compile("|".join([*map(re.escape, _NAMES), *_PATTERNS]), re.IGNORECASE | re.DOTALL)


def is_side_file(name: str) -> bool:
    """Whether a file or folder of this name, in any case, is one of those."""
    return bool(_SIDE_FILE.fullmatch(name))
