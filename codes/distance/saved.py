"""The progress of a search as plain values, and back. Resuming trusts the lower bounds that it reads."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Mapping
from typing import Any

from stabcas.cas import InputError, Matrix
from stabcas.codes.distance.parts import JobResult, Level
from stabcas.codes.distance.side import Side
from stabcas.codes.distance.track import Track
from stabcas.codes.finite import FiniteCode

FORMAT = 1


def _digest(value: object) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()


def fingerprint(code: FiniteCode) -> str:
    terms = [array.tolist() for array in code.stabilizers.terms]
    if code.gauge is not None:
        terms += [array.tolist() for array in code.logical_generators.terms]
    return _digest([code.qudit_dimension, code.stabilizers.shape, code.classical, terms])


def dumped(identity: str, sides: list[Side]) -> dict[str, Any]:
    """`identity` is the code's fingerprint."""
    body = {"format": FORMAT, "code": identity, "sectors": {side.sector: _side(side) for side in sides}}
    return {**body, "checksum": _digest(body)}


def _side(side: Side) -> dict[str, Any]:
    witness = side.known.witness
    return {
        "witness": witness and [witness.terms.rows.tolist(), witness.terms.coefficients.tolist()],
        "pieces": [_track(track) for track in side.tracks],
    }


def _track(track: Track) -> dict[str, Any]:
    level, outcomes = track.level, track.done.values()
    under_way = None
    if level and len(digests := {outcome.digest for outcome in outcomes}) == 1:
        under_way = {
            "plan": [level.method, level.limit, level.jobs, level.images, level.relaxation],
            "split": f"{digests.pop():x}",
            "done": sorted(track.done),
            "effort": sum(outcome.effort for outcome in outcomes),
        }
    return {
        "lower": track.lower,
        "method": track.method,
        "sampled": track.sampled,
        "searched": track.searched,
        "history": [list(entry) for entry in track.history],
        "setback": 0 if track.relaxation_paid else track.relaxation_retry or None,
        "level": under_way,
    }


def require_fit(state: object, code: FiniteCode) -> None:
    """Refuses what is not the intact progress of a search on this code."""
    if not isinstance(state, Mapping) or not {"format", "checksum"} <= state.keys():
        raise InputError("this is not the checkpoint of a distance search; name another file")
    if state["format"] != FORMAT:
        raise InputError(f"this version of stabcas reads checkpoints of format {FORMAT}, and this is another")
    if state["checksum"] != _digest({key: value for key, value in state.items() if key != "checksum"}):
        raise InputError("this checkpoint has been changed or damaged; delete it to start afresh")
    if state.get("code") != fingerprint(code):
        raise InputError("this checkpoint belongs to another code; name another file, or delete it")


def restore(state: Mapping[str, Any], side: Side) -> None:
    saved, code = state["sectors"][side.sector], side.code
    if saved["witness"]:
        rows, values = saved["witness"]
        witness = Matrix.from_terms(code.ring, (2 * code.n, 1), rows, [0] * len(rows), None, values)
        if not code.is_logical(witness):
            raise InputError("the witness in this checkpoint is no logical operator; delete the file")
        side.offer(witness)
    if len(saved["pieces"]) != len(side.tracks):
        return
    for track, piece in zip(side.tracks, saved["pieces"], strict=True):
        track.sampled, track.history = piece["sampled"], [tuple(entry) for entry in piece["history"]]
        track.searched = piece.get("searched", 0)
        track.relaxation_paid, track.relaxation_retry = piece["setback"] == 0, piece["setback"] or 0
        if piece["lower"] > track.lower:
            track.lower, track.method = piece["lower"], piece["method"]
        if under_way := piece["level"]:
            track.level = level = Level(track.piece.problem, track.symmetries, *under_way["plan"])
            search, jobs = level.search, under_way["done"]
            # Jobs of a different split say nothing about this one, so that level starts again.
            if f"{search.digest:x}" == under_way["split"]:
                share, extra = divmod(under_way["effort"], len(jobs))
                for place, job in enumerate(jobs):
                    parts = range(job, search.parts, level.jobs)
                    track.done[job] = JobResult(job, search.digest, parts, None, share + (place < extra), 0)
