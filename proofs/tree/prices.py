"""Prices on the checks bound the number of letters that a cluster still needs."""

import itertools
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from ..algebra.laurent import Vector
from ..reading import Invalid
from .statement import mask

SIMPLE_UNIT, UNIT, HIGHEST_PRICE = 720_720, 64, 255


def simple_prices(choices: list[list[int]], left: int) -> int | None:
    """The letters that no completion holds, as a mask, or None if there is no completion within `left`.

    `choices` are the open letters of each violated check. A check costs 1/m, where m is the most violated
    checks that one of its letters mends. So no letter pays more than 1, and a completion pays for them all.
    """
    if not all(choices):
        return None
    mends = Counter(itertools.chain.from_iterable(choices))
    prices = [SIMPLE_UNIT // max(map(mends.__getitem__, letters)) for letters in choices]
    slack = SIMPLE_UNIT * left - sum(prices)
    if slack < 0:
        return None
    if slack >= SIMPLE_UNIT:
        return 0
    paid = dict.fromkeys(mends, 0)
    for letters, price in zip(choices, prices, strict=True):
        for letter in letters:
            paid[letter] += price
    return mask(letter for letter, total in paid.items() if SIMPLE_UNIT - total > slack)


class Claim(NamedTuple):
    """A node with `left` letters to go says that its prices close the letters in `after`."""

    name: str
    syndrome: Vector
    left: int
    before: int
    after: int


class Lanes:
    """One large integer holds a number for each claim, so that Python adds them all in one operation."""

    def __init__(self, count: int, largest: int) -> None:
        """A lane has room for `largest`, and one bit above that. With that bit added, it holds negatives."""
        self.count, self.size = count, largest.bit_length() // 8 + 1
        self.top = 8 * self.size - 1
        self.ones = self.spread(bytes([1]) * count)

    def spread(self, column: bytes) -> int:
        lanes = bytearray(self.count * self.size)
        lanes[:: self.size] = column
        return int.from_bytes(lanes, "little")

    def bits(self, masks: Sequence[int], length: int) -> list[int]:
        """For each position, a lane of 0 or 1 for each mask."""
        size = (length + 7) // 8
        table = b"".join(each.to_bytes(size, "little") for each in masks)
        columns = (self.spread(table[i::size]) for i in range(size))
        return [column >> bit & self.ones for column in columns for bit in range(8)]


def require_priced(claims: list[Claim], data: bytes, menders: list[list[int]], letters: int) -> None:
    """Modulo 2. `data` has a byte for each claim: of each check's price, and then of each check's set F."""
    count, lefts = len(claims), [claim.left for claim in claims]
    lanes = Lanes(
        count, HIGHEST_PRICE * sum(len(members) + 1 for members in menders) + UNIT * (max(lefts) + 1)
    )
    ones, full, zero = lanes.ones, (1 << lanes.top) - 1, lanes.ones << lanes.top

    def require_none(faults: int, cause: str, number: int) -> None:
        if faults:
            raise Invalid(
                f"{claims[(faults.bit_length() - 1) // (8 * lanes.size)].name}: {cause.format(number)}"
            )

    columns = (data[start : start + count] for start in range(0, len(data), count))
    prices = [lanes.spread(next(columns)) for _ in menders]
    violated = lanes.bits([mask(claim.syndrome) for claim in claims], len(menders))
    charged, paid = [0] * letters, [0] * letters
    for check, (members, price) in enumerate(zip(menders, prices, strict=True)):
        parity = violated[check]
        for start in range(0, len(members), 8):
            column = lanes.spread(next(columns))
            for bit, letter in enumerate(members[start : start + 8]):
                is_in_set = column >> bit & ones
                parity ^= is_in_set
                charged[letter] += price
                paid[letter] += price & (is_in_set * 255)
        require_none(price & ((parity ^ ones) * 255), "the set of check {} has the right parity", check)

    # The bound is Σ price·(1 − |F|) + Σ min(cost, 0) over open letters, and `excess` is it less what is left.
    allowed = int.from_bytes(
        b"".join((UNIT * left).to_bytes(lanes.size, "little") for left in lefts), "little"
    )
    excess, surcharges, unit = zero + sum(prices) - sum(paid) - allowed, [], zero + UNIT * ones
    is_open = lanes.bits([claim.before ^ ((1 << letters) - 1) for claim in claims], letters)
    for letter in range(letters):
        cost = unit + 2 * paid[letter] - charged[letter]
        surcharges.append(cost & (((cost >> lanes.top) & ones) * full))
        excess -= (surcharges[letter] + zero - cost) & (is_open[letter] * full)
    is_closed, excess = lanes.bits([claim.after & ~claim.before for claim in claims], letters), excess - ones
    for letter, surcharge in enumerate(surcharges):
        justified = is_closed[letter] & ((excess + surcharge) >> lanes.top)
        require_none(is_closed[letter] ^ justified, "its prices do not close letter {}", letter)
