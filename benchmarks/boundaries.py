"""Boundaries and defects. The command exits with 0 only if all that it built is verified."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

from harness import Measurement, run_command


def measure() -> Iterator[Measurement]:
    seconds = run_command("defects", "color", "--build", "--json").seconds
    yield Measurement("All 270 defects of the colour code, built and verified", f"{seconds:.1f} s")

    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "boundary.json"
        written = run_command("boundaries", "gross", "--build", "--condense", 3, "-o", path).seconds
        checked = run_command("check", path).seconds
    yield Measurement(
        "A boundary of the gross code of period 6: certified, checked", f"{written:.2f} s, {checked:.2f} s"
    )

    one = ("--build", "--limit", 1, "--json")
    seconds = run_command("boundaries", "gross", *one).seconds
    yield Measurement("Boundary anyons and one built boundary of the gross code", f"{seconds:.2f} s")

    for work, words in (
        ("The same for the (2,−3) code", one),
        ("The same with a boundary of period 1023", ("--build", "--condense", 3, "--json")),
    ):
        used = run_command("boundaries", "bicycle-long-strings", *words)
        measured = f"{used.seconds:.2f} s, {used.megabytes:.0f} MB"
        yield Measurement(work, measured)
