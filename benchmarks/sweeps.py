"""A sweep's speed, and its memory as the family grows."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

from harness import Measurement, run_command

from stabcas.sweeps import Ranking, read_rows

FAMILY = Path(__file__).resolve().parents[1] / "examples" / "sweeps" / "twisted-tori.toml"


def measure() -> Iterator[Measurement]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for title, flags in [("", []), (", with none skipped", ["--no-skip"])]:
            results = folder / f"rows{len(flags)}.jsonl"
            seconds = run_command("sweep", FAMILY, "--workers", 2, "-o", results, *flags).seconds
            ranking = Ranking(read_rows(results))
            counts = ranking.counts
            assert ranking.candidates == 10_000 and not (counts["unsettled"] or counts["failed"])
            yield Measurement(
                f"A sweep of 10,000 weight-6 bicycle candidates with n ≤ 150, on two cores{title}",
                f"{seconds:.1f} s; {counts['certified']:,} exact distances, {counts['equivalent']:,} skipped",
            )
        # Both runs fill the tables of symmetries, so they differ in the number of candidates alone.
        megabytes = []
        for size in (10, 100):
            family = folder / f"family{size}.toml"
            family.write_text(FAMILY.read_text().replace('c = "1..10"', f'c = "1..{size}"'))
            words = ["--workers", 2, "-o", folder / f"more{size}.jsonl", "--filter", "k=12.."]
            megabytes.append(run_command("sweep", family, *words).megabytes)
        yield Measurement(
            "The largest process of a sweep, from 10,000 to 100,000 candidates",
            "{:.0f} MB to {:.0f} MB".format(*megabytes),
        )
