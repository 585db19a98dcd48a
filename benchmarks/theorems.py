"""The time that `stabcas theorems` takes. The command exits with 0 only if every theorem holds."""

from collections.abc import Iterator

from harness import Row, run_command


def measure() -> Iterator[Row]:
    for work, words, limit in (("The default run", [], 180), ("With `--examples 3`", ["--examples", 3], 30)):
        seconds = run_command("theorems", *words).seconds
        yield Row(work, f"{limit} s", f"{seconds:.1f} s", seconds < limit)
