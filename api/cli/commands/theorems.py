"""Try the papers' theorems on generated inputs, or on one code.

examples:
  stabcas theorems --examples 3
  stabcas theorems bulk smith-form --seed 7
  stabcas theorems --on gross

exit codes: 0 all hold, 1 one is refuted, 2 bad input, 3 one got no input that is a real test
"""

import argparse
from collections.abc import Iterator
from contextlib import contextmanager
from tempfile import TemporaryDirectory
from typing import Any

from hypothesis.configuration import set_hypothesis_home_dir

from stabcas.cli import options as shared
from stabcas.cli.terminal import show, show_json, status_line
from stabcas.files.loading import load
from stabcas.testing.counterexamples import counterexample_text, failure_text, repeat_command
from stabcas.text import labelled, plural, printable
from stabcas.theorems import Outcome, Theorem, all_theorems, try_theorem
from stabcas.theorems.runner import select


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("names", nargs="*", metavar="NAME", help="a theorem or a topic; default: all")
    parser.add_argument(
        "--examples", type=shared.positive, metavar="N", help="inputs to try for each theorem"
    )
    parser.add_argument("--seed", type=int, default=0, metavar="S", help="default 0")
    parser.add_argument("--on", metavar="CODE", help="try the theorems whose hypotheses this code meets")
    parser.add_argument("--list", action="store_true", help="print the statements, and try nothing")


def run(options: argparse.Namespace) -> int:
    chosen = select(options.names) if options.names else list(all_theorems())
    if options.list:
        _list(chosen, options.json)
        return 0
    code = None if options.on is None else load(options.on)
    if code:
        code.require_stabilizer_code("the theorems")
    tried, skipped = list[Outcome](), list[Outcome]()
    with _scratch_storage(), status_line() as status:
        for i, theorem in enumerate(chosen, 1):

            def progress(count: int, label: str = f"{i} of {len(chosen)}: {theorem.name}") -> None:
                status(f"{label}, {plural(count, 'example')}")

            outcome = try_theorem(theorem, options.examples, options.seed, on=code, progress=progress)
            # No code is a real test of every theorem. One that was asked for by name is never passed over.
            named = theorem.name in (name.replace("_", "-") for name in options.names)
            (tried if not code or named or outcome.real or outcome.unfinished else skipped).append(outcome)
    commands = {o.theorem.name: repeat_command(o, options.examples, options.seed, options.on) for o in tried}
    if options.json:
        theorems = [_row(o, commands) for o in tried if not o.theorem.conjecture]
        conjectures = [_row(o, commands) for o in tried if o.theorem.conjecture]
        names, trivial = [o.theorem.name for o in skipped], [o.theorem.name for o in skipped if o.trivial]
        show_json({"theorems": theorems, "conjectures": conjectures, "skipped": names, "trivial": trivial})
    else:
        show(_report(tried, skipped, commands))
    if any(outcome.failure for outcome in tried):
        return 1
    return 0 if all(outcome.holds for outcome in tried) else 3


@contextmanager
def _scratch_storage() -> Iterator[None]:
    """Hypothesis would otherwise leave its caches in the current folder."""
    with TemporaryDirectory() as folder:
        set_hypothesis_home_dir(folder)
        try:
            yield
        finally:
            set_hypothesis_home_dir(None)


def _row(outcome: Outcome, commands: dict[str, str | None]) -> dict[str, object]:
    theorem = outcome.theorem
    row: dict[str, object] = {"name": theorem.name, "examples": outcome.examples, "real": outcome.real}
    if theorem.conjecture:
        row |= {"refuted": outcome.failure is not None, "up_to": theorem.conjecture}
    else:
        row["holds"] = outcome.holds
    if outcome.unfinished:
        row["unfinished"] = outcome.unfinished
    if outcome.failure:
        text = counterexample_text(outcome.counterexample)
        row |= {"failure": outcome.failure, "counterexample": text, "repeat": commands[theorem.name]}
    return row


def _verdict(outcome: Outcome) -> str:
    if outcome.failure:
        return "refuted"
    if outcome.holds:
        return "not refuted" if outcome.theorem.conjecture else "holds"
    return "undecided" if outcome.examples else "no input"


def _notes(outcome: Outcome) -> Iterator[str]:
    yield f"{plural(outcome.examples, 'example')}, {outcome.real} real"
    if outcome.trivial and not outcome.real:
        yield f"in a real test, {outcome.theorem.real}"
    if outcome.unfinished:
        yield f"{outcome.unfinished} more met a limit"
    if outcome.theorem.conjecture:
        yield f"a conjecture, tried on {outcome.theorem.conjecture}"


def _report(tried: list[Outcome], skipped: list[Outcome], commands: dict[str, str | None]) -> str:
    width = max((len(outcome.theorem.name) for outcome in tried), default=0)
    lines = [f"  {_verdict(o):<11}  {o.theorem.name:<{width}}  {'; '.join(_notes(o))}" for o in tried]
    theorems = [outcome for outcome in tried if not outcome.theorem.conjecture]
    lines.append(f"{sum(outcome.holds for outcome in theorems)} of {plural(len(theorems), 'theorem')} hold")
    if trivial := ", ".join(o.theorem.name for o in skipped if o.trivial):
        lines.append(labelled("These passed, but only on trivial cases:", [("trivial", trivial)]))
    if unmet := ", ".join(o.theorem.name for o in skipped if not o.trivial):
        lines.append(labelled("The code does not meet the hypotheses of the others:", [("skipped", unmet)]))
    for outcome in tried:
        if outcome.failure:
            lines += ["", *map(printable, failure_text(outcome, commands[outcome.theorem.name]).splitlines())]
    return "\n".join(lines)


def _list(chosen: list[Theorem[Any]], as_json: bool) -> None:
    rows = [
        {
            "name": t.name,
            "topic": t.topic,
            "statement": t.statement,
            "source": t.source,
            "conjecture": bool(t.conjecture),
            "real_if": t.real,
        }
        for t in chosen
    ]
    if as_json:
        show_json({"statements": rows})
        return
    for t in chosen:
        facts = [("conjecture" if t.conjecture else "theorem", t.statement), ("source", t.source)]
        show(labelled(f"{t.name} ({t.topic})", [*facts, ("real if", t.real or "it meets the hypotheses")]))
