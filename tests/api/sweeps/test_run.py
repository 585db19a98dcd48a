import json
import os
import signal
import subprocess
import sys
import tomllib

import psutil
import pytest

import stabcas
from stabcas.cas import InputError, InputWarning
from stabcas.cli import main
from stabcas.files.formats.code_file import to_toml
from stabcas.sweeps import Ranking, Row
from stabcas.sweeps.execution import workers
from stabcas.sweeps.results import ResultsFile
from support import ROOT
from support.sweeps import RINGS, SMALL, eventually, examined, has_ended, rows_in, worker_that

CHAIN = {"kind": "css", "hz": [[1, 1, 0], [0, 1, 1]]}
MIXED = {
    "kind": "product",
    "product": "{p}",
    "left": CHAIN,
    "right": CHAIN,
    "parameters": {"p": ["hypergraph", "tensor"]},
}


@pytest.fixture(scope="module")
def plain(tmp_path_factory):
    path = tmp_path_factory.mktemp("plain") / "rows.jsonl"
    stabcas.sweep(SMALL, output=path, workers=2)
    return path


def test_the_example_finds_the_gross_code_and_its_smaller_sibling():
    front = stabcas.sweep(
        ROOT / "examples/sweeps/bivariate-bicycle.toml", filters={"k": "10.."}, workers=1
    ).front
    assert {(72, 12, 6), (144, 12, 12)} <= {(row.n, row.k, row.distance) for row in front}


