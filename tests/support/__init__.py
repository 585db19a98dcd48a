"""What several test files share: the reference data, and brute-force oracles."""

import itertools
import json
from pathlib import Path

import numpy as np
import pytest

from published import published_rows

ROOT = Path(__file__).resolve().parents[2]
REFERENCE = ROOT.parent / "shared" / "reference"
needs_reference = pytest.mark.skipif(
    not REFERENCE.is_dir(), reason="other projects' files are not in ../shared/reference"
)


def reference_rows(name, key):
    """The rows of a table of published codes, or those of a list of others' files, if it is there."""
    if not name.startswith(("files/", "board/")):
        return published_rows(name, key)
    path = REFERENCE / f"{name}.json"
    return json.loads(path.read_text())[key] if path.exists() else []


def all_vectors(d, n):
    return np.array(list(itertools.product(range(d), repeat=n)), dtype=np.int64).reshape(d**n, n)


def span(rows, d):
    """Every combination of the rows of an array, as a set of tuples."""
    found = {(0,) * rows.shape[1]}
    for row in rows:
        table = np.array(list(found), dtype=np.int64).reshape(len(found), rows.shape[1])
        found = {tuple(v) for k in range(d) for v in ((table + k * row) % d).tolist()}
    return found


def distort(owner, name, change):
    """A fault to plant with `monkeypatch`: the function `owner.name` has `change` applied to its result."""

    def plant(monkeypatch):
        original = getattr(owner, name)
        monkeypatch.setattr(owner, name, lambda *args, **kwargs: change(original(*args, **kwargs)))

    return plant
