import itertools
import random

import numpy as np
import pytest

from stabcas.cas import InputError, LimitError
from stabcas.cas.kernels import _cosets
from stabcas.cas.presentations import Presentation, finite_quotients, presentation
from stabcas.cas.presentations.cayley import missing_relators, standardized
from stabcas.cas.presentations.simple import automorphism_group
from stabcas.cas.presentations.words import inverse, parse_word, spell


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


def plain_quotients(relators, limit):
    """Quotients of ⟨a, b | relators⟩ by backtracking: each new entry is a new element or relator."""
    found = []

    def close(rows, relators):
        changed = True
        while changed:
            changed = False
            for word, start in itertools.product(relators, range(len(rows))):
                head, tail, gap = start, start, list(word)
                while gap and gap[0] in rows[head]:
                    head = rows[head][gap.pop(0)]
                while gap and gap[-1] ^ 1 in rows[tail]:
                    tail = rows[tail][gap.pop() ^ 1]
                if not gap and head != tail:
                    return False
                if len(gap) == 1:
                    rows[head][gap[0]], rows[tail][gap[0] ^ 1], changed = tail, head, True
        return True

    def grow(rows, words, relators):
        if not close(rows, relators):
            return
        gaps = [(c, a) for c, row in enumerate(rows) for a in range(4) if a not in row]
        if not gaps:
            found.append(standardized(np.array([[row[a] for row in rows] for a in (0, 2)])).tolist())
            return
        c, a = gaps[0]
        for d in (d for d, row in enumerate(rows) if a ^ 1 not in row):
            copy = [dict(row) for row in rows]
            copy[c][a], copy[d][a ^ 1] = d, c
            grow(copy, words, [*relators, (*words[c], a, *inverse(words[d]))])
        if len(rows) < limit:
            copy = [*map(dict, rows), {a ^ 1: c}]
            copy[c][a] = len(rows)
            grow(copy, [*words, (*words[c], a)], relators)

    grow([{}], [()], list(relators))
    return sorted(found)


@pytest.mark.parametrize(
    ("relators", "limit"),
    [
        ([], 8),
        (["a^2"], 16),
        (["a^4", "b^4", "(ab)^2"], 40),
        (["a^3", "b^3"], 21),
        (["a^2", "b^5", "(ab)^5"], 80),
    ],
)
def test_the_normal_subgroups_are_those_of_a_backtrack_search(relators, limit):
    group = Presentation.parse("ab", relators)
    assert sorted(table.tolist() for table in finite_quotients(group, limit)) == plain_quotients(
        group.relators, limit
    )


def test_the_hurwitz_groups_are_those_of_genus_3_7_14_and_17():
    group = Presentation.parse("ab", ["a^2", "b^3", "(ab)^7"])
    assert [table.shape[1] for table in finite_quotients(group, 1400)] == [
        1,
        168,
        504,
        *[1092] * 3,
        1344,
        1344,
    ]


def test_a_product_with_a_simple_group_has_all_its_quotients():
    group = Presentation.parse("abc", ["a^2", "b^3", "(ab)^5", "c^6", "[a,c]", "[b,c]"])
    assert [table.shape[1] for table in finite_quotients(group, 400)] == [1, 2, 3, 6, 60, 120, 180, 360]


def test_the_automorphism_groups_of_the_simple_groups_have_their_orders():
    outer = {60: 2, 168: 2, 360: 4, 504: 3, 660: 2, 1092: 2, 2448: 2, 2520: 2, 3420: 2, 4080: 4}
    assert {order: len(automorphism_group(order)) / order for order in outer} == outer


def test_the_relators_found_for_a_quotient_define_it():
    group = Presentation.parse("ab", ["a^2", "b^3"])
    for table in finite_quotients(group, 120):
        defined = group.quotient(missing_relators(table, group.relators)).regular_representation()
        assert np.array_equal(standardized(defined), table)


def test_a_long_power_is_prepared_in_linear_time():
    assert Presentation.parse(
        "ab", ["a^2", "b^2", "(ab)^3", "(ab)^300000"]
    ).regular_representation().shape == (2, 6)
