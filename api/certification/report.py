"""The report that `certify` prints: a title, then one labelled line for each finding."""

from html import escape

from stabcas.results.distances import DISTANCE, distances
from stabcas.results.key import Findings, Lines
from stabcas.results.order import closing_lines
from stabcas.results.size import K, N
from stabcas.results.subsystem import GAUGE_DIMENSIONS, gauge_count
from stabcas.results.table import KEYS
from stabcas.text import number, printable, shown


def as_html(title: str, lines: Lines) -> str:
    """The report as a table. The classes keep a notebook from reading a $ in a name as mathematics."""
    cell = '<{0} style="text-align:left;vertical-align:top">{1}</{0}>'
    rows = "".join(
        f"<tr>{cell.format('th', escape(label))}{cell.format('td', escape(printable(text)))}</tr>"
        for label, text in lines
    )
    caption = f'<caption style="text-align:left"><b>{escape(printable(title))}</b></caption>'
    return f'<table class="tex2jax_ignore mathjax_ignore">{caption}{rows}</table>'


def title(findings: Findings) -> str:
    code, d = findings.code, findings.code.qudit_dimension
    found = distances(findings) if DISTANCE in findings else None
    if code.is_error_model and found:
        return f"{code.name}: distance {found.overall}"
    if findings.known(K) is None:
        return code.name
    inner = f"{number(findings[N])},{findings[K]}"
    if code.is_subsystem:
        if GAUGE_DIMENSIONS not in findings or (count := gauge_count(findings)) is None:
            return code.name
        inner += f",{count}"
    if found:
        inner += f",{found.overall}"
    brackets = f"[{inner}]" if code.classical else f"[[{inner}]]"
    return f"{code.name}: {brackets}" + (f"_{d}" if d > 2 else "")


def lines(findings: Findings) -> Lines:
    if reading := findings.code.source.reading:
        yield "read", reading
    yield from results(findings)
    for reason in dict.fromkeys(findings.undecided.values()):
        names = [name for name, why in findings.undecided.items() if why == reason]
        yield "undecided", f"{', '.join(names)}: {reason}"
    for i, (name, (verdict, reason)) in enumerate(findings.judgements.items()):
        claim = f"{verdict:<9}  {name} = {shown(findings.claims[name])}"
        yield "" if i else "claims", f"{claim}: {reason}" if reason else claim
    yield from closing_lines(findings)
    if dropped := findings.code.source.dropped:
        yield "not judged", f"{', '.join(dropped)}: these claims do not apply to the code in this form"


def results(findings: Findings) -> Lines:
    for key in KEYS.values():
        if key in findings or not (key.optional or key.needs(findings.code)):
            yield from key.show(findings)
