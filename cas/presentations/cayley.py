"""Finite groups as tables: row i is right multiplication by generator i, and the identity is 0."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import TypeVar

import numpy as np

from stabcas.cas.deadline import check_time
from stabcas.cas.graphs import tree_edges
from stabcas.cas.presentations.words import Word, inverse, reduced
from stabcas.cas.rings.arrays import Array

T = TypeVar("T", bound=Hashable)


def generated(identity: T, products: Callable[[T], Iterable[T]], limit: int) -> Array | None:
    """The table of the elements that `products` reaches, or None if they are more than `limit`.

    They are numbered as they are met, so two tables are equal exactly if the groups and generators are.
    """
    number, elements, rows = {identity: 0}, [identity], []
    for element in elements:
        check_time()
        for product in products(element):
            if product not in number:
                number[product] = len(elements)
                elements.append(product)
            rows.append(number[product])
        if len(elements) > limit:
            return None
    return np.array(rows).reshape(len(elements), -1).T


def standardized(table: Array) -> Array:
    """The same group, numbered as by `generated`."""
    found = generated(0, table.T.tolist().__getitem__, table.shape[1])
    assert found is not None
    return found


def with_inverses(table: Array) -> Array:
    """One row for each letter of a word."""
    return np.stack([table, np.argsort(table)], axis=1).reshape(2 * len(table), table.shape[1])


def spanning_steps(moves: Array) -> list[tuple[int, int, int]]:
    """A breadth-first tree from the identity, as triples (element, row, product)."""
    return list(tree_edges(0, moves.T.tolist().__getitem__))


def loops(table: Array, word: Word) -> Array:
    """Row j has the edge that letter j runs along, from each element. Edge i·order + g leads from g by i."""
    moves, order = with_inverses(table), table.shape[1]
    here, edges = np.arange(order), np.empty((len(word), order), np.int64)
    for place, letter in enumerate(word):
        there = moves[letter][here]
        edges[place], here = (letter >> 1) * order + (there if letter & 1 else here), there
    return edges


def missing_relators(table: Array, relators: Sequence[Word]) -> list[Word]:
    """Short words that, with relators that hold in the group, define it.

    An edge is proved once it is the only unproved one on a relator's loop; a tree is proved to begin
    with. When no more follow, the shortest loop through one unproved edge is the next relator.
    """
    order, found = table.shape[1], []
    proved, words = np.zeros(table.size, bool), {0: Word()}
    for element, letter, product in spanning_steps(with_inverses(table)):
        proved[(letter >> 1) * order + (product if letter & 1 else element)] = True
        words[product] = (*words[element], letter)
    depths = np.array([len(words[element]) for element in range(order)])
    lengths = (depths + depths[table]).ravel()
    known = [loops(table, word) for word in relators]
    while not proved.all():
        check_time()
        before = proved.sum()
        for edges in known:
            proved[edges[:, (~proved[edges]).sum(axis=0) == 1]] = True
        if proved.sum() == before:
            generator, element = divmod(int(np.where(proved, 2 * order, lengths).argmin()), order)
            word = reduced([*words[element], 2 * generator, *inverse(words[table[generator, element]])])
            while word[0] == word[-1] ^ 1:
                word = word[1:-1]
            found.append(word)
            known.append(loops(table, word))
    return found
