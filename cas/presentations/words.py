"""Words in a free group, and a reader for them. Nothing is evaluated.

relation = product {"=" product}
product  = power {["*"] power}
power    = atom ["^" integer]
atom     = generator | "1" | "(" product ")" | "[" product "," product "]"
"""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from typing import NamedTuple, NoReturn

from stabcas.cas.errors import InputError, LimitError, brief

Word = tuple[int, ...]
"""Letter 2i is generator i, and letter 2i + 1 is its inverse."""

MAX_LETTERS = 1_000_000
"""Letters that expanding one word may write."""
MAX_NESTING = 100

_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
_CLOSERS = {"(": ")", "{": "}", "[": "]"}
_TOKEN = re.compile(
    r"""(?P<skip>[\s$\u200b\ufeff]+)
    |(?P<number>[0-9]+)
    |(?P<superscript>[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+)
    |(?P<power>\^|\*\*)
    |(?P<times>[*·⋅×]|\\cdot)
    |(?P<sign>[-−–+])
    |(?P<comma>,)
    |(?P<equals>=)
    |(?P<open>[({\[])
    |(?P<close>[)}\]])
    |(?P<name>\\?[^\W\d_⁰¹²³⁴⁵⁶⁷⁸⁹][^\W⁰¹²³⁴⁵⁶⁷⁸⁹]*)""",
    re.VERBOSE,
)


def inverse(word: Word) -> Word:
    return tuple(letter ^ 1 for letter in reversed(word))


def reduced(letters: Iterable[int]) -> Word:
    """The word without any letter next to its inverse."""
    word: list[int] = []
    for letter in letters:
        if word and word[-1] == letter ^ 1:
            word.pop()
        else:
            word.append(letter)
    return tuple(word)


def spell(word: Word, generators: Sequence[str]) -> str:
    """Text that `parse_word` reads back."""
    root = word[: period(word)]
    if len(root) > 1 and len(root) < len(word):
        return f"({spell(root, generators)})^{len(word) // len(root)}"
    runs: list[list[int]] = []
    for letter in word:
        if runs and runs[-1][0] == letter:
            runs[-1][1] += 1
        else:
            runs.append([letter, 1])
    powers = ((generators[letter >> 1], -count if letter & 1 else count) for letter, count in runs)
    return "*".join(name if power == 1 else f"{name}^{power}" for name, power in powers) or "1"


def period(word: Word) -> int:
    """The length of the shortest word of which this one is a power."""
    text = "".join(map(chr, word))
    return (text + text).find(text, 1) if word else 0


def parse_word(text: str, generators: Sequence[str], aliases: dict[str, str] | None = None) -> Word:
    """The reduced word that `text` spells. `u = v` stands for u·v⁻¹, and `[u, v]` for u⁻¹·v⁻¹·u·v.

    >>> spell(parse_word("(ab)^-2 * a", ["a", "b"]), ["a", "b"])
    'b^-1*a^-1*b^-1'
    """
    if len(text) > 10 * MAX_LETTERS:
        raise LimitError(f"a word of {len(text):,} characters is past the limit of {10 * MAX_LETTERS:,}")
    parser = _Parser(text, generators, aliases or {})
    word = parser.product(0)
    if parser.take("equals"):
        word = reduced(word + inverse(parser.product(0)))
    if parser.next.kind != "end":
        hint = "; give each relation on its own" if parser.next.kind in ("comma", "equals") else ""
        parser.fail(f"{parser.next.text!r} is out of place{hint}")
    return word


def split_relations(text: str) -> list[str]:
    """The relations in a line, which commas or semicolons part. u = v = w is two of them.

    >>> split_relations("[a, b], a^2 = b^3 = 1")
    ['[a, b]', 'a^2 = 1', 'b^3 = 1']
    """
    cuts, depth = [-1], 0
    for i, character in enumerate(text):
        depth += (character in "([{") - (character in ")]}")
        if character in ",;" and not depth:
            cuts.append(i)
    relations = []
    for start, end in zip(cuts, [*cuts[1:], len(text)], strict=True):
        *sides, last = (side.strip() for side in text[start + 1 : end].split("="))
        relations += [f"{side} = {last}" for side in sides] or [last]
    return [relation for relation in relations if relation] or [text]


