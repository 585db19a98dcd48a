"""Bounds on the distance from cycles, trails and disjoint supports (Secs. 4 and 5.1 of arXiv:2101.09349)."""

import math
from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import product

import numpy as np

from stabcas.cas import InputError, LimitError, Matrix, Submodule, TimeLimitError, time_limit
from stabcas.cas.deadline import check_time, time_left
from stabcas.codes import Distance, FiniteCode, weights
from stabcas.codes.distance.cycles import shortest_cycle
from stabcas.constructions.surfaces.labelled import LabelledMap
from stabcas.constructions.surfaces.lists import BITS
from stabcas.constructions.surfaces.maps.homology import face_width, shortest_nontrivial_cycle

MAX_CHOICES = 1_000_000


def decoding_bounds(labelled: LabelledMap) -> Distance | None:
    """From the shortest nontrivial cycle of the decoding graph (Corollary 4.7 and Theorem 4.10)."""
    cycles = []
    for part, sectors in labelled.map.decoding_graph:
        if (edges := shortest_nontrivial_cycle(part)) is not None:
            cycles.append(sectors[edges])
    if not cycles:
        return None
    shortest = min(cycles, key=len)
    witness = labelled.sigma(indicator(shortest, 2 * labelled.map.edges))
    # A simple cycle has two edges at a vertex, or four where it may take both colours there.
    lower = -(-len(shortest) // (2 if labelled.map.checkerboardable else 4))
    return Distance(lower, int(weights(witness)[0]), witness, "decoding graph")


def shortest_trail(labelled: LabelledMap) -> list[int] | None:
    """The edges of a nontrivial cycle, or path between twists, with the fewest vertices (Theorem 4.15).

    A hub joined to the twists closes the paths. With each edge cut in two, a cycle's length is then twice
    its number of vertices. Its labels are its commutators with the logical operators.
    """
    graph, logicals = labelled.map, labelled.majoranas(labelled.logical_cycles)
    middles, hub = graph.vertices + np.arange(graph.edges), graph.vertices + graph.edges
    tails = np.concatenate([*graph.ends.T, graph.twists])
    heads = np.concatenate([middles, middles, np.full(len(graph.twists), hub)])
    labels = Matrix.vstack(
        labelled.halves.T @ logicals,
        Matrix.zeros(BITS, graph.edges, logicals.width),
        labelled.parities(logicals)[graph.twists, :],
    )
    cycle = shortest_cycle(tails, heads, labels.T)
    return None if cycle is None else sorted(edge for edge, _ in cycle if edge < graph.edges)


def all_bounds(labelled: LabelledMap, proved: tuple[int, str] | None) -> Distance | None:
    """The best of the bounds above, of the face-width (Theorem 4.11) and of a family's theorem."""
    if (found := decoding_bounds(labelled)) is None:
        return None
    if proved:
        found = replace(found, lower=proved[0], method=proved[1])
    # Whatever the time limit cuts off here, the search still starts from the bounds so far.
    with suppress(TimeLimitError), time_limit(time_left() / 2):
        if not found.exact and (trail := shortest_trail(labelled)):
            witness = labelled.omega(indicator(trail, labelled.map.edges))
            if (weight := int(weights(witness)[0])) < found.upper:
                found = replace(found, upper=weight, witness=witness)
        if (
            not found.exact
            and not len(labelled.map.twists)
            and (width := face_width(labelled.map) or 0) > found.lower
        ):
            found = replace(found, lower=width, method="face-width")
    return found


def indicator(members: Collection[int], size: int) -> Matrix:
    """The column over Z_2 with a 1 for each member."""
    return Matrix.from_terms(BITS, (size, 1), list(members), [0] * len(members))


def disjointness_bound(
    code: FiniteCode, operator: Matrix, collections: Sequence[Sequence[Collection[int]]]
) -> int:
    """A lower bound on the weight of every logical operator that does not commute with this one (Lemma 5.1).

    Each collection holds disjoint sets of qudits. Whichever set is chosen from each, a stabilizer must move
    the operator into their union. This is verified, and the bound is the size of the least collection.
    """
    if not collections or not all(map(len, collections)):
        raise InputError("there must be at least one collection, and none may be empty")
    for i, collection in enumerate(collections):
        qudits = [qudit for members in collection for qudit in members]
        if len(set(qudits)) < len(qudits) or not set(qudits) <= set(range(code.n)):
            raise InputError(f"collection {i + 1} must hold disjoint sets of the qudits 0 to {code.n - 1}")
    if (count := math.prod(map(len, collections))) > MAX_CHOICES:
        raise LimitError(f"{count:,} choices of sets are past the limit of {MAX_CHOICES:,}")
    for chosen in product(*collections):
        check_time()
        outside = np.setdiff1d(np.arange(code.n), [qudit for members in chosen for qudit in members])
        rows = np.concatenate([outside, outside + code.n])
        if operator[rows, :] not in Submodule(code.stabilizers[rows, :]):
            raise InputError(f"no stabilizer moves the operator into the sets {[*map(sorted, chosen)]}")
    return min(map(len, collections))
