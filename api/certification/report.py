"""The report that `certify` prints: a title, then one labelled line for each finding."""

from collections.abc import Iterator
from html import escape
from typing import Any

from stabcas.cas import AbelianGroup
from stabcas.cas.rings.integers import is_prime
from stabcas.certification.claims import bounds_for
from stabcas.certification.result import Findings
from stabcas.codes import Anyons, Distance, LatticeCode
from stabcas.files.pauli_text import sparse_pauli
from stabcas.text import abridged, labelled, number, plural, printable, shown

_LISTED_GENERATORS = 4
_METHODS = {
    "search": "an exhaustive search",
    "cycle": "a shortest cycle",
    "brouwer-zimmermann": "a Brouwer–Zimmermann search",
}


def report(findings: Findings) -> str:
    return labelled(title(findings), lines(findings))


def html_report(findings: Findings) -> str:
    """The report as a table. The classes keep a notebook from reading a $ in a name as mathematics."""
    cell = '<{0} style="text-align:left;vertical-align:top">{1}</{0}>'
    rows = "".join(
        f"<tr>{cell.format('th', escape(label))}{cell.format('td', escape(printable(text)))}</tr>"
        for label, text in lines(findings)
    )
    caption = f'<caption style="text-align:left"><b>{escape(printable(title(findings)))}</b></caption>'
    return f'<table class="tex2jax_ignore mathjax_ignore">{caption}{rows}</table>'


def title(findings: Findings) -> str:
    code, values, d = findings.code, findings.values, findings.code.qudit_dimension
    if values.get("k") is None:
        return code.name
    parameters = [number(values["n"]), str(values["k"])]
    if findings.distances:
        parameters.append(str(findings.distances.overall))
    inner = ",".join(parameters)
    brackets = f"[{inner}]" if findings.finite and findings.finite.classical else f"[[{inner}]]"
    return f"{code.name}: {brackets}" + (f"_{d}" if d > 2 else "")


def lines(findings: Findings) -> Iterator[tuple[str, str]]:
    code, values = findings.code, findings.values
    qudit = "qubit" if code.qudit_dimension == 2 else f"Z_{number(code.qudit_dimension)} qudit"
    css = "CSS, " * code.is_css
    if isinstance(code, LatticeCode):
        constraints = f", under {plural(code.constraints.width, 'constraint')}," * bool(
            code.constraints.width
        )
        cell = (
            f"{plural(code.cell_size, qudit)} and {plural(code.stabilizers.width, 'stabilizer')}{constraints}"
        )
        yield "lattice", f"{css}{code.ring.dimension}D, with {cell} in each cell"
        yield from _topological_order(findings)
        if code.torus:
            yield "torus", f"{code.torus}, with {plural(values['n'], qudit)}"
    else:
        sort = "classical, " if code.classical else css
        yield "code", f"{sort}{plural(code.n, qudit)}, {plural(code.stabilizers.width, 'generator')}"
        if "n" in values and (facts := code.structure.results()):
            yield "structure", ", ".join(f"{key} = {shown(value)}" for key, value in facts.items())
    if "degeneracy" in values:
        encoded = f"logical qudits {AbelianGroup(values['logical_dimensions'])}"
        if values["k"] is not None:
            encoded = plural(values["k"], f"logical {qudit}") if values["k"] else "nothing"
        yield "encodes", f"{encoded}; degeneracy {number(values['degeneracy'])}"
    yield from _distance(findings)
    for reason in dict.fromkeys(findings.undecided.values()):
        keys = [key for key, why in findings.undecided.items() if why == reason]
        yield "undecided", f"{', '.join(keys)}: {reason}"
    for i, (key, verdict) in enumerate(values["claims"].items()):
        claim = f"{verdict:<9}  {key} = {shown(code.source.claims[key])}"
        yield "claims" * (i == 0), claim + (f": {_refutation(key, findings)}" if verdict == "refuted" else "")


