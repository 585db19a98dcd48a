"""Writing and checking certificates."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

from harness import MODELS, Measurement, published_model, run_command

import stabcas


def measure() -> Iterator[Measurement]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "certificate.json"
        run_command("certify", "gross", "-o", path)
        seconds, size = run_command("check", path).seconds, path.stat().st_size
        measured = f"{seconds:.2f} s; {size / 1e3:.0f} kB"
        yield Measurement("Checking the gross code's certificate", measured)
        seconds = run_command("check", path, "--replay").seconds
        yield Measurement("The same with `--replay`", f"{seconds:.2f} s")

        work, model, usages = "Checking any published model", Path(folder) / "model.toml", []
        for name in MODELS:
            stabcas.export(published_model(name), model)
            run_command("certify", model, "-o", path)
            usages.append(run_command("check", path))
        seconds, megabytes = map(max, zip(*usages, strict=True))
        measured = f"at most {seconds:.2f} s and {megabytes:.0f} MB"
        yield Measurement(work, measured)
