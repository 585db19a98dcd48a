import json
import shutil
import subprocess
import sys
import time
from pathlib import Path

import pytest

import stabcas
from stabcas.codes.distance.track import Track

SAMPLE = Path(__file__).parent / "samples" / "checkpoint-1.json"
HARD = 'kind = "bicycle"\nf = "x^3 + y^10 + y^17"\ng = "y^5 + x^3 + x^19"\ntorus = [21, 18]\n'


def test_a_finished_checkpoint_of_format_1_needs_no_search(tmp_path, monkeypatch):
    monkeypatch.delattr(Track, "next_level")
    result = stabcas.certify("gross", checkpoint=shutil.copy(SAMPLE, tmp_path))
    assert result.distance == 12
    monkeypatch.undo()  # The proof is written by a search of its own.
    assert stabcas.check(result.certificate()).valid


def test_an_unfinished_report_says_how_to_go_on(tmp_path):
    (path := tmp_path / "hard.toml").write_text(HARD)
    assert "--checkpoint FILE" in " ".join(str(stabcas.certify(path, time_limit=1)).split())
    assert "same command resumes" in str(
        stabcas.certify(path, time_limit=1, checkpoint=tmp_path / "progress")
    )


def test_a_killed_search_resumes_from_its_bound(tmp_path):
    (tmp_path / "code.toml").write_text(HARD)
    path, words = tmp_path / "progress.json", ["certify", "code.toml", "--checkpoint", "progress.json"]

    def saved():
        return json.loads(path.read_text())["sectors"]["x"]["pieces"][0]["lower"] if path.exists() else 0

    with subprocess.Popen(
        [sys.executable, "-m", "stabcas", *words, "--threads", "1"], cwd=tmp_path
    ) as process:
        while saved() < 10 and process.poll() is None:
            time.sleep(0.05)
        process.kill()
    reached, heard = saved(), []
    code = stabcas.load(tmp_path / "code.toml").on_torus()
    resume = json.loads(path.read_text())
    stabcas.codes.find_distance(
        code, resume=resume, enough=lambda found: heard.append(found) or True, grace=0
    )
    assert heard[0].overall.lower == reached >= 10


def changed(**keys):
    return json.dumps(json.loads(SAMPLE.read_text()) | keys)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (lambda: SAMPLE.read_text(), "belongs to another code"),
        (lambda: SAMPLE.read_text().replace('"lower": 12', '"lower": 14'), "changed or damaged"),
        (lambda: SAMPLE.read_text()[:100], "not the checkpoint"),
        (lambda: changed(format=2), "format 1"),
        (lambda: HARD, "not the checkpoint"),
        (lambda: "[" * 100_000, "not the checkpoint"),
    ],
)
def test_another_file_is_refused_and_left_alone(content, cause, tmp_path, stabcas_command):
    (path := tmp_path / "progress.json").write_text(content())
    status, _, message = stabcas_command(
        "certify", "gross", "--torus", "6x6", "--checkpoint", "progress.json"
    )
    assert status == 2
    assert message.count("progress.json") == 1
    assert cause in message
    assert path.read_text() == content()


def test_a_path_that_cannot_be_written_is_refused_before_the_search(stabcas_command, monkeypatch):
    monkeypatch.delattr(Track, "next_level")
    status, _, message = stabcas_command("certify", "gross", "--checkpoint", "absent/progress.json")
    assert status == 2
    assert "absent/progress.json: cannot be written" in message
