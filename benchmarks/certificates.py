"""Writing and checking certificates."""

import json
import tempfile
from collections.abc import Iterator
from pathlib import Path

from harness import (
    BICYCLES,
    MODELS,
    Measurement,
    bicycle_keys,
    check_proof,
    published_model,
    run_command,
    timed,
)

import stabcas

PROVED = ("[[288,12,18]]", "[[360,12,24]]")


def proof_rows(folder: Path) -> Iterator[Measurement]:
    code, certificate, proof = folder / "code.json", folder / "large.json", folder / "large.proof"
    for name in PROVED:
        code.write_text(json.dumps(bicycle_keys(*BICYCLES[name])))
        run_command("certify", code, "-o", certificate, "--proof", proof, "--time-limit", "inf")
        measured = f"{proof.stat().st_size / 1e6:.2f} MB; {check_proof(certificate, proof)}"
        yield Measurement(f"The proof of {name}: its size; the checker's time and largest process", measured)


def cost_of_proof(name: str, proof: Path) -> Measurement:
    """`certify` keeps a small proof for the certificate in any case, so the bare search is the baseline."""
    from stabcas.codes import find_distance

    keys = bicycle_keys(*BICYCLES[name])
    without = timed(lambda: find_distance(stabcas.load(keys)), 3)
    proving = timed(lambda: stabcas.certify(stabcas.load(keys).on_torus(), proof=proof, time_limit=None), 3)
    measured = f"{proving:.2f} s against {without:.2f} s: {proving / without:.2f}×"
    return Measurement(f"The search on {name} while it writes a proof, against without", measured)


def measure() -> Iterator[Measurement]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "certificate.json"
        written, checked = run_command("certify", "gross", "-o", path).seconds, check_proof(path).seconds
        measured = f"{written:.2f} s + {checked:.2f} s; {path.stat().st_size / 1e3:.0f} kB"
        yield Measurement("The gross code: `certify -o`, then `check`", measured)
        yield from proof_rows(Path(folder))

        work, model, usages = "Checking any published model", Path(folder) / "model.toml", []
        for name in MODELS:
            stabcas.export(published_model(name), model)
            run_command("certify", model, "-o", path)
            usages.append(run_command("check", path))
        seconds, megabytes = map(max, zip(*usages, strict=True))
        measured = f"at most {seconds:.2f} s and {megabytes:.0f} MB"
        yield Measurement(work, measured)
        # A child's peak memory starts from its parent's, so the searches in this process come last.
        for name in PROVED:
            yield cost_of_proof(name, Path(folder) / "large.proof")