def _topological_order(findings: Findings) -> Iterator[tuple[str, str]]:
    values, anyons = findings.values, findings.anyons
    if "topological" in values:
        yield "topological", "yes" if values["topological"] else f"no: {_local_logical(values)}"
    if not anyons:
        return
    theory = f": {_theory(anyons, values)}" if "spins" in values else ""
    yield "anyons", f"{anyons.group}{theory}" if anyons.fusion_group else "only the trivial one"
    if "spin_counts" in values and anyons.fusion_group:
        counts = [f"{count} with spin {spin}" for spin, count in values["spin_counts"].items()]
        yield (
            "spins",
            ", ".join(counts[:8]) + (f", and {len(counts) - 8} more spins" if len(counts) > 8 else ""),
        )
    if "spins" in values and 0 < len(anyons.fusion_group) <= _LISTED_GENERATORS:
        rows = "; ".join(" ".join(row) for row in values["braiding"])
        yield "generators", f"spins {', '.join(values['spins'])}; braiding [{rows}]"
    for key, words in (("periods", ""), ("period_multiples", "a divisor of ")):
        if key in values:
            pairs = zip(findings.code.ring.variables, values[key], strict=True)
            yield "periods", ", ".join(f"{words}{number(period)} in {name}" for name, period in pairs)
    for key in ("boundaries", "defects"):
        if key in values:
            yield key, number(values[key])


def _local_logical(values: dict[str, Any]) -> str:
    x, z = (", ".join(values["local_logical"][key]) for key in ("x", "z"))
    return f"x = [{x}], z = [{z}] commutes with every stabilizer and is not one"


def _theory(anyons: Anyons, values: dict[str, Any]) -> str:
    d, form = anyons.ring.modulus, anyons.form
    if "toric_copies" in values:
        return "those of " + plural(values["toric_copies"], "toric code" if d == 2 else f"Z_{d} toric code")
    if not form.is_nondegenerate:
        return f"{form.radical.size} of them braid trivially with all, so this is no stack of toric codes"
    charge = f"central charge {8 * form.gauss_sum().phase} mod 8"
    if not is_prime(d):
        return f"{number(anyons.group.size)} types, {charge}"
    # A nondegenerate form over a field is toric codes and a core of rank 1 or 2 with no boson.
    copies = (anyons.group.rank - 1) // 2
    core = (
        "three fermions"
        if d == 2
        else f"a chiral theory on {AbelianGroup([d] * (anyons.group.rank - 2 * copies))}"
    )
    return core + f" and {plural(copies, 'toric code')}" * bool(copies) + f", {charge}"


def _bounds(distance: Distance) -> str:
    return str(distance.exact or f"between {distance.lower} and {number(distance.upper)}")


def _distance(findings: Findings) -> Iterator[tuple[str, str]]:
    if not (found := findings.distances):
        return
    sides = f" (X: {_bounds(found.x)}, Z: {_bounds(found.z)})" if found.x and found.z else ""
    method = found.overall.method
    basis = (
        ""
        if method == "trivial"
        else f"; the lower bound is by {_METHODS.get(method, f'theorem ({method})')}"
    )
    yield "distance", _bounds(found.overall) + sides + basis
    if found.overall.witness is not None:
        yield "witness", abridged(sparse_pauli(found.overall.witness))


def _refutation(key: str, findings: Findings) -> str:
    values, claim = findings.values, findings.code.source.claims[key]
    if key.startswith("distance"):
        if not findings.distances:
            return "nothing is encoded"
        known = bounds_for(key, findings.distances)
        if known.witness is not None and known.upper < (claim[0] if isinstance(claim, list) else claim or 0):
            return f"{abridged(sparse_pauli(known.witness))} is a logical operator of weight {known.upper}"
        return f"it is {_bounds(known)}"
    if key == "k" and values["k"] is None:
        return f"the logical qudits are {AbelianGroup(values['logical_dimensions'])}"
    if key in ("spins", "braiding") and key in values:
        return f"no choice of generators fits the claims; ours have {shown(values[key])}"
    if key == "topological" and claim:
        return _local_logical(values)
    if key in values:
        return f"it is {shown(values[key])}"
    if not values["topological"]:
        return "the code is not topological"
    return (
        "the anyons are no stack of toric codes" if key == "toric_copies" else "it divides no multiple found"
    )
