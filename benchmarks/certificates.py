"""Writing and checking certificates."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

from harness import Row, run_command

REFERENCE_MODELS = Path(__file__).resolve().parents[2] / "shared" / "reference" / "models"


def measure() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "certificate.json"
        run_command("certify", "gross", "-o", path)
        seconds, size = run_command("check", path).seconds, path.stat().st_size
        measured, met = f"{seconds:.2f} s; {size / 1e3:.0f} kB", seconds < 2 and size < 1e6
        yield Row("Checking the gross code's certificate", "under 2 s; under 1 MB", measured, met)
        seconds = run_command("check", path, "--replay").seconds
        yield Row("The same with `--replay`", "under 10 s", f"{seconds:.2f} s", seconds < 10)

        work, target, usages = "Checking any reference model", "under 30 s and 500 MB", []
        for model in sorted(REFERENCE_MODELS.glob("*.toml")):
            run_command("certify", model, "-o", path)
            usages.append(run_command("check", path))
        if not usages:
            yield Row(work, target, "the reference data is not beside this checkout", None)
            return
        seconds, megabytes = map(max, zip(*usages, strict=True))
        measured = f"at most {seconds:.2f} s and {megabytes:.0f} MB"
        yield Row(work, target, measured, seconds < 30 and megabytes < 500)
