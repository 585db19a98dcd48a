"""Reads a polynomial as people type it or paste it from a paper. Nothing is evaluated.

sum     = ["+" | "-"] product {("+" | "-") product}
product = power {["*"] power}
power   = atom [bar] ["^" exponent]
atom    = integer | variable | bracketed sum | "\\bar" atom
"""

import re
import unicodedata
import warnings
from collections.abc import Collection, Mapping
from functools import cached_property
from typing import NamedTuple, NoReturn

from stabcas.cas.deadline import check_time
from stabcas.cas.errors import InputError, InputWarning, LimitError, brief
from stabcas.cas.rings.polynomial import Polynomial, Ring

MAX_DEGREE = 1_000_000
MAX_TERMS = 100_000
MAX_NESTING = 100
MAX_DIGITS = 1000
MAX_LENGTH = 5_000_000
MAX_WORK = 20_000_000
"""Products of terms that expanding one polynomial may take."""

_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺₀₁₂₃₄₅₆₇₈₉", "0123456789-+0123456789", "⁽⁾")
_CLOSERS = {"(": ")", "{": "}", "[": "]"}
_GREEK = {
    letter: name.capitalize() if letter.isupper() else name
    for letter in "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ"
    for name in [unicodedata.name(letter).split()[-1].lower().replace("lamda", "lambda")]
}
GREEK_NAMES = frozenset(_GREEK.values())
_TOKEN = re.compile(
    rf"(?P<greek>(?:[{''.join(_GREEK)}]|\\(?:var)?(?:{'|'.join(_GREEK.values())}))(?:_\{{[0-9]+\}}|_?[0-9₀-₉]+)?)|"
    r"""(?P<skip>[\s$~\u00ad\u200b\u2060\ufeff]+|\\[,;:! ()\[\]]
        |\\(?:left|right|[bB]ig[lr]?|q?quad|math(?:rm|it|bf)))
    |(?P<number>[0-9]+)
    |(?P<name>[A-Za-z](?:_\{[A-Za-z0-9]+\}|[A-Za-z0-9_₀-₉])*)
    |(?P<superscript>[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+|⁽[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+⁾)
    |(?P<power>\^|\*\*|ˆ)
    |(?P<times>[*·⋅×∗•]|\\cdot|\\times)
    |(?P<plus>\+)
    |(?P<minus>[-−–—‐‑‒])
    |(?P<bar>[\u0304\u0305])
    |(?P<loose_bar>[¯‾ˉ])
    |(?P<overline>\\bar|\\overline)
    |(?P<open>[({\[])
    |(?P<close>[)}\]])""",
    re.VERBOSE,
)


class _Token(NamedTuple):
    kind: str
    text: str
    column: int


def parse(
    text: str, ring: Ring, named: Mapping[str, Polynomial] | None = None, remedy: str = ""
) -> Polynomial:
    """The polynomial that `text` spells, with `named` ones beside the variables. Warns if terms cancel.

    `remedy` ends the message about an unknown variable.
    """
    if len(text) > MAX_LENGTH:
        raise LimitError(f"a polynomial of {len(text):,} characters is past the limit of {MAX_LENGTH:,}")
    parser = _Parser(text, ring, named or {}, remedy)
    result = parser.sum(0)
    if parser.next.kind != "end":
        parser.fail(f"{parser.next.text!r} is out of place")
    return result


def latin_name(name: str) -> str:
    r"""A name with its Greek letters spelled out: π and \pi are pi, and ω₁ is omega1."""
    plain = re.sub(r"^\\(?:var)?|[{}]", "", _plain(name).translate(_SUPERSCRIPTS))
    return "".join(_GREEK.get(letter, letter) for letter in plain)


def letters_of(text: str, named: Collection[str] = ()) -> set[str]:
    """The letters in a polynomial, but for its label and these names. Greek ones are spelled out."""
    plain, found = _plain(text[:MAX_LENGTH]).rpartition("=")[2], set()
    for token in _TOKEN.finditer(plain):
        if token.lastgroup in ("greek", "name") and (name := latin_name(token[0])) not in named:
            found |= {name} if name in GREEK_NAMES else set(re.findall("[A-Za-z]", name))
    return found - set(named)


def _plain(text: str) -> str:
    """Splits a barred letter into letter and bar, and turns mathematical italics into letters."""
    if text.isascii():
        return text
    letters = (unicodedata.normalize("NFKC", c) if _has_plain_form(c) else c for c in text)
    return unicodedata.normalize("NFD", "".join(letters))


def _has_plain_form(character: str) -> bool:
    """Letters and digits in another font, and the wide and small signs of East Asian keyboards."""
    return unicodedata.category(character) in ("Ll", "Lu", "Nd") or "\ufe50" <= character <= "\uff5e"