class _Token(NamedTuple):
    kind: str
    text: str
    column: int


class _Parser:
    def __init__(self, text: str, generators: Sequence[str], aliases: dict[str, str]) -> None:
        self.text, self.generators, self.written = text, generators, 0
        self.letters = {name: 2 * i for i, name in enumerate(generators)}
        self.letters |= {alias: self.letters[name] for alias, name in aliases.items()}
        self.tokens = self.scan()[::-1]

    @property
    def next(self) -> _Token:
        return self.tokens[-1]

    def take(self, kind: str) -> _Token | None:
        return self.tokens.pop() if self.next.kind == kind else None

    def fail(self, cause: str, column: int | None = None, error: type[InputError] = InputError) -> NoReturn:
        place = self.next.column if column is None else column
        raise error(f"in {brief(self.text)} at character {place + 1}: {cause}")

    def scan(self) -> list[_Token]:
        tokens, column = [], 0
        while column < len(self.text):
            match = _TOKEN.match(self.text, column)
            if match is None:
                self.fail(f"{self.text[column]!r} cannot stand in a word", column)
            kind, found = str(match.lastgroup), match.group()
            if kind == "name":
                tokens += [_Token(kind, name, column) for name in self.names(found, column)]
            elif kind != "skip":
                tokens.append(_Token(kind, found.translate(_SUPERSCRIPTS), column))
            column = match.end()
        return [*tokens, _Token("end", "the end", column)]

    def names(self, run: str, column: int) -> list[str]:
        """One generator, or several of one letter each that are run together."""
        for names in ([run], [plain := unicodedata.normalize("NFKC", run)], list(plain)):
            if all(name in self.letters for name in names):
                return names
        stem = run.rstrip("0123456789")
        hint = f" (a power is written {stem}^{run[len(stem) :][:9]})" if stem in self.letters else ""
        self.fail(
            f"unknown generator {brief(run)}{hint}; the generators are {', '.join(self.generators)}", column
        )

    def product(self, depth: int) -> Word:
        if depth > MAX_NESTING:
            self.fail(f"brackets nest past the limit of {MAX_NESTING}", error=LimitError)
        letters = list(self.power(depth))
        while self.take("times") or self.next.kind in ("name", "open"):
            letters += self.power(depth)
        if self.next.kind == "number":
            self.fail(f"a ^ is missing before {self.next.text[:9]}")
        return reduced(letters)

    def power(self, depth: int) -> Word:
        base, column, exponent = self.atom(depth), self.next.column, 1
        if token := self.take("superscript"):
            exponent = self.integer(token)
        elif self.take("power"):
            opener, sign = self.take("open"), self.take("sign")
            exponent = self.integer(self.take("number") or self.fail("an exponent must be an integer"))
            exponent *= -1 if sign and sign.text != "+" else 1
            if opener:
                self.close(opener)
        if self.next.kind in ("power", "superscript"):
            self.fail("a power of a power needs brackets")
        self.written += len(base) * abs(exponent)
        if self.written > MAX_LETTERS:
            self.fail(f"expanding this is past the limit of {MAX_LETTERS:,} letters", column, LimitError)
        return (base if exponent > 0 else inverse(base)) * abs(exponent)

    def integer(self, token: _Token) -> int:
        if len(token.text) > 12:
            self.fail(f"the exponent is past the limit of {MAX_LETTERS:,}", token.column, LimitError)
        return int(token.text)

    def atom(self, depth: int) -> Word:
        if token := self.take("name"):
            return (self.letters[token.text],)
        if self.next.text == "1":
            self.tokens.pop()
            return ()
        if token := self.take("open"):
            word = self.product(depth + 1)
            if token.text == "[" and self.take("comma"):
                other = self.product(depth + 1)
                word = reduced(inverse(word) + inverse(other) + word + other)
            self.close(token)
            return word
        found = self.next.text if self.next.kind == "end" else brief(self.next.text)
        self.fail(f"expected a generator or a bracket, and found {found}")

    def close(self, opener: _Token) -> None:
        if self.next.text != _CLOSERS[opener.text]:
            self.fail(f"the {opener.text!r} at character {opener.column + 1} is not closed")
        self.tokens.pop()
