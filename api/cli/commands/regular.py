"""List the code of every regular or chiral map with the given degrees, up to a size.

examples:
  stabcas regular 5 4
  stabcas regular 6 4 --max-flags 2000 --folder codes
  stabcas regular 4 5 --qubits edges --json

A map has four flags for each edge. With vertices of degree 4, it has eight for each qubit.
"""

import argparse
from collections import Counter
from pathlib import Path
from typing import Any

from stabcas.cas import InputError, time_limit
from stabcas.cas.deadline import is_interrupted, time_left
from stabcas.certification.pipeline import certify
from stabcas.cli import options as shared
from stabcas.cli.terminal import show, show_json, status_line
from stabcas.constructions.surfaces import regular_maps
from stabcas.files.disk import write_atomically
from stabcas.files.formats.code_file import to_toml
from stabcas.files.loading import load

_SHOWN = ("n", "k", "distance", "distance_bounds", "genus", "orientable", "checkerboardable")


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("face_degree", type=shared.positive, metavar="FACE_DEGREE")
    parser.add_argument("vertex_degree", type=shared.positive, metavar="VERTEX_DEGREE")
    parser.add_argument("--max-flags", type=shared.positive, default=400, metavar="N", help="default 400")
    parser.add_argument(
        "--qubits", choices=("vertices", "edges"), default="vertices", help="default vertices"
    )
    parser.add_argument("--folder", type=Path, metavar="FOLDER", help="write a code file for each map there")
    shared.add_time_limit(parser)
    shared.add_threads(parser)


def run(options: argparse.Namespace) -> int:
    degrees = {"face_degree": options.face_degree, "vertex_degree": options.vertex_degree}
    if options.vertex_degree < 3 and options.qubits == "vertices":
        raise InputError("a vertex holds a qubit only from degree 3 up; try --qubits edges")
    rows, sizes = [], Counter[int]()
    with time_limit(options.time_limit), status_line() as status:
        found = regular_maps(options.face_degree, options.vertex_degree, options.max_flags)
        for i, (graph, relators, chiral) in enumerate(found):
            status(f"code {i + 1} of {len(found)}")
            sizes[graph.flags] += 1
            name = f"regular-{options.face_degree}-{options.vertex_degree}-{graph.flags}-{sizes[graph.flags]}"
            keys = {
                "name": name,
                "kind": "surface",
                **degrees,
                "relators": [*relators],
                "qubits": options.qubits,
            }
            code = load(keys)
            # The searches share the time that is left.
            with time_limit(time_left() / (len(found) - i + 1)):
                result = certify(code, time_limit=None, threads=options.threads).to_dict()
            if is_interrupted():
                # `certify` has turned Ctrl-C into bounds, but the list would still be incomplete.
                raise KeyboardInterrupt
            facts = {key: result[key] for key in _SHOWN if key in result}
            rows.append({"code": keys, "flags": graph.flags, "chiral": chiral, **facts})
    if options.folder:
        _write(options.folder, [row["code"] for row in rows])
    if options.json:
        show_json({"codes": rows})
    else:
        show(_table(rows) if rows else f"no such map has up to {options.max_flags} flags")
    return 0


def _write(folder: Path, codes: list[dict[str, Any]]) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{folder}: cannot be made a folder: {str(error.strerror).lower()}") from None
    for keys in codes:
        write_atomically(folder / f"{keys['name']}.toml", to_toml(keys))


def _table(rows: list[dict[str, Any]]) -> str:
    lines = [["flags", "code", "genus", "map", "relators"]]
    for row in rows:
        distance = "..".join(map(str, dict.fromkeys(row.get("distance_bounds") or ())))
        code = ",".join(str(part) for part in (row["n"], row.get("k", "?"), distance) if part != "")
        sort = "chiral" if row["chiral"] else "orientable" if row["orientable"] else "non-orientable"
        if row.get("checkerboardable"):
            sort += ", checkerboardable"
        lines.append(
            [str(row["flags"]), f"[[{code}]]", str(row["genus"]), sort, ", ".join(row["code"]["relators"])]
        )
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    return "\n".join("  ".join(map(str.ljust, line, widths)).rstrip() for line in lines)
