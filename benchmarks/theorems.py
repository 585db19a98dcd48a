"""The time that `stabcas theorems` takes. The command exits with 0 only if every theorem holds."""

from collections.abc import Iterator

from harness import Measurement, run_command


def measure() -> Iterator[Measurement]:
    for work, words in (("The default run", []), ("With `--examples 3`", ["--examples", 3])):
        seconds = run_command("theorems", *words).seconds
        yield Measurement(work, f"{seconds:.1f} s")
