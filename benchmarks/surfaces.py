"""Surface codes: a large distance, a large regular map, and the enumeration."""

import json
import tempfile
from collections.abc import Iterator
from pathlib import Path

from harness import Measurement, run_command, timed

_LARGE_CODES = {
    "the 100×100 torus": (
        {"family": "rotated-toric", "torus": [100, 100]},
        {"n": 10_000, "k": 2, "distance": 100},
    ),
    "a torus of degree 6, from relators": (
        {"face_degree": 3, "vertex_degree": 6, "relators": ["(l*r*t)^142"]},
        {"n": 10_082, "k": 2},
    ),
}


def measure() -> Iterator[Measurement]:
    from stabcas.constructions.surfaces import regular_map, regular_maps

    with tempfile.TemporaryDirectory() as folder:
        for name, (keys, claims) in _LARGE_CODES.items():
            path = Path(folder, "code.json")
            path.write_text(json.dumps({"kind": "surface", **keys, "claims": claims}))
            seconds, megabytes = run_command("certify", path)
            work = f"n, k and distance of {claims['n']:,} checkerboardable qubits: {name}, start to exit"
            yield Measurement(work, f"{seconds:.2f} s, {megabytes:.0f} MB")

    seconds = timed(lambda: regular_map(4, 4, ["(l*r*t*r)^50"]))
    yield Measurement("A regular map with 20,000 flags, from its relators", f"{seconds:.2f} s")

    seconds = timed(lambda: [regular_maps(face_degree, 4, 400) for face_degree in (5, 6)])
    work = "The regular maps of vertex degree 4, face degree 5 or 6, and up to 400 flags"
    yield Measurement(work, f"{seconds:.2f} s")