class _Parser:
    def __init__(self, text: str, ring: Ring, named: Mapping[str, Polynomial], remedy: str) -> None:
        self.text, self.ring, self.remedy, self.work = _plain(text), ring, remedy, 0
        self.variables = dict(zip(ring.variables, ring.gens, strict=True)) | dict(named)
        self.tokens = self.scan()[::-1]

    @property
    def next(self) -> _Token:
        return self.tokens[-1]

    def take(self, *kinds: str) -> _Token | None:
        return self.tokens.pop() if self.next.kind in kinds else None

    def fail(self, cause: str, column: int | None = None, error: type[InputError] = InputError) -> NoReturn:
        place = self.next.column if column is None else column
        raise error(f"in {brief(self.text)} at character {place + 1}: {cause}")

    def scan(self) -> list[_Token]:
        # A formula that is pasted may bring its name and the sentence's punctuation along.
        label = re.match(r"[\s$]*+([A-Za-z]\w*+)\s*+(?:\([\w\s,]*+\)\s*+)?=", self.text)
        column = label.end() if label and label[1] not in self.variables else 0
        tokens, end = [], len(self.text.rstrip(" \t\n$,;."))
        while column < end:
            match = _TOKEN.match(self.text, column)
            if match is None:
                hint = {"/": "; write x^-1 for 1/x", ".": "; coefficients and exponents are integers"}
                character = self.text[column]
                self.fail(f"{character!r} cannot stand in a polynomial{hint.get(character, '')}", column)
            kind, word = str(match.lastgroup), match.group().translate(_SUPERSCRIPTS)
            if kind in ("number", "superscript") and len(word) > MAX_DIGITS:
                self.fail(f"a number is past the limit of {MAX_DIGITS} digits", column, LimitError)
            if kind == "name":
                tokens += [_Token(kind, name, column) for name in self.names(word, column)]
            elif kind == "greek":
                tokens.append(_Token("name", self.greek_name(word, column), column))
            elif kind == "loose_bar":
                tokens.append(_Token(self.bar_side(column), word, column))
            elif kind != "skip":
                tokens.append(_Token(kind, word, column))
            column = match.end()
        return [*tokens, _Token("end", "the end", column)]

    @cached_property
    def bar_sides(self) -> set[str]:
        """The kinds of the loose bars that touch a letter on one side alone."""
        patterns = {"bar": r"[A-Za-z)][¯‾ˉ](?![A-Za-z(])", "overline": r"(?<![A-Za-z)])[¯‾ˉ][A-Za-z(]"}
        return {kind for kind, pattern in patterns.items() if re.search(pattern, self.text)}

    def bar_side(self, column: int) -> str:
        """Text from a PDF has a bar after its letter or before it. Between two, the other bars decide."""
        before = column > 0 and bool(re.match("[A-Za-z)]", self.text[column - 1]))
        after = bool(re.match("[A-Za-z(]", self.text[column + 1 : column + 2]))
        if not (before and after):
            return "overline" if after else "bar"
        if len(self.bar_sides) != 1:
            self.fail("this bar could belong to either neighbour; write ^-1", column)
        return next(iter(self.bar_sides))

    def names(self, word: str, column: int) -> list[str]:
        """The variables that `word` runs together, as in xy. x₁, x_1 and x_{1} can each spell x1 or x_1."""
        if word in self.variables:
            return [word]
        bare = {name.replace("_", ""): name for name in self.variables}
        if len(bare) == len(self.variables):
            return [bare[name] for name in self.split(re.sub("[_{}]", "", word), bare, column)]
        return self.split(re.sub("[{}]", "", word), self.variables, column)

    def greek_name(self, word: str, column: int) -> str:
        """π is the variable pi, and never p times i."""
        names = self.names(latin_name(word), column)
        if len(names) > 1:
            known = ", ".join(self.variables)
            self.fail(f"unknown variable {brief(word)}; the variables are {known}{self.remedy}", column)
        return names[0]

    def split(self, word: str, names: Collection[str], column: int) -> list[str]:
        readings: list[list[tuple[str, ...]]] = [[()]]
        for end in range(1, min(len(word), MAX_NESTING) + 1):
            ways = [
                (*start, name)
                for name in names
                if word.endswith(name, 0, end)
                for start in readings[end - len(name)]
            ]
            readings.append(ways[:2])
        found = readings[-1] if len(word) <= MAX_NESTING else []
        if len(found) > 1:
            self.fail(f"{word!r} could be {'*'.join(found[0])} or {'*'.join(found[1])}; write the *", column)
        if not found:
            known = f"the variables are {', '.join(self.variables)}" if self.variables else "there are none"
            stem = word.rstrip("0123456789")
            hint = f" (a power is written {stem}^{word[len(stem) :]})" if stem in self.variables else ""
            self.fail(f"unknown variable {brief(word)}{hint}; {known}{self.remedy}", column)
        return list(found[0])

    def sum(self, depth: int) -> Polynomial:
        if depth > MAX_NESTING:
            self.fail(f"brackets nest past the limit of {MAX_NESTING}", error=LimitError)
        total: dict[tuple[int, ...], int] = {}
        written: set[tuple[int, ...]] = set()
        sign = self.take("plus", "minus")
        while True:
            term = self.product(depth)
            if len(term.terms) == 1:
                written.update(term.terms)
            for m, c in term.terms.items():
                total[m] = total.get(m, 0) + (-c if sign and sign.kind == "minus" else c)
            self.limit_terms(len(total))
            if not (sign := self.take("plus", "minus")):
                break
        result = Polynomial(self.ring, total)
        if lost := sorted(written - result.terms.keys()):
            self.warn(f"the terms in {self.ring.monomial(lost[0])} cancel")
        return result

    def warn(self, what: str) -> None:
        warnings.warn(f"in {brief(self.text)}, {what} modulo {self.ring.modulus}", InputWarning, stacklevel=2)

    def product(self, depth: int) -> Polynomial:
        result = self.power(depth)
        while self.take("times") or self.implied_product():
            result = self.multiply(result, self.power(depth))
        return result

    def implied_product(self) -> bool:
        if self.next.kind == "number":
            self.fail(f"a sign is missing before {self.next.text}: write ^, * or +")
        return self.next.kind in ("name", "open", "overline")

    def power(self, depth: int) -> Polynomial:
        negated = self.take("minus")
        base = self.atom(depth)
        if self.take("bar"):
            base = base.bar()
        column = self.next.column
        if token := self.take("superscript"):
            base = self.raised(base, int(token.text), column)
        elif self.take("power"):
            base = self.raised(base, self.exponent(), column)
        if self.next.kind in ("power", "superscript"):
            self.fail("a power of a power needs brackets")
        return -base if negated else base

    def atom(self, depth: int) -> Polynomial:
        if token := self.take("number"):
            value = int(token.text)
            if value and value % self.ring.modulus == 0:
                self.warn(f"the coefficient {brief(value)} is 0")
            return self.ring(value)
        if token := self.take("name"):
            return self.variables[token.text]
        if token := self.take("open"):
            inner = self.sum(depth + 1)
            self.close(token)
            return inner
        if self.take("overline") and self.next.kind != "overline":
            return self.atom(depth).bar()
        found = self.next.text if self.next.kind == "end" else repr(self.next.text)
        self.fail(f"expected a number, a variable or a bracket, and found {found}")

    def close(self, opener: _Token) -> None:
        if self.next.text != _CLOSERS[opener.text]:
            self.fail(f"the {opener.text!r} at character {opener.column + 1} is not closed")
        self.tokens.pop()

    def exponent(self) -> int:
        opener, sign = self.take("open"), self.take("plus", "minus")
        number = self.take("number") or self.fail("an exponent must be an integer")
        if opener:
            self.close(opener)
        return -int(number.text) if sign and sign.kind == "minus" else int(number.text)

    def raised(self, base: Polynomial, power: int, column: int) -> Polynomial:
        if max(1, _degree(base)) * abs(power) > MAX_DEGREE:
            self.fail(
                f"the power {brief(power)} is past the degree limit of {MAX_DEGREE:,}", column, LimitError
            )
        if power < 0:
            if len(base.terms) != 1 or not base.is_unit():
                self.fail("only a single invertible term takes a negative power", column)
            base, power = base.inverse(), -power
        if len(base.terms) == 1:
            ((m, c),) = base.terms.items()
            return self.ring.monomial([a * power for a in m], pow(c, power, self.ring.modulus))
        result = self.ring(1)
        for bit in bin(power)[2:]:
            result = self.multiply(result, result)
            if bit == "1":
                result = self.multiply(result, base)
        return result

    def multiply(self, left: Polynomial, right: Polynomial) -> Polynomial:
        check_time()
        pairs = len(left.terms) * len(right.terms)
        # Each term that comes out costs far more than a pair of terms that goes in.
        self.work += pairs + 10 * (len(left.terms) + len(right.terms))
        if self.work > MAX_WORK or (pairs > 10 * MAX_TERMS and _box(left, right) > 10 * MAX_TERMS):
            self.fail("expanding this is past the limit of size", error=LimitError)
        result = left * right
        self.limit_terms(len(result.terms))
        if _degree(result) > MAX_DEGREE:
            self.fail(f"the degree is past the limit of {MAX_DEGREE:,}", error=LimitError)
        return result

    def limit_terms(self, count: int) -> None:
        if count > MAX_TERMS:
            self.fail(f"the number of terms is past the limit of {MAX_TERMS:,}", error=LimitError)


def _degree(polynomial: Polynomial) -> int:
    return max((abs(a) for m in polynomial.terms for a in m), default=0)


def _box(left: Polynomial, right: Polynomial) -> int:
    """The number of monomials in a box that holds the product."""
    volume = 1
    for a, b in zip(zip(*left.terms, strict=True), zip(*right.terms, strict=True), strict=True):
        volume *= max(a) - min(a) + max(b) - min(b) + 1
    return volume
