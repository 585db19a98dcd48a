"""Settles the lower bounds that rest on a search: by a shortest cycle, by a proof, or by searching again."""

import base64
import binascii
import io
import os
from collections.abc import Iterator
from contextlib import suppress
from typing import BinaryIO

from ..algebra.laurent import Vector
from ..audit import Audit, Bound, Prover
from ..codes import Finite
from ..reading import Invalid, Malformed, Part, Unchecked, require
from ..replay.run import by_cycles, replay
from .statement import Statement, Words
from .stream import Frame, check_tree, read_frames, statements

_PLAIN = [1, 0, 0, 1]


def settle(audit: Audit, proof: str | os.PathLike[str] | None, prover: Prover | None) -> None:
    """Afterwards, each of `audit.bounds` lists the moduli for which it is still not proved."""
    if "proof" in audit.evidence:
        try:
            data = base64.b64decode(audit.evidence["proof"].text(), validate=True)
        except (binascii.Error, ValueError):
            audit.evidence["proof"].fail("this is not base64")
        _read(audit, read_frames(io.BytesIO(data)))
    if proof is not None:
        with _opened(proof) as stream:
            _read(audit, read_frames(stream))
    for bound in audit.bounds:
        for q in list(bound.open):
            # Past its budget, a graph is left as resting on the search, which costs the other results
            # nothing.
            steps = audit.steps
            with suppress(Unchecked):
                if by_cycles(bound, q):
                    bound.open.remove(q)
            audit.steps = steps
        if audit.replay and bound.open and prover:
            _read(audit, prover(bound))
        while audit.replay and bound.open:
            replay(bound, bound.open[-1], audit.progress)
            bound.open.pop()


def _opened(path: str | os.PathLike[str]) -> BinaryIO:
    try:
        return open(path, "rb")
    except (OSError, ValueError) as error:
        cause = str(getattr(error, "strerror", error)).lower()
        raise Malformed(f"the proof {os.fspath(path)} cannot be read: {cause}") from None


def _read(audit: Audit, frames: Iterator[Frame]) -> None:
    name = "the proof"
    try:
        for name, part in statements(frames):
            statement, side = Statement(part), part["side"].text()
            frame = _frame(part, statement)
            fitting = [bound for bound in audit.bounds if _is_about(statement, side, frame, bound)]
            require(fitting, f"{name} is of another code")
            reached = statement.bound
            served = [bound for bound in fitting if bound.lower <= reached]
            wanted = min(bound.lower for bound in fitting)
            require(served, f"{name} excludes operators of weight below {reached}, but the bound is {wanted}")
            check_tree(statement, part, frames, name, audit.progress)
            for bound in served:
                _record(bound, statement.ring.modulus, side, frame)
    except Malformed as error:
        raise Invalid(f"{name}: {error}") from None


def _frame(part: Part, statement: Statement) -> list[list[int]]:
    """For each qudit, the powers (a, b) of a first Pauli X^a·Z^b and (c, d) of a second. They act as X and
    Z."""
    if "frame" not in part:
        return [_PLAIN] * statement.sites
    frame = [entry.integers(4) for entry in part["frame"].items(statement.sites)]
    q = statement.ring.modulus
    require(
        all((a * d - b * c) % q == 1 for a, b, c, d in frame), "a frame's Paulis do not have commutator 1"
    )
    return frame


def _is_about(statement: Statement, side: str, frame: list[list[int]], bound: Bound) -> bool:
    """Whether each logical operator of this side is a solution of the statement.

    It is so if the checks are commutators with stabilizers, and the trivial words are stabilizers.
    """
    code, ring, n = bound.code, statement.ring, statement.sites
    if n != code.size or ring.modulus not in bound.moduli or statement.width != (2 if side == "all" else 1):
        return False
    if bound.sector != "all" and (side != bound.sector or frame != [_PLAIN] * n):
        return False
    if side == "all":
        checks = [
            {(j + n) % (2 * n): a if j < n else -a for j, a in row.items()} for row in statement.checks.words
        ]
        trivial = statement.trivial.words
    elif side in ("x", "z") and _is_css(code, frame, ring.modulus):
        own, other = (0, 2) if side == "x" else (2, 0)
        checks = [_in_frame(word, frame, other) for word in statement.checks.words]
        trivial = [_in_frame(word, frame, own) for word in statement.trivial.words]
    else:
        return False
    stabilizers = Words(ring, 2 * n, code.terms)
    return all(ring.scaled(operator) in stabilizers for operator in checks + trivial)


def _in_frame(word: Vector, frame: list[list[int]], start: int) -> Vector:
    return {i + half * len(frame): a * frame[i][start + half] for i, a in word.items() for half in (0, 1)}


def _is_css(code: Finite, frame: list[list[int]], q: int) -> bool:
    """Whether each generator is made of first Paulis alone, or of second ones alone."""

    def commutes(operator: Vector, start: int) -> bool:
        n = code.size
        powers = ((operator.get(j % n, 0), operator.get(j % n + n, 0), frame[j % n]) for j in operator)
        return not any((x * row[start + 1] - z * row[start]) % q for x, z, row in powers)

    return all(commutes(operator, 0) or commutes(operator, 2) for operator in code.terms)


def _record(bound: Bound, q: int, side: str, frame: list[list[int]]) -> None:
    """The first or the second part of a logical operator of a CSS code is one, so two sides make a whole."""
    other = (q, {"x": "z", "z": "x"}.get(side), frame)
    if q in bound.open and (side == bound.sector or other in bound.sides):
        bound.open.remove(q)
    bound.sides.append((q, side, frame))
