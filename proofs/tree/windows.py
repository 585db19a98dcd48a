"""A statement modulo 2 that is proved by windows of sites, and has no tree. docs/proofs.md has the
argument."""

import itertools
import math
from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator

from ..algebra.laurent import transpose
from ..reading import Part, require
from .statement import Statement, mask

MAX_SITES, MAX_WINDOWS, MAX_LISTED, MAX_STEPS = 1024, 8, 6_000_000, 20_000_000_000
_STEPS_PER_JOIN = 10
Sums = dict[int, tuple[list[int], bytearray]]


def check_windows(statement: Statement, part: Part, progress: Callable[[int, int], None]) -> None:
    n = statement.sites
    require((statement.ring.modulus, statement.width) == (2, 1) and n <= MAX_SITES, "windows do not fit it")
    windows = [sorted(set(window.integers())) for window in part["windows"].items()]
    side, middle, bits = (
        part["part"].integer(0, 4),
        part["middle"].integer(1, 4),
        part["key_bits"].integer(0, 16),
    )
    ones = 2 * side + middle
    is_small = len(windows) <= MAX_WINDOWS and all(
        set(window) <= set(range(n)) and len(window) < 256 and math.comb(len(window), side) <= MAX_LISTED
        for window in windows
    )
    require(is_small, "its windows are past the limits")
    held = Counter(itertools.chain.from_iterable(windows))
    for orbit in _orbits(statement):
        is_thin = sum(held[site] for site in orbit) * statement.limit < len(windows) * (ones + 1) * len(orbit)
        require(is_thin, f"the windows hold too much of the orbit of site {min(orbit)}")
    done, total = 0, sum(math.comb(len(window), middle) for window in windows)
    for window in windows:
        words = _words(statement, window)
        for count in range(1, middle):
            for chosen in itertools.combinations(words, count):
                _require_no_solution(statement, [_sum(chosen)])
        for _ in _join(statement, words, side, middle, bits):
            progress(done := done + 1, total)


def _orbits(statement: Statement) -> Iterator[list[int]]:
    seen: set[int] = set()
    for first in (site for site in range(statement.sites) if site not in seen):
        seen.add(first)
        orbit = [first]
        for site in orbit:
            orbit += (fresh := {images[site] for images in statement.symmetries} - seen)
            seen |= fresh
        yield orbit


def _words(statement: Statement, window: list[int]) -> list[int]:
    """For each site of the window, a word that is 1 there and 0 on the rest of it, with its syndrome above.

    The syndromes are in a basis of their own span. Since the columns outside the window are independent, a
    word with no syndrome is the sum of these over its ones in the window.
    """
    n, columns = statement.sites, transpose(statement.checks.words, statement.sites)
    pivots: dict[int, int] = {}

    def reduced(site: int) -> int:
        word = mask(columns[site]) << n | 1 << site
        for bit, other in pivots.items():
            word ^= other if word >> bit & 1 else 0
        return word

    for site in sorted(set(range(n)) - set(window)):
        require((word := reduced(site)) >> n, "the columns outside a window are dependent")
        pivots[word.bit_length() - 1] = word
    words, known = [*map(reduced, window)], len(pivots)
    for site in window:
        if (word := reduced(site)) >> n:
            pivots[word.bit_length() - 1] = word
    rows = list(pivots)[known:]
    return [word % (1 << n) | mask(i for i, row in enumerate(rows) if word >> row & 1) << n for word in words]


def _sum(words: tuple[int, ...]) -> int:
    total = 0
    for word in words:
        total ^= word
    return total


def _sums(words: list[int], most: int, key_of: Callable[[int], int]) -> Sums:
    """The sums of at most so many words, by key. Each has 1 + the place of its last word, and these rise."""
    found: Sums = defaultdict(lambda: ([], bytearray()))
    found[0], by_count = ([0], bytearray(1)), [[0]] + [[] for _ in range(most)]
    for reach, word in enumerate(words, 1):
        for count in reversed(range(most)):
            totals = [word ^ other for other in by_count[count]]
            by_count[count + 1] += totals if count + 1 < most else []
            for total in totals:
                sums, reaches = found[key_of(total)]
                sums.append(total)
                reaches.append(reach)
    return dict(found)


def _join(statement: Statement, words: list[int], side: int, middle: int, bits: int) -> Iterator[None]:
    """Tries each choice of middle words, with all sums before them and after them whose keys cancel
    theirs."""

    def key_of(word: int) -> int:
        return (word >> statement.sites) % (1 << bits)

    left, right, steps = _sums(words, side, key_of), _sums(words[::-1], side, key_of), 0
    for places in itertools.combinations(range(len(words)), middle):
        centre = _sum(tuple(words[place] for place in places))
        shift = key_of(centre)
        for key, (sums, reaches) in left.items():
            others, other_reaches = right.get(key ^ shift, ([], bytearray()))
            few = sums[: bisect_right(reaches, places[0])]
            many = others[: bisect_right(other_reaches, len(words) - 1 - places[-1])]
            few, many = (few, many) if len(few) < len(many) else (many, few)
            steps += _STEPS_PER_JOIN + len(few) * len(many)
            require(steps <= MAX_STEPS, "its windows take more steps than the limit")
            for word in few:
                add = (word ^ centre).__xor__
                if min(map(int.bit_count, map(add, many))) <= statement.limit:
                    _require_no_solution(statement, [*map(add, many)])
        yield


def _require_no_solution(statement: Statement, words: list[int]) -> None:
    for word in words:
        if word.bit_count() <= statement.limit and not word >> statement.sites:
            statement.require_trivial({site: 1 for site in range(statement.sites) if word >> site & 1})
