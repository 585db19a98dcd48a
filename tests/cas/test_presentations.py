import random

import numpy as np
import pytest

from stabcas.cas import InputError, LimitError
from stabcas.cas.kernels import _cosets
from stabcas.cas.presentations import Presentation, presentation
from stabcas.cas.presentations.words import parse_word, spell


def plain_enumeration(generators, relators, most=20_000):
    """Todd–Coxeter at its simplest: the twin of the kernel."""
    rows, parent = [{}], [0]

    def find(coset):
        while parent[coset] != coset:
            coset = parent[coset]
        return coset

    def step(coset, letter):
        if letter not in rows[coset := find(coset)]:
            rows[coset][letter] = len(rows)
            parent.append(len(rows))
            rows.append({letter ^ 1: coset})
        return find(rows[coset][letter])

    for start, _ in enumerate(rows):
        if len(rows) > most:
            return None
        for word in [*relators, *((a, a ^ 1) for a in range(2 * generators))] if find(start) == start else []:
            end = start
            for letter in word:
                end = step(end, letter)
            pairs = [(start, end)]
            while pairs:
                low, high = sorted(map(find, pairs.pop()))
                if low != high:
                    parent[high] = low
                    pairs += [(rows[low].setdefault(a, target), target) for a, target in rows[high].items()]
    order = [0]
    for coset in order:
        order += dict.fromkeys(c for a in range(2 * generators) if (c := step(coset, a)) not in order)
    return [[order.index(step(coset, 2 * g)) for coset in order] for g in range(generators)]


@pytest.mark.parametrize(
    ("relators", "order"),
    [
        (["a", "b"], 1),
        (["a^7", "b"], 7),
        (["a^12", "b^6", "[a, b]"], 72),
        (["a^4", "a^2 = b^2", "b^-1 a b = a^-1"], 8),
        (["a^2", "b^3", "(ab)^7", "[a,b]^4"], 168),
        (["a^2", "b^3", "(ab)^7", "[a,b]^8"], 10752),
        (["a b a^-1 = b^2", "b a b^-1 = a^2"], 1),
        (["a^8", "b^7", "(ab)^2", "(a^-1 b)^3"], 10752),
    ],
)
def test_known_groups_have_their_orders(relators, order):
    assert Presentation.parse("ab", relators).regular_representation().shape == (2, order)


def test_both_strategies_agree_with_the_plain_enumeration():
    rng, orders = random.Random(0), set()
    for _ in range(300):
        words = [(0,) * rng.randint(2, 5), (2,) * rng.randint(2, 4)]
        words += [tuple(rng.choices(range(4), k=rng.randint(1, 5))) * rng.randint(1, 3) for _ in range(2)]
        if expected := plain_enumeration(2, words, 1500):
            group = Presentation(("a", "b"), tuple(words))
            assert group.regular_representation().tolist() == expected
            columns, inverses, relators = group._columns
            traced = _cosets.enumerate(inverses, relators, True, 10**6, 10**9, lambda: None)
            assert np.array_equal(traced.reshape(-1, len(inverses)).T[columns[::2]], expected)
            orders.add(len(expected[0]))
    assert len(orders) > 12


def test_an_infinite_or_large_group_meets_a_limit(monkeypatch):
    monkeypatch.setattr(presentation, "MAX_ENTRIES", 100_000)
    with pytest.raises(LimitError, match="infinite group"):
        Presentation.parse("ab", ["a^2", "b^3", "(ab)^7"]).regular_representation()
    with pytest.raises(LimitError, match="has 60 elements, past the limit of 59"):
        Presentation.parse("ab", ["a^2", "b^3", "(ab)^5"]).regular_representation(59)


@pytest.mark.parametrize(
    "text", ["(a*b^-1)^2", "(ab⁻¹)²", "a b^{-1} a b**(−1)", "(b a^-1)^-2 * 1", "ab^-1a = b"]
)
def test_a_word_may_be_typed_in_many_ways(text):
    assert spell(parse_word(text, "ab"), "ab") == "(a*b^-1)^2"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a*c", "character 3: unknown generator 'c'"),
        ("a2", r"a power is written a\^2"),
        ("(ab)3", r"\^ is missing"),
        ("(ab", "not closed"),
        ("", "found the end"),
        ("a^b", "must be an integer"),
        ("a, b", "each relation on its own"),
        ("((a^1000)^1000)^1000", "limit of 1,000,000 letters"),
        ("a^" + "9" * 5000, "exponent is past the limit"),
        ("(" * 200 + "a" + ")" * 200, "nest past the limit"),
    ],
    ids=range(10),
)
def test_a_bad_word_gets_its_cause(text, message):
    with pytest.raises(InputError, match=message):
        parse_word(text, "ab")
