"""Follows the steps of one job. It holds the nodes that are still owed, and accepts when none is left."""

import struct
from collections.abc import Iterable
from typing import Any

from ..reading import Invalid, require
from .letters import Letters
from .prices import Claim, require_priced
from .supports import Supports

PART, END, BRANCH, PRICED_END, PRICED_BRANCH = range(5)
MAX_OWED, MAX_PRICED = 500_000, 1024


def walk(
    rules: Letters | Supports, nodes: list[Any], blocks: Iterable[bytes], name: str
) -> list[tuple[int, Any]]:
    """Accounts for these nodes. Returns those that are left to a later job, each with that job's number."""
    owed, parts, step = nodes[::-1], [], 0
    for block in blocks:
        words, prices, masks = _opened(rules, block, f"{name}, after step {step}")
        claims, at = list[Claim](), 0
        while at < len(words):
            step += 1
            node: Any = None
            try:
                back, kind = words[at], words[at + 1]
                node, at = owed.pop(-1 - back), at + 2
                if kind in (PRICED_END, PRICED_BRANCH) and isinstance(rules, Letters):
                    after = rules.everything & (masks.pop() if kind == PRICED_BRANCH else rules.everything)
                    left = max(0, rules.statement.limit - len(node.chosen))
                    claims.append(Claim(f"{name}, node {step}", node.syndrome, left, node.closed, after))
                    node = node._replace(closed=node.closed | after)
                    require(node.syndrome, "it has prices and no violated check")
                elif kind == BRANCH:
                    node = rules.tightened(node)
                elif kind == END:
                    require(rules.ends(node), "no rule ends it")
                else:
                    require(kind == PART and words[at] < rules.statement.jobs, "its step is unknown")
                    parts.append((words[at], node))
                    at += 1
                if kind in (BRANCH, PRICED_BRANCH):
                    check, count = words[at], words[at + 1]
                    letters, at = [words[at + 2 + i] for i in range(count)], at + 2 + count
                    require(len(node.chosen) <= rules.statement.limit, "it is deeper than the limit")
                    owed += rules.branch(node, check, letters)[::-1]
                    require(
                        len(owed) + len(parts) + len(claims) <= MAX_OWED, f"over {MAX_OWED:,} nodes are owed"
                    )
            except (Invalid, IndexError) as error:
                cause = (
                    error if isinstance(error, Invalid) else "its step is cut short, or is of no owed node"
                )
                letters = sorted(node.chosen) if node else []
                raise Invalid(f"{name}, node {step} with the letters {letters}: {cause}") from None
        if claims and isinstance(rules, Letters):
            require(len(prices) == len(claims) * _bytes_of_prices(rules), f"{claims[-1].name} has no prices")
            require_priced(claims, prices, rules.menders, rules.count)
    if owed:
        raise Invalid(f"{name}: the node with the letters {sorted(owed[-1].chosen)} is left out")
    return parts


def _bytes_of_prices(rules: Letters | Supports) -> int:
    return sum(1 + (len(members) + 7) // 8 for members in rules.menders)


def _opened(rules: Letters | Supports, block: bytes, name: str) -> tuple[tuple[int, ...], bytes, list[int]]:
    """The steps as 16-bit words, the prices, and the masks of closed letters from the last to the first."""
    count, priced = (int.from_bytes(block[start : start + 4], "little") for start in (0, 4))
    start = 8 + 2 * count
    end, size = start + (priced and priced * _bytes_of_prices(rules)), (rules.count + 7) // 8
    require(
        end <= len(block) and priced <= MAX_PRICED, f"{name}: a block is cut short, or has too many prices"
    )
    require(
        not priced or rules.statement.ring.modulus == 2, f"{name}: sets of letters have prices only modulo 2"
    )
    masks = [int.from_bytes(block[i : i + size], "little") for i in range(end, len(block), size)[:priced]]
    return struct.unpack_from(f"<{count}H", block, 8), block[start:end], masks[::-1]
