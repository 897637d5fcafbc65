"""Printing Markdown tables, a row at a time."""

from benchmarks.measure import Run


def heading(*columns: str) -> None:
    """Start a table."""
    print(f"\n| {' | '.join(columns)} |")
    print("|" + "---|" * len(columns))


def row(*cells: str) -> None:
    """Print a row at once, since the next may take minutes."""
    print(f"| {' | '.join(cells)} |", flush=True)


def figures(run: Run) -> str:
    """Such as `1.70 s, 341 MB`."""
    return f"{run.seconds:.2f} s, {run.megabytes} MB"


def against_floor(measured: Run, floor_seconds: float) -> str:
    """The time, its ratio to the floor, and the memory."""
    return f"{measured.seconds:.2f} s, {measured.seconds / floor_seconds:.1f}×, {measured.megabytes} MB"


def growth_row(label: str, small: Run, large: Run) -> None:
    """Both runs, and how many times the time and the memory have grown."""
    time_ratio = large.seconds / small.seconds
    memory_ratio = large.megabytes / max(small.megabytes, 1)
    row(label, figures(small), figures(large), f"{time_ratio:.1f}×", f"{memory_ratio:.1f}×")
