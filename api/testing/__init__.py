"""The theorems and the claims of code files, as tests for a user's own pytest run."""

import glob
import os
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, TypeAlias

from stabcas.cas import InputError
from stabcas.cas.arguments import check_public
from stabcas.certification.pipeline import certify
from stabcas.codes.lattice import AnyCode
from stabcas.files.loading import load
from stabcas.testing.counterexamples import failure_text, repeat_command
from stabcas.theorems import Theorem, all_theorems, try_theorem

__all__ = ["claim_tests", "theorem_tests"]
_Code: TypeAlias = AnyCode | str | os.PathLike[str]


def theorem_tests(
    *codes: _Code, theorems: Iterable[Theorem[Any]] | None = None, examples: int | None = None, seed: int = 0
) -> Callable[..., None]:
    """A pytest function with one case for each theorem on each code. Give it a name such as test_codes.

    A code may also be a built-in name, a file, a folder of code files or a glob pattern. With no codes, the
    theorems get generated inputs. A case is skipped if the code does not meet the theorem's hypotheses,
    or passes as a trivial case of it.
    """
    import pytest

    chosen = [t for t in all_theorems() if not t.conjecture] if theorems is None else list(theorems)

    def test(code: _Code | None, theorem: Theorem[Any]) -> None:
        loaded = None if code is None else load(code)
        outcome = try_theorem(theorem, examples, seed, on=loaded)
        if outcome.failure:
            command = repeat_command(outcome, examples, seed, loaded.source.path if loaded else None)
            pytest.fail(failure_text(outcome, command), pytrace=False)
        if outcome.holds:
            return
        if outcome.trivial:
            reason = f"only trivial cases passed; in a real test, {theorem.real}"
        else:
            reason = "every input met a limit" if outcome.unfinished else "no input met the hypotheses"
        (pytest.fail if code is None else pytest.skip)(reason)

    pytest.mark.parametrize("theorem", chosen, ids=[theorem.name for theorem in chosen])(test)
    pytest.mark.parametrize("code", _expanded(codes) or [None], ids=_label)(test)
    return test


def claim_tests(*codes: _Code, time_limit: float | None = 60) -> Callable[..., None]:
    """A pytest function with one case for each code, which passes if every claim is proved."""
    import pytest

    def test(code: _Code) -> None:
        if (result := certify(code, time_limit=time_limit)).exit_code:
            pytest.fail(str(result), pytrace=False)

    return pytest.mark.parametrize("code", _expanded(codes), ids=_label)(test)


def _expanded(codes: Iterable[_Code]) -> list[_Code]:
    found: list[_Code] = []
    for code in codes:
        if isinstance(code, AnyCode) or os.path.isfile(code):
            found.append(code)
            continue
        name = os.fspath(code)
        if os.path.isdir(name):
            files = [str(path) for path in Path(name).iterdir() if path.suffix in (".toml", ".json")]
        else:
            files = glob.glob(name, recursive=True) if set(name) & set("*?[") else [name]
        if not files:
            raise InputError(f"{name}: there are no code files here")
        found += sorted(files)
    return found


def _label(code: _Code | None) -> str:
    if code is None:
        return "generated"
    return code.name if isinstance(code, AnyCode) else Path(code).stem


check_public(globals())
