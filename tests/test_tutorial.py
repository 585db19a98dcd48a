"""The tutorial's cells run in order, and print the outputs that the notebook stores."""

import json
import re

from support import ROOT

NOTEBOOK = ROOT / "examples" / "tutorial.ipynb"
CELLS = json.loads(NOTEBOOK.read_text(encoding="utf-8"))["cells"]


def sources(cell_type):
    return [("".join(cell["source"]), cell) for cell in CELLS if cell["cell_type"] == cell_type]


def test_each_cell_prints_what_the_notebook_shows(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    names = {}
    for source, cell in sources("code"):
        exec(compile(source, f"{NOTEBOOK.name}, {cell['id']}", "exec"), names)
        stored = "".join(line for output in cell["outputs"] for line in output["text"])
        assert capsys.readouterr().out == stored, source
    assert "<svg" in (tmp_path / "gross.svg").read_text(encoding="utf-8")


def test_the_links_lead_somewhere():
    links = [link for source, _ in sources("markdown") for link in re.findall(r"\]\(([^)#]+)", source)]
    assert links
    assert [link for link in links if not (NOTEBOOK.parent / link).exists()] == []