@pytest.mark.parametrize(
    "path", sorted((ROOT / "examples/sweeps").glob("*.toml")), ids=lambda path: path.stem
)
@pytest.mark.filterwarnings("ignore::stabcas.cas.InputWarning")
def test_each_example_is_a_family_of_codes(path):
    family = stabcas.sweeps.load_family(path)
    assert len(family) > 1 and family.code(len(family) // 2).stabilizers


def test_workers_give_the_rows_of_one_process(plain):
    rows, direct = rows_in(plain), examined(SMALL)
    assert [row.candidate for row in rows] == list(range(1, 55))
    assert all(row == other for row, other in zip(rows, direct, strict=True) if not row.same_as)


@pytest.mark.parametrize("name, stop", [("rows.jsonl", signal.SIGKILL), ("rows.csv", signal.SIGINT)])
def test_a_sweep_that_is_stopped_leaves_no_worker_and_resumes_to_the_same_rows(tmp_path, plain, name, stop):
    family, output, stuck = tmp_path / "family.toml", tmp_path / name, tmp_path / "stuck"
    family.write_text(to_toml(SMALL))
    command = worker_that(f"if candidate == 36: open({str(stuck)!r}, 'w'); time.sleep(600)")
    program = (
        "import signal, sys, stabcas.cli, stabcas.sweeps.execution.workers as w; "
        f"signal.signal(signal.SIGINT, signal.default_int_handler); w.COMMAND = {command!r}; "
        "sys.exit(stabcas.cli.main())"
    )
    words = ["sweep", family, "-o", output, "--workers", "1"]
    with subprocess.Popen([sys.executable, "-c", program, *words], stdout=subprocess.PIPE, text=True) as run:
        try:
            eventually(lambda: stuck.exists() and rows_in(output))
            children = psutil.Process(run.pid).children()
        finally:
            run.send_signal(stop)
        printed = run.communicate()[0]
    assert children and eventually(lambda: all(map(has_ended, children)))
    if stop == signal.SIGINT:
        assert run.returncode == 130 and "Interrupted after" in printed
    before = output.read_bytes()
    assert 0 < len(rows_in(output)) < 54
    output.write_bytes(before + before.splitlines()[-1][:40])
    assert stabcas.sweep(family, output=output, workers=1).complete
    assert rows_in(output) == rows_in(plain) and output.read_bytes().startswith(before)


def test_a_finished_sweep_starts_no_worker_and_another_family_is_refused(plain, monkeypatch):
    monkeypatch.setattr(workers, "COMMAND", None)
    assert stabcas.sweep(SMALL, output=plain, time_limit=5).best[0].distance == 4
    for family, options in [(RINGS, {}), (SMALL, {"filters": {"k": 4}}), (SMALL, {"skip_equivalent": False})]:
        with pytest.raises(InputError, match="another family"):
            stabcas.sweep(family, output=plain, **options)


def test_a_repeated_row_is_refused(plain, tmp_path):
    (tmp_path / "rows").write_bytes(plain.read_bytes() * 2)
    with pytest.raises(InputError, match="one too many"):
        stabcas.sweep(SMALL, output=tmp_path / "rows")


@pytest.mark.parametrize(
    "fault, reason",
    [
        ("os.kill(os.getpid(), signal.SIGKILL)", "its worker died: killed"),
        ("1 / 0", "its worker died: ZeroDivisionError"),
        ("time.sleep(600)", "the time limit was reached"),
    ],
)
def test_a_candidate_that_kills_or_hangs_its_worker_costs_only_itself(tmp_path, monkeypatch, fault, reason):
    monkeypatch.setattr(workers, "COMMAND", worker_that(f"if candidate == 3: {fault}"))
    monkeypatch.setattr(workers, "GRACE_SECONDS", 0)
    stabcas.sweep(RINGS, output=tmp_path / "rows", workers=1, time_limit=3 if "sleep" in fault else None)
    rows, direct = rows_in(tmp_path / "rows"), examined(RINGS)
    failed, _ = rows.pop(2), direct.pop(2)
    assert rows == direct
    assert (failed.status, failed.parameters) == ("failed", {"l": 4}) and failed.reason.startswith(reason)


def test_a_worker_killed_by_chance_costs_nothing(tmp_path, monkeypatch):
    mark = repr(str(tmp_path / "mark"))
    fault = f"if candidate == 3 and not os.path.exists({mark}): open({mark}, 'w'); os._exit(1)"
    monkeypatch.setattr(workers, "COMMAND", worker_that(fault))
    stabcas.sweep(RINGS, output=tmp_path / "rows", workers=1)
    assert (tmp_path / "mark").exists() and rows_in(tmp_path / "rows") == examined(RINGS)


def test_workers_that_cannot_start_stop_the_sweep_and_spoil_no_row(tmp_path, monkeypatch):
    monkeypatch.setattr(workers, "COMMAND", [sys.executable, "-c", "import no_such_module"])
    with pytest.raises(InputError, match="keep dying: ModuleNotFoundError"):
        stabcas.sweep(RINGS, output=tmp_path / "rows", workers=1)
    assert not rows_in(tmp_path / "rows")


def test_a_folder_is_a_family(tmp_path, capsys):
    (tmp_path / "a.toml").write_text('kind = "stabilizer"\npaulis = ["XXXX", "ZZZZ"]\n[claims]\nk = 3')
    (tmp_path / "b.json").write_text(json.dumps({"kind": "css", "hz": [[1, 1, 0], [0, 1, 1]]}))
    (tmp_path / "c\x1b.toml").write_text("kind = ")
    (tmp_path / "notes.txt").write_text("no code")
    assert main(["sweep", str(tmp_path), "-o", str(tmp_path / "rows.csv"), "--workers", "1"]) == 1
    printed = capsys.readouterr().out
    assert all(
        part in printed for part in ("[[4,2,2]]", " [3,1,3] ", "k is refuted", "c\\x1b.toml: broken TOML")
    )
    assert main(["sweep", str(tmp_path), "-o", str(tmp_path / "rows.json")]) == 2
    assert not os.path.exists(tmp_path / "rows.json")


def test_the_command_prints_json_and_exports_a_row_whose_claims_hold(plain, tmp_path, capsys):
    (family := tmp_path / "family.toml").write_text(to_toml(SMALL))
    assert main(["sweep", str(family), "-o", str(plain), "--json", "--top", "1"]) == 0
    printed = json.loads(capsys.readouterr().out)
    (best,) = printed["best"]
    assert printed["complete"] and sum(printed["counts"].values()) == printed["candidates"] == 54
    assert main(["sweep", str(family), "-o", str(plain), "--export", str(best["candidate"])]) == 0
    code = stabcas.load(tomllib.loads(capsys.readouterr().out))
    assert stabcas.certify(code).claims == dict.fromkeys(["n", "k", "distance"], "proved")


def test_a_family_with_no_valid_candidate_is_bad_input(tmp_path, capsys):
    (family := tmp_path / "family.toml").write_text(to_toml(RINGS | {"g": "1 + z"}))
    assert main(["sweep", str(family), "--workers", "1"]) == 2
    assert "g: in '1 + z' at character 5: unknown variable" in capsys.readouterr().err


@pytest.mark.parametrize("name", ["rows.jsonl", "rows.csv"])
def test_a_classical_code_is_called_one_and_is_not_ranked_against_quantum_codes(tmp_path, name):
    ranking = stabcas.sweep(MIXED, output=tmp_path / name, workers=1)
    for rows in (ranking.best, ranking.front, rows_in(tmp_path / name)):
        assert [(row.n, row.distance, row.classical) for row in rows] == [(13, 3, False), (9, 9, True)]
    assert [row.get("classical") for row in ranking.to_dict(top=1)["best"]] == [None, True]
    quantum, classical = ranking.report().split("among classical codes", 1)
    assert "9,1,9" not in quantum and " [9,1,9] " in classical and "13" not in classical
    assert [stabcas.sweeps.export_row(MIXED, i).count("classical") for i in (1, 2)] == [0, 1]


def test_a_classical_row_of_the_first_release_is_recognised_on_resuming(tmp_path):
    first = stabcas.sweep(MIXED, output=(path := tmp_path / "rows"), workers=1)
    path.write_text(path.read_text().replace('"classical": true, ', ""))
    assert not any(row.classical for row in rows_in(path))
    assert stabcas.sweep(MIXED, output=path).best == first.best


def test_an_interrupt_that_reaches_a_worker_spoils_no_row(tmp_path, monkeypatch):
    monkeypatch.setattr(workers, "COMMAND", worker_that("os.kill(os.getpid(), signal.SIGINT)"))
    stabcas.sweep(RINGS, output=tmp_path / "rows", workers=1)
    assert rows_in(tmp_path / "rows") == examined(RINGS)


def test_an_interrupted_sweep_does_not_say_that_its_claims_hold():
    def interrupt(ranking):
        if any(ranking.counts.values()):
            raise KeyboardInterrupt

    family = RINGS | {"claims": {"distance": 3}, "parameters": {"l": [3, 4, 5, 2]}}
    assert stabcas.sweep(family, workers=1, progress=interrupt).exit_code == 3
    assert stabcas.sweep(family, workers=1).exit_code == 1


def test_what_was_proved_is_printed_though_the_disk_is_full(tmp_path, monkeypatch, capsys):
    def write(results, data):
        if data:
            raise results._unwritable(OSError(28, "No space left on device"))

    monkeypatch.setattr(ResultsFile, "_write", write)
    (family := tmp_path / "family.toml").write_text(to_toml(RINGS))
    assert main(["sweep", str(family), "-o", str(tmp_path / "rows"), "--workers", "1"]) == 2
    printed, complaint = capsys.readouterr()
    assert "Stopped after 1 of 5" in printed and "Pareto front" in printed
    assert complaint.count("no space left") == 1
    with pytest.warns(InputWarning, match="no space left"):
        assert stabcas.sweep(family, output=tmp_path / "rows", workers=1).best


def test_the_best_rows_are_printed_as_a_latex_table(plain, tmp_path, capsys):
    (family := tmp_path / "family.toml").write_text(to_toml(SMALL))
    assert main(["sweep", str(family), "-o", str(plain), "--latex", "--top", "1", "--threads", "1"]) == 0
    opening, _, head, _, row, _, _ = capsys.readouterr().out.splitlines()
    assert opening == r"\begin{tabular}{lrrcccc}" and head.count("&") == row.count("&") == 6
    assert row.startswith("$[[18,4,4]]$ & $3.56$")
    assert main(["sweep", str(family), "-o", str(tmp_path / "table.tex")]) == 2
    assert "--latex" in capsys.readouterr().err


def test_a_latex_table_keeps_bounds_as_bounds_and_text_as_text():
    unsettled = Row(1, "unsettled", {"f_1": r"\input{a}%"}, 756, 11, [11] * 16, [20, 34], 6)
    classical = Row(2, "certified", {"f_1": [1]}, 9, 2, [2], [9, 9], 2, classical=True)
    first, second = Ranking([unsettled, classical], candidates=3).latex().split(r"\bigskip")
    assert first.startswith("% Interrupted after 2 of 3") and r"$[[756,16,20\mbox{--}34]]_{11}$" in first
    assert r"\input" not in first and r"a\}\%" in first and r"f\_1" in first
    assert "Classical code" in second and "$[9,1,9]$" in second
