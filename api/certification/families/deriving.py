"""The degeneracy of a 2D topological code at every size, as a short list of cases.

A torus whose periods lie in a lattice fixes at least the anyons that the lattice fixes. So each degeneracy,
from the greatest down, gets the largest lattices that have it.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence

from stabcas.cas.deadline import check_time
from stabcas.certification.families.cases import Cases, Fixed, Member, Values
from stabcas.certification.families.classes import NoFiniteProof
from stabcas.certification.families.judging import judge, plan
from stabcas.codes.finite import logical_count
from stabcas.text.by_cases import Branch, Congruence, Formula
from stabcas.text.formula import MAX_LENGTH, Expression, parse_formula

_LONGEST_NUMERAL = 1000
"""A larger degeneracy is written as a power, where it is one."""
_ONE = ""
"""The key of the constant term of a polynomial."""


def derive(cases: Cases) -> dict[str, Formula]:
    """`degeneracy`, and `k` if it is defined at every size. Each is then proved as a claim would be."""
    planned = plan(cases, "degeneracy", 0)
    if not planned.is_proof:
        raise NoFiniteProof(planned.words)
    groups: dict[Member, list[Values]] = defaultdict(list)
    for values in planned.cases:
        groups[cases.member(values)].append(values)
    if not cases.is_whole or any(type(a) is not int for member in groups for a in member.values.values()):
        raise NoFiniteProof("the family has several codes")
    lists = [
        entry
        for member, sizes in groups.items()
        for entry in _by_cases(cases, member, sizes, len(groups) > 1)
    ]
    found = {}
    for name, written in (("k", _k), ("degeneracy", _degeneracy)):
        numbers = [written(dimensions, d) for dimensions, d, _ in lists]
        branches = [Branch(number, entry[2]) for number, entry in zip(numbers, lists, strict=True) if number]
        if len(branches) == len(lists):
            formula = Formula(tuple(branches[:-1]), branches[-1].value)
            if len(str(formula)) > MAX_LENGTH:
                raise NoFiniteProof(f"it would take over {MAX_LENGTH:,} characters")
            claim = f"{{{formula}}}" if branches[1:] else parse_formula(str(formula)).at({})
            outcome = judge(cases, name, claim, plan(cases, name, claim))
            if outcome.verdict != "proved":
                raise NoFiniteProof(outcome.reason)
            found[name] = formula
    return found


def _k(dimensions: Sequence[int], d: int) -> str | None:
    return None if logical_count(dimensions, d) is None else str(len(dimensions))


def _degeneracy(dimensions: Sequence[int], d: int) -> str:
    size = math.prod(dimensions)
    if size <= _LONGEST_NUMERAL or len(dimensions) == 1:
        return str(size)
    return "*".join(f"{a}^{count}" if count > 1 else str(a) for a, count in Counter(dimensions).items())


def _by_cases(
    cases: Cases, member: Member, sizes: Iterable[Values], is_one_of_many: bool
) -> Iterator[tuple[list[int], int, tuple[tuple[Congruence, ...], ...]]]:
    """The logical qudits, d, and where they apply. The last applies wherever no other does."""
    lattices = {member.fixed(cases.periods(values)) for values in sizes}
    levels: dict[tuple[int, bool], list[Fixed]] = defaultdict(list)
    d = member.findings.code.qudit_dimension
    for lattice in sorted(lattices, key=lambda fixed: (fixed.a * fixed.c, fixed)):
        check_time()
        dimensions = member.logical_dimensions(lattice)
        largest = levels[math.prod(dimensions), logical_count(dimensions, d) is None]
        if not any(other.holds(lattice) for other in largest):
            largest.append(lattice)
    own = tuple(Congruence(name, 0, value) for name, value in member.values.items() if is_one_of_many)
    for level in sorted(levels, reverse=True):
        each = ((*own, *_congruences(cases, lattice)) for lattice in levels[level])
        alternatives = (own,) if level == min(levels) else tuple(dict.fromkeys(each))
        yield member.logical_dimensions(levels[level][0]), d, alternatives


def _congruences(cases: Cases, lattice: Fixed) -> list[Congruence]:
    """That each period (x, y) lies in the lattice: c divides y, and ac divides cx − by."""
    assert cases.torus
    a, b, c = lattice
    found: dict[str, Congruence] = {}
    for x, y in ([_terms(entry) for entry in row] for row in cases.torus):
        mixed = {term: c * x.get(term, 0) - b * y.get(term, 0) for term in x | y}
        for new in filter(None, (_congruence(mixed, a * c), _congruence(y, c))):
            if _always_holds(new, cases):
                continue
            label = new.expression if new.is_division else str(new)
            found[label] = new._replace(modulus=math.lcm(new.modulus, found.get(label, new).modulus))
    return list(found.values())


def _always_holds(congruence: Congruence, cases: Cases) -> bool:
    values = cases.parameters.get(congruence.expression)
    _, modulus, residue = congruence
    return isinstance(values, range) and values.step % modulus == 0 and values.start % modulus == residue


def _congruence(terms: dict[str, int], modulus: int) -> Congruence | None:
    """That the modulus divides a polynomial, in lowest terms. None if it always does."""
    common = math.gcd(modulus, *terms.values())
    modulus //= common
    terms = {term: a // common % modulus for term, a in sorted(terms.items()) if a // common % modulus}
    if not (varying := [term for term in terms if term != _ONE]):
        return None
    unit = next((pow(terms[term], -1, modulus) for term in varying if math.gcd(terms[term], modulus) == 1), 1)
    text = ""
    for term in varying:
        a = terms[term] * unit % modulus
        sign, a = (" - ", modulus - a) if text and 2 * a > modulus else (" + " if text else "", a)
        text += sign + (term if a == 1 else f"{a}*{term}")
    return Congruence(text, modulus, -terms.get(_ONE, 0) * unit % modulus)


def _terms(formula: Expression) -> dict[str, int]:
    """A polynomial's coefficients, by monomials such as "L*M"."""
    operation, parts = formula.operation, formula.parts
    if not any(formula.names()):
        return {_ONE: formula.at({})}
    if operation == "name":
        return {formula.name: 1}
    found: dict[str, int] = defaultdict(int)
    if operation in ("+", "-"):
        for part, sign in zip(parts, (1, 1 if operation == "+" else -1), strict=True):
            for term, a in _terms(part).items():
                found[term] += sign * a
    elif operation == "*":
        for left, a in _terms(parts[0]).items():
            for right, b in _terms(parts[1]).items():
                found["*".join(sorted(filter(None, f"{left}*{right}".split("*"))))] += a * b
    elif operation == "^" and not any(parts[1].names()) and parts[1].at({}) in range(1, 9):
        rest = Expression("^", (parts[0], Expression("number", number=parts[1].at({}) - 1)))
        return _terms(Expression("*", (parts[0], rest)) if rest.parts[1].number else parts[0])
    else:
        raise NoFiniteProof("the torus is no polynomial in the parameters")
    return dict(found)
