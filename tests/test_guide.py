"""The manual shows real output: every ```console block in it is run, and compared with what the commands print.

Each page starts in an empty folder with a copy of `samples`, and no imported schemas. Its blocks run in order.

- A line that starts with `$ ` is a command: `fd2avid` or `python`, with quotes but no other shell syntax.
- The lines under it are its output, errors included, as a terminal of 100 columns shows them.
- A line `...` stands for one or more lines that are left out.
- A ```python block is saved as `example.py`, for a later `$ python example.py`.

To rewrite the blocks when the output has changed, run this and read `git diff`. A `...` stays where it still fits.

    FD2AVID_REWRITE_DOCS=1 pytest tests/test_guide.py
"""

import difflib
import os
import re
import shlex
import shutil
import subprocess
import sys
import textwrap
from pathlib import Path

import pytest

from tests.support.packages import ROOT

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
PAGES_WITH_COMMANDS = [page for page in PAGES if "```console" in page.read_text(encoding="utf-8")]
PROGRAMS = {"fd2avid": [sys.executable, "-m", "fd2avid"], "python": [sys.executable]}
LEFT_OUT = "..."
TERMINAL_WIDTH = 100
BLOCK = re.compile(r"^```(?P<language>console|python)\n(?P<text>.*?)^```$", re.MULTILINE | re.DOTALL)
COMMAND_AND_OUTPUT = re.compile(r"^\$ (?P<command>.*)\n(?P<output>(?:(?!\$ ).*\n)*)", re.MULTILINE)


@pytest.mark.parametrize("page", PAGES_WITH_COMMANDS, ids=lambda page: page.name)
def test_the_commands_print_what_the_page_shows(page, tmp_path):
    shutil.copytree(ROOT / "samples", tmp_path / "samples")
    written = page.read_text(encoding="utf-8")
    true = with_real_output(written, tmp_path)
    if os.environ.get("FD2AVID_REWRITE_DOCS"):
        page.write_text(true, encoding="utf-8", newline="\n")
    elif true != written:
        changes = difflib.unified_diff(written.splitlines(), true.splitlines(), page.name, "real output", lineterm="")
        pytest.fail("\n".join([*changes, "To rewrite the page, set FD2AVID_REWRITE_DOCS=1."]), pytrace=False)


def test_the_guide_and_the_library_example_are_among_what_is_run():
    assert ROOT / "docs/guide.md" in PAGES_WITH_COMMANDS
    assert "```console\n$ python example.py\n" in (ROOT / "docs/library.md").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("shown", "printed", "rewritten"),
    [
        ("a ... d", "a b c d", "a ... d"),
        ("a ... d", "a b c D", "a b c D"),
        ("... c d", "a b c D", "... c D"),
        ("a ... b", "a b", "a b"),
        ("... b", "a b c", "... b c"),
        ("", "a", "a"),
    ],
)
def test_dots_stand_only_for_the_lines_in_their_place(shown, printed, rewritten):
    assert abridged(printed.split(), like=shown.split()) == rewritten.split()


def with_real_output(page: str, folder: Path) -> str:
    """Run a page's commands in `folder`, and return the page with their output in place of what it shows."""

    def run_block(block: re.Match[str]) -> str:
        if block["language"] == "python":
            (folder / "example.py").write_text(block["text"], encoding="utf-8")
            return block.group()
        assert block["text"].startswith("$ "), f"A console block must start with a command:\n{block.group()}"
        lines = []
        for step in COMMAND_AND_OUTPUT.finditer(block["text"]):
            printed = run(step["command"], folder)
            lines.append(f"$ {step['command']}")
            lines.extend(abridged(printed, like=step["output"].splitlines()))
        return "\n".join(["```console", *lines, "```"])

    return BLOCK.sub(run_block, page)


def run(command: str, folder: Path) -> list[str]:
    """The lines that a command prints. It gets a process of its own, so it knows the stand-in schemas as such."""
    program, *arguments = shlex.split(command)
    process = subprocess.run(
        [*PROGRAMS[Path(program).name], *arguments],
        cwd=folder,
        env=os.environ | {"PYTHONIOENCODING": "utf-8"},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        timeout=120,
    )
    return as_on_a_terminal(process.stdout.replace(os.sep, "/"))


def as_on_a_terminal(output: str) -> list[str]:
    """fd2avid wraps its indented messages on a terminal, but not in a pipe."""
    lines = []
    for line in output.rstrip().splitlines():
        if line.startswith("  "):
            lines.extend(textwrap.wrap(line, TERMINAL_WIDTH, subsequent_indent="  ", break_on_hyphens=False))
        else:
            lines.append(line)
    return lines


def abridged(printed: list[str], like: list[str]) -> list[str]:
    """The printed lines, with `...` where `like` has it. That is `like` itself, if it is true."""
    if fits(like, printed):
        return like
    lines = []
    matcher = difflib.SequenceMatcher(a=like, b=printed, autojunk=False)
    for change, like_start, like_end, printed_start, printed_end in matcher.get_opcodes():
        if change == "replace" and like[like_start:like_end] == [LEFT_OUT]:
            lines.append(LEFT_OUT)
        else:
            lines.extend(printed[printed_start:printed_end])
    return lines


def fits(shown: list[str], printed: list[str]) -> bool:
    some_lines = r"(?:.*\n)+"
    pattern = "".join(some_lines if line == LEFT_OUT else re.escape(line + "\n") for line in shown)
    return re.fullmatch(pattern, "".join(line + "\n" for line in printed)) is not None
