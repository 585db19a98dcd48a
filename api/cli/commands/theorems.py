"""Try the papers' theorems on generated inputs, or on one code.

examples:
  stabcas theorems --examples 3
  stabcas theorems bulk smith-form --seed 7
  stabcas theorems --on gross

exit codes: 0 all hold, 1 one is refuted, 2 bad input, 3 one got no input
"""

import argparse
from typing import Any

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
    code, outcomes = None if options.on is None else load(options.on), []
    with status_line() as status:
        for i, theorem in enumerate(chosen, 1):

            def progress(count: int, label: str = f"{i} of {len(chosen)}: {theorem.name}") -> None:
                status(f"{label}, {plural(count, 'example')}")

            outcomes.append(try_theorem(theorem, options.examples, options.seed, on=code, progress=progress))
    # A theorem that was asked for by name is never passed over.
    skipped = [
        outcome.theorem.name
        for outcome in outcomes
        if code and not (outcome.examples or outcome.unfinished or outcome.theorem.name in options.names)
    ]
    tried = [outcome for outcome in outcomes if outcome.theorem.name not in skipped]
    commands = {o.theorem.name: repeat_command(o, options.examples, options.seed, options.on) for o in tried}
    if options.json:
        theorems = [_row(o, commands) for o in tried if not o.theorem.conjecture]
        conjectures = [_row(o, commands) for o in tried if o.theorem.conjecture]
        show_json({"theorems": theorems, "conjectures": conjectures, "skipped": skipped})
    else:
        show(_report(tried, skipped, commands))
    if any(outcome.failure for outcome in tried):
        return 1
    return 0 if all(outcome.holds for outcome in tried) else 3


def _row(outcome: Outcome, commands: dict[str, str | None]) -> dict[str, object]:
    theorem = outcome.theorem
    row: dict[str, object] = {"name": theorem.name, "examples": outcome.examples}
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


def _report(tried: list[Outcome], skipped: list[str], commands: dict[str, str | None]) -> str:
    lines, width = [], max((len(outcome.theorem.name) for outcome in tried), default=0)
    for outcome in tried:
        reach = outcome.theorem.conjecture
        verdict = (
            "refuted"
            if outcome.failure
            else "no input"
            if not outcome.holds
            else "not refuted"
            if reach
            else "holds"
        )
        notes = [plural(outcome.examples, "example")]
        notes += [f"{outcome.unfinished} more met a limit"] * bool(outcome.unfinished)
        notes += [f"a conjecture, tried on {reach}"] * bool(reach)
        lines.append(f"  {verdict:<11}  {outcome.theorem.name:<{width}}  {'; '.join(notes)}")
    theorems = [outcome for outcome in tried if not outcome.theorem.conjecture]
    lines.append(f"{sum(outcome.holds for outcome in theorems)} of {plural(len(theorems), 'theorem')} hold")
    if skipped:
        lines.append(
            labelled(
                "The code does not meet the hypotheses of the others:", [("skipped", ", ".join(skipped))]
            )
        )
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
        }
        for t in chosen
    ]
    if as_json:
        show_json({"statements": rows})
        return
    for t in chosen:
        show(
            labelled(
                f"{t.name} ({t.topic})",
                [("conjecture" if t.conjecture else "theorem", t.statement), ("source", t.source)],
            )
        )
