"""The examples in the manual and in the docstrings run, and print what they show."""

import doctest
import importlib
import inspect
import json
import pkgutil
import re
import runpy
import shlex
import shutil
import subprocess
import sys

import pytest

import stabcas
from support import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
MODULES = [
    found.name
    for found in pkgutil.walk_packages(stabcas.__path__, "stabcas.")
    if not found.name.endswith("__main__")
]
REFERENCE = runpy.run_path(str(ROOT / "docs" / "reference.py"))
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
FENCE = re.compile(r"^```(\w+)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
PROGRAMS = {
    "stabcas": [sys.executable, "-m", "stabcas"],
    "python": [sys.executable],
    "pytest": [sys.executable, "-m", "pytest"],
}


def run_session(text):
    for command, expected in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", text, re.MULTILINE):
        program, *words = shlex.split(command, comments=True)
        done = subprocess.run(
            [*PROGRAMS.get(program, [program]), *words], capture_output=True, text=True, check=False
        )
        messages = re.sub(r"^\[\d+ s\].*\n", "", done.stderr, flags=re.MULTILINE)
        printed = messages + done.stdout
        assert doctest.OutputChecker().check_output(expected, printed, FLAGS), f"$ {command}\n{printed}"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_examples_on_a_page_print_what_it_shows(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    names = {}
    for language, text in FENCE.findall(page.read_text()):
        if language == "pycon":
            example = doctest.DocTestParser().get_doctest(text, names, page.name, str(page), 0)
            assert not doctest.DocTestRunner(optionflags=FLAGS).run(example, clear_globs=False).failed
            names = example.globs
        elif language == "console":
            run_session(text)
        elif named := re.match(r"# (\S+\.\w+)\n", text):
            (tmp_path / named[1]).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / named[1]).write_text(text)


def anchors(page):
    """Those that GitHub gives a page's headings."""
    headings = re.findall(r"^#+ (.*)", FENCE.sub("", page.read_text()), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_links_on_a_page_lead_somewhere(page):
    prose = re.sub(r"`[^`]*`", "", FENCE.sub("", page.read_text()))
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)", prose):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), f"{path}#{anchor}"


def test_the_readme_links_every_page():
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in PAGES[0].read_text()] == []


def test_the_examples_in_docstrings_print_what_they_show():
    names = {**vars(stabcas.cas), **vars(stabcas.codes)}
    # All are imported first, since doctest cannot walk a package that gains a module meanwhile.
    modules = [importlib.import_module(name) for name in ["stabcas", *MODULES]]
    results = [doctest.testmod(module, globs=names | vars(module), optionflags=FLAGS) for module in modules]
    assert sum(result.attempted for result in results) > 20
    assert not any(result.failed for result in results)


def test_the_api_page_lists_exactly_the_public_names_and_each_is_documented():
    rows = re.findall(
        r"^\| `(stabcas[\w.]*)` \| (.*?) \|", (ROOT / "docs" / "api.md").read_text(), re.MULTILINE
    )
    modules = {name: importlib.import_module(name) for name in ["stabcas", *MODULES] if ".cli" not in name}
    public = {name: sorted(module.__all__) for name, module in modules.items() if "__all__" in vars(module)}
    assert {name: re.findall(r"`(\w+)`", listed) for name, listed in rows} == public
    assert [
        name for home, names in public.items() for name in names if not getattr(modules[home], name).__doc__
    ] == []


def test_the_api_reference_is_current():
    assert REFERENCE["page"]() == REFERENCE["PAGE"].read_text(encoding="utf-8"), "run docs/reference.py"


@pytest.mark.parametrize("name", REFERENCE["STARTING_POINTS"])
def test_a_starting_point_names_each_argument_and_has_an_example(name):
    public = next(value for _, found, value in REFERENCE["entries"]() if found == name)
    text = inspect.getdoc(public)
    assert [each for each in inspect.signature(public).parameters if f"`{each}`" not in text] == []
    assert ">>> " in text


def test_each_released_name_is_still_public():
    released = json.loads((ROOT / "tests" / "api" / "samples" / "released-names.json").read_text())
    for module, names in released.items():
        assert set(names.split()) <= set(importlib.import_module(module).__all__)
