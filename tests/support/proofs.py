"""Proofs of distance as a dishonest solver would write them, and certificates of false bounds."""

import json
import struct
import zlib

import numpy as np

import stabcas
from stabcas.codes.distance import proof
from support.certificates import certificate_of, sealed

PART, END, BRANCH, PRICED_END, PRICED_BRANCH = range(5)


def claiming(keys, lower):
    """A certificate which says, with no witness, that no X-type logical operator is lighter than `lower`."""
    certificate = certificate_of(keys, distance=False)
    results, is_classical = certificate["results"], "hx" not in keys
    open_keys = ["distance", "distance_x", "distance_z"]
    results |= dict.fromkeys(open_keys) | {"undecided": open_keys}
    results["distance_bounds"] = [lower if is_classical else 1, results["n"]]
    sides = {"x": {"lower": lower, "method": "search"}, "z": {"lower": 1, "method": "trivial"}}
    certificate["evidence"]["distance"] = sides
    return sealed(certificate)


def words(rows):
    return [[[j, int(row[j])] for j in np.flatnonzero(row).tolist()] for row in rows]


def statement(keys, limit, **changes):
    """Of the X-type operators of a `css` code, with no symmetry."""
    n = len(keys["hz"][0])
    return {
        "modulus": keys.get("qudit_dimension", 2),
        "sites": n,
        "width": 1,
        "side": "x",
        "limit": limit,
        "checks": words(keys["hz"]),
        "trivial": words(keys.get("hx", [])),
        "symmetries": [],
        "costs": [0] * n,
        "roots": list(range(n)),
        "images": 0,
        "values": True,
        "jobs": 1,
    } | changes


def block(*steps, prices=(), masks=b""):
    """Each step is of the last node owed. `prices` has, for each priced step, its prices and then its
    sets."""
    flat = [number for step in steps for number in (0, *step)]
    columns = bytes(byte for column in zip(*prices, strict=True) for byte in column)
    return struct.pack(f"<II{len(flat)}H", len(flat), len(prices), *flat) + columns + masks


def tree(said, top, *jobs):
    """The top and each job are one block, or None for no steps."""
    frames = [(b"S", zlib.compress(json.dumps(said).encode()))]
    for job in (top, *(jobs or [None])):
        frames += [(b"B", zlib.compress(job)), (b"J", b"")] if job else [(b"J", b"")]
    return frames


def written(frames):
    return b"".join(proof.encoded([*frames, (b"E", b"")]))


def checked(certificate, data, folder):
    (folder / "proof").write_bytes(data)
    return stabcas.check(certificate, proof=folder / "proof")
