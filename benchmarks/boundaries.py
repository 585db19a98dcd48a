"""Boundaries and defects. The command exits with 0 only if all that it built is verified."""

from collections.abc import Iterator

from harness import Measurement, run_command


def measure() -> Iterator[Measurement]:
    seconds = run_command("defects", "color", "--build", "--json").seconds
    yield Measurement("All 270 defects of the colour code, built and verified", f"{seconds:.1f} s")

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
