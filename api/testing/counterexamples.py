"""A theorem's failure in words, with its input as code files."""

import dataclasses
import shlex
from collections.abc import Iterator

from stabcas.cas import Matrix, Polynomial, Sublattice
from stabcas.codes.lattice import AnyCode
from stabcas.files.formats.code_file import to_toml
from stabcas.files.loading import describe
from stabcas.theorems import Outcome, all_theorems


def repeat_command(outcome: Outcome, examples: int | None, seed: int, on: str | None) -> str | None:
    """The command that meets the same failure. A user's own theorem has none."""
    if not any(outcome.theorem is theorem for theorem in all_theorems()):
        return None
    words = ["stabcas", "theorems", outcome.theorem.name, "--seed", str(seed)]
    return shlex.join(
        [*words, *(["--examples", str(examples)] if examples else []), *(["--on", on] if on else [])]
    )


def counterexample_text(case: object) -> str:
    """Each code in the case as a code file, with the other values as comments, so that it can be saved."""
    parts = list(_parts("input", case))
    codes = [(label, value) for label, value in parts if isinstance(value, AnyCode)]
    others = [f"{label} = {_shown(value)}" for label, value in parts if not isinstance(value, AnyCode)]
    blocks = ["".join(f"# {line}\n" for text in others for line in text.splitlines())]
    blocks += [f"# {label}, as a code file\n{to_toml(describe(code))}" for label, code in codes]
    return "\n".join(filter(None, blocks))


def failure_text(outcome: Outcome, command: str | None) -> str:
    repeat = f"repeat it with: {command}\n" if command else ""
    case = counterexample_text(outcome.counterexample)
    return f"{outcome.theorem.name} fails: {outcome.failure}\n{repeat}\n{case}"


def _parts(label: str, value: object) -> Iterator[tuple[str, object]]:
    """The case taken apart as far as is needed to reach its codes."""
    named: dict[object, object] = {}
    if isinstance(value, tuple | list):
        named = dict(zip(getattr(value, "_fields", range(1, len(value) + 1)), value, strict=True))
    elif dataclasses.is_dataclass(value) and not isinstance(value, AnyCode):
        named = {field.name: getattr(value, field.name) for field in dataclasses.fields(value)}
    inner = [part for name, entry in named.items() for part in _parts(f"{label}.{name}", entry)]
    if any(isinstance(entry, AnyCode | Matrix) for _, entry in inner):
        yield from inner
    else:
        yield label, value


def _shown(value: object) -> str:
    if isinstance(value, Matrix):
        return f"{[[str(entry) for entry in row] for row in value.tolist()]} over {value.ring}"
    if isinstance(value, Polynomial):
        return f"{value} in {value.ring}"
    return f"the periods {[*map(list, value.periods)]}" if isinstance(value, Sublattice) else repr(value)
