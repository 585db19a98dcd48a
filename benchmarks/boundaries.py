"""The targets for boundaries and defects. The command exits with 0 only if all that it built is verified."""

from collections.abc import Iterator

from harness import Row, run_command


def measure() -> Iterator[Row]:
    seconds = run_command("defects", "color", "--build", "--json").seconds
    yield Row(
        "All 270 defects of the colour code, built and verified", "60 s", f"{seconds:.1f} s", seconds < 60
    )

    one = ("--build", "--limit", 1, "--json")
    seconds = run_command("boundaries", "gross", *one).seconds
    yield Row(
        "Boundary anyons and one built boundary of the gross code", "10 s", f"{seconds:.2f} s", seconds < 10
    )

    for work, words in (
        ("The same for the (2,−3) code", one),
        ("The same with a boundary of period 1023", ("--build", "--condense", 3, "--json")),
    ):
        used = run_command("boundaries", "bicycle-long-strings", *words)
        measured = f"{used.seconds:.2f} s, {used.megabytes:.0f} MB"
        yield Row(work, "120 s, 2 GB", measured, used.seconds < 120 and used.megabytes < 2000)
