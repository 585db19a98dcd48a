"""Certificates as a dishonest solver would write them: altered, and with a fresh digest."""

import copy
import hashlib
import json

from hypothesis import strategies as st

import stabcas
from stabcas.cas import Matrix, Ring, kernel
from stabcas.codes.paulis import syndrome_map
from stabcas.files.loading import describe


def certificate_of(source, **options):
    return stabcas.certify(stabcas.load(source), **options).certificate()


def sealed(certificate):
    text = json.dumps([certificate["code"], certificate["results"]], sort_keys=True, separators=(",", ":"))
    digest = hashlib.sha256(text.encode()).hexdigest()
    return {**certificate, "evidence": {**certificate["evidence"], "digest": digest}}


def altered(certificate, path, value):
    """A copy with the value at a path of keys and indices replaced. `...` removes it."""
    result = inner = copy.deepcopy(certificate)
    for step in path[:-1]:
        inner = inner[step]
    if value is ...:
        del inner[path[-1]]
    else:
        inner[path[-1]] = value
    return result


def leaves(value, path=()):
    """Every part of a JSON value, containers too, with its path."""
    inner = value.items() if isinstance(value, dict) else enumerate(value) if isinstance(value, list) else ()
    for step, entry in inner:
        yield (*path, step), entry
        yield from leaves(entry, (*path, step))


def without_claims(name, **keys):
    """The keys of a built-in code, with others added."""
    return {key: a for key, a in describe(stabcas.load(name)).items() if key != "claims"} | keys


@st.composite
def finite_codes(draw, moduli=(2, 3, 4, 6, 9), qudits=5):
    """Stabilizer codes, CSS or not, grown by one element of the commutant at a time."""
    d, n, css = draw(st.sampled_from(moduli)), draw(st.integers(2, qudits)), draw(st.booleans())
    ring, choose = Ring(d), draw(st.randoms(use_true_random=True))
    columns = Matrix.zeros(ring, 2 * n, 0)
    for j in range(draw(st.integers(max(1, n - 2), n))):
        half = list(range(n * (j % 2), n * (j % 2 + 1))) if css else list(range(2 * n))
        allowed = Matrix.identity(ring, 2 * n)[:, half]
        free = allowed @ kernel(syndrome_map(columns) @ allowed)
        factors = Matrix(ring, [[choose.randrange(d)] for _ in range(free.width)], 1)
        columns = Matrix.hstack(columns, free @ factors * choose.choice([1, 1, 1, 2, 3]))
    return stabcas.FiniteCode(columns)
