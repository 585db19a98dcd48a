"""Build a product code algebraically and from coupled layers, and show how the two differ.

The layers give the product's stabilizers and the extra terms, which come from relations among the left
factor's checks. Lattice factors are switched before they are put on the torus, so that only local
relations count; --on-torus switches afterwards.

example:
  stabcas routes toric-4d --torus 2x2x2x2 --on-torus
"""

import argparse
from typing import Any

from stabcas.cas import AbelianGroup, Submodule, time_limit
from stabcas.cli import options as shared
from stabcas.cli.terminal import show, show_json
from stabcas.codes import weights
from stabcas.codes.lattice import AnyCode
from stabcas.codes.paulis import sparse_pauli
from stabcas.constructions.products import CoupledLayers
from stabcas.files.document import Document
from stabcas.results.key import Findings, Key
from stabcas.results.order import TOPOLOGICAL
from stabcas.results.size import LOGICAL_DIMENSIONS, K, N
from stabcas.text import labelled, plural
from stabcas.text.pauli_text import describe_operators

_LISTED = 6
_COMPARED: list[Key[Any]] = [TOPOLOGICAL, N, LOGICAL_DIMENSIONS, K]


def configure(parser: argparse.ArgumentParser) -> None:
    shared.add_code(parser)
    shared.add_torus(parser)
    parser.add_argument(
        "--on-torus", action="store_true", help="put the layers on the torus before the switch"
    )
    shared.add_time_limit(parser)


def run(options: argparse.Namespace) -> int:
    with (
        time_limit(options.time_limit),
        Document((code := shared.load_code(options)).source.path or code.name).at(),
    ):
        found = _compare(
            CoupledLayers(code.with_torus(options.torus or code.torus), on_torus=options.on_torus)
        )
    if options.json:
        show_json(found)
    else:
        show(_report(code.name, found))
    return 0 if found["contains_product"] else 1


def _compare(layers: CoupledLayers) -> dict[str, Any]:
    code, extra = layers.product, layers.extra
    terms = (
        describe_operators(extra)
        if code.ring.dimension
        else [sparse_pauli(extra[:, j]) for j in range(extra.width)]
    )
    return {
        "product": _summary(code),
        "layers": _summary(layers.switched),
        "contains_product": Submodule(layers.switched.stabilizers).contains(code.stabilizers),
        "extra_terms": terms,
        "extra_weights": weights(extra).tolist(),
    }


def _summary(code: AnyCode) -> dict[str, object]:
    findings = Findings(code)
    return {key.name: findings[key] for key in _COMPARED if not key.needs(code)}


def _report(name: str, found: dict[str, Any]) -> str:
    lines = []
    for route in ("product", "layers"):
        facts, words = found[route], []
        if "topological" in facts:
            words.append("topological" if facts["topological"] else "not topological")
        if "n" in facts:
            logicals = f"logical qudits {AbelianGroup(facts['logical_dimensions'])}"
            words += [f"n = {facts['n']}", logicals if facts["k"] is None else f"k = {facts['k']}"]
        lines.append((route, ", ".join(words)))
    terms = found["extra_terms"]
    for i, (term, weight) in enumerate(zip(terms[:_LISTED], found["extra_weights"], strict=False)):
        text = (
            term if isinstance(term, str) else "; ".join(f"{key} = [{', '.join(term[key])}]" for key in "xz")
        )
        lines.append(("extra terms" * (i == 0), f"weight {weight}: {text[:240]}" + "…" * (len(text) > 240)))
    if len(terms) > _LISTED:
        lines.append(("", f"and {len(terms) - _LISTED} more, which --json lists"))
    verdict = (
        f"the layers add {plural(len(terms), 'term')} to the product"
        if terms
        else "the two routes give one code"
    )
    return labelled(
        f"{name}: {verdict if found['contains_product'] else 'the layers miss a check of the product'}", lines
    )
