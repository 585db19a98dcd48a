"""The flags of a regular map, by a coset enumeration of the checker's own."""

import re
from collections.abc import Callable

from ...reading import Part, Unchecked, require
from .flags import Flags

MAX_LETTERS = 1_000_000
MAX_DEGREE = 10_000
_TURNS = [(20_000, False), (20_000, True), (300_000, False), (300_000, True), (2_000_000, False)]
_PRODUCT = r"[lrtab](\^-?[0-9]{1,7})?(\*[lrtab](\^-?[0-9]{1,7})?)*"


def _letters(part: Part) -> str:
    """A product of powers, or one power of that, letter by letter. A capital is an inverse."""
    match = re.fullmatch(rf"1|{_PRODUCT}|\({_PRODUCT}\)\^[0-9]{{1,7}}", part.text())
    if not match:
        part.fail("this must be a word such as a*b^-2 or (l*r*t)^5")
    inner, _, times = match[0].partition(")^")
    powers = [(name, int(power or 1)) for name, power in re.findall(r"([a-z])\^?(-?[0-9]+)?", inner)]
    if sum(abs(power) for _, power in powers) * int(times or 1) > MAX_LETTERS:
        part.fail(f"this is past the limit of {MAX_LETTERS:,} letters")
    return "".join(name * power + name.upper() * -power for name, power in powers) * int(times or 1)


def read_regular(keys: Part, spend: Callable[[int], None]) -> Flags:
    m, n = (keys[key].integer(1, MAX_DEGREE) for key in ("face_degree", "vertex_degree"))
    words = []
    for part in keys.get("relators", []).items():
        words.append(_letters(part))
        spend(10 * len(words[-1]))
    used = set("".join(words).lower())
    if used <= set("lrt"):
        words = ["ltlt", "lr" * m, "rt" * n, *map(str.lower, words)]
        table = elements("lrt", "lrt", words, spend)
        flags = Flags(table["l"], table["r"], table["t"])
    else:
        require(used <= set("ab"), "the relators mix l, r and t with a and b")
        table = elements("aAbB", "AaBb", ["abab", "a" * m, "b" * n, *words], spend)
        lam = [2 * table["b"][g] + side for g in table["a"] for side in (1, 0)]
        rho = [h for g, back in zip(table["b"], table["B"], strict=True) for h in (2 * g + 1, 2 * back)]
        flags = Flags(lam, rho, [h ^ 1 for h in range(len(lam))])
    require((len(flags.borders[0]), len(flags.rounds[0])) == (m, n), "the relators collapse the degrees")
    return flags


def elements(
    letters: str, inverses: str, words: list[str], spend: Callable[[int], None]
) -> dict[str, list[int]]:
    """Right multiplication by each letter, on the elements in breadth-first order."""
    for rows, lay_out in _TURNS:
        cosets = _Cosets(dict(zip(letters, inverses, strict=True)), words, spend)
        if cosets.complete(rows, lay_out):
            number, queue = {0: 0}, [0]
            for coset in queue:
                for letter in letters:
                    if (product := cosets.table[letter][coset]) not in number:
                        number[product] = len(queue)
                        queue.append(product)
            return {letter: [number[cosets.table[letter][c]] for c in queue] for letter in letters}
    raise Unchecked(f"the relators' group is not enumerated within the checker's limit of {rows:,} cosets")


class _Cosets:
    """Todd–Coxeter. Every entry is a definition or a consequence of the relators."""

    def __init__(self, inverse: dict[str, str], words: list[str], spend: Callable[[int], None]) -> None:
        self.inverse, self.words, self.spend = inverse, words, spend
        self.table: dict[str, dict[int, int]] = {letter: {} for letter in inverse}
        self.parent, self.fresh = [0], list[tuple[int, str]]()
        self.rotations: dict[str, list[tuple[str, int, int]]] = {letter: [] for letter in inverse}
        for word in dict.fromkeys([*words, *("".join(map(inverse.__getitem__, w[::-1])) for w in words)]):
            twice = word + word
            for i in range(twice.find(word, 1)):
                self.rotations[word[i]].append((twice, i, i + len(word)))

    def complete(self, rows: int, lay_out: bool) -> bool:
        for coset, _ in enumerate(self.parent):
            if len(self.parent) > rows:
                return False
            for word in self.words if lay_out else ():
                while self.parent[coset] == coset and (gap := self.scan(coset, word, 0, len(word))):
                    self.define(*gap)
            for letter, column in self.table.items():
                self.deduce()
                if self.parent[coset] == coset and coset not in column:
                    self.define(coset, letter)
            self.deduce()
        return True

    def define(self, coset: int, letter: str) -> None:
        self.parent.append(len(self.parent))
        self.join(coset, letter, self.parent[-1])

    def join(self, coset: int, letter: str, product: int) -> None:
        self.table[letter][coset], self.table[self.inverse[letter]][product] = product, coset
        self.fresh.append((coset, letter))

    def deduce(self) -> None:
        while self.fresh:
            coset, letter = self.fresh.pop()
            for rotation in self.rotations[letter]:
                if self.parent[coset] == coset:
                    self.scan(coset, *rotation)

    def scan(self, coset: int, word: str, first: int, last: int) -> tuple[int, str] | None:
        """Follows a relator from both ends. Gives the first missing entry, if it cannot be deduced."""
        table, inverse, head, tail, length = self.table, self.inverse, coset, coset, last - first
        while first < last and head in table[word[first]]:
            head, first = table[word[first]][head], first + 1
        while first < last and tail in table[inverse[word[last - 1]]]:
            tail, last = table[inverse[word[last - 1]]][tail], last - 1
        self.spend(2 + (length - last + first) // 2)
        if last - first > 1:
            return head, word[first]
        if last > first:
            self.join(head, word[first], tail)
        elif head != tail:
            self.identify(head, tail)
        return None

    def find(self, coset: int) -> int:
        while self.parent[coset] != coset:
            self.parent[coset] = self.parent[self.parent[coset]]
            coset = self.parent[coset]
        return coset

    def identify(self, one: int, other: int) -> None:
        dying = []

        def merge(*cosets: int) -> None:
            low, high = sorted(map(self.find, cosets))
            if low != high:
                self.parent[high] = low
                dying.append(high)

        merge(one, other)
        for dead in dying:
            for letter, column in self.table.items():
                if dead in column:
                    back, target = self.table[self.inverse[letter]], column[dead]
                    back.pop(target, None)
                    coset, product = self.find(dead), self.find(target)
                    if coset in column:
                        merge(product, column[coset])
                    elif product in back:
                        merge(coset, back[product])
                    else:
                        self.join(coset, letter, product)
