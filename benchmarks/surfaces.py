"""The targets for surface codes: a large distance, a large regular map, and the enumeration."""

import json
import tempfile
from collections.abc import Iterator
from pathlib import Path

from harness import Row, run_command, timed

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


def measure() -> Iterator[Row]:
    from stabcas.constructions.surfaces import regular_map, regular_maps

    with tempfile.TemporaryDirectory() as folder:
        for name, (keys, claims) in _LARGE_CODES.items():
            path = Path(folder, "code.json")
            path.write_text(json.dumps({"kind": "surface", **keys, "claims": claims}))
            seconds, megabytes = run_command("certify", path)
            work = f"n, k and distance of {claims['n']:,} checkerboardable qubits: {name}, start to exit"
            yield Row(
                work, "10 s, 1 GB", f"{seconds:.2f} s, {megabytes:.0f} MB", seconds < 10 and megabytes < 1000
            )

    seconds = timed(lambda: regular_map(4, 4, ["(l*r*t*r)^50"]))
    yield Row("A regular map with 20,000 flags, from its relators", "5 s", f"{seconds:.2f} s", seconds < 5)

    seconds = timed(lambda: [regular_maps(face_degree, 4, 400) for face_degree in (5, 6)])
    work = "The regular maps of vertex degree 4, face degree 5 or 6, and up to 400 flags"
    yield Row(work, "20 s", f"{seconds:.2f} s", seconds < 20)
