"""A matrix that a code file gives as a path."""

import os
from dataclasses import replace
from pathlib import Path

from stabcas.cas import InputError, Matrix, Ring
from stabcas.files.disk import read_bytes
from stabcas.files.formats.contents import Reading
from stabcas.files.formats.reading import (
    account,
    as_checks,
    as_xz,
    commuting_layout,
    is_code_file,
    layout_of,
    oriented,
    read_contents,
    ring_of,
)


def linked_matrix(name: str, folder: Path, key: str, ring: Ring, reading: Reading) -> tuple[Matrix, str]:
    """The matrix, and a line on how it was read.

    The key `matrix` gets rows [X | Z]. The keys `hx` and `hz` each get their own from a file with both.
    """
    path = folder / name
    if not os.path.exists(path) and "\\" in name:
        path = folder / name.replace("\\", "/")
    try:
        if os.path.exists(path) and not os.path.isfile(path):
            raise InputError("this is not a regular file")
        data = read_bytes(path)
        if is_code_file(path, data):
            raise InputError("this is a code file, and a matrix file is wanted here")
        file = read_contents(path, data, replace(reading, qudit_dimension=ring.modulus))
        ring_of([file], ring.modulus)
        matrices = [oriented(file, k, ring) for k in range(len(file.matrices))]
        layout = layout_of(file, reading)
        if key == "matrix":
            if len(matrices) == 2:
                return Matrix.block_diagonal(*matrices), account([file], matrices, "css")
            layout = layout or commuting_layout(matrices[0]) or "xz"
            return as_xz(matrices[0], layout), account([file], matrices, layout)
        if layout in ("xz", "interleaved") or (len(matrices) == 2 and key not in ("hx", "hz")):
            raise InputError('this file holds a whole code; give it as `matrix`, with kind = "stabilizer"')
        if len(matrices) == 2:
            return matrices[key == "hz"], account([file], matrices, "css")
        return as_checks(file, matrices[0], reading), account([file], matrices, layout or "checks")
    except InputError as error:
        advice = f'; in a code file, a flag is a key: {key} = {{ path = "…", layout = "xz" }}'
        raise type(error)(f"{name}: {error}{advice if ' --' in str(error) else ''}") from None
