import csv
import json
import random
from contextlib import closing
from pathlib import Path

import pytest

from stabcas.cas import InputError
from stabcas.sweeps import Row, read_rows
from stabcas.sweeps.results import ResultsFile
from stabcas.sweeps.run import _Done

SAMPLES = Path(__file__).parent / "samples"
ROWS = [
    Row(2, "certified", {"a": -1, "t": [3, 3]}, 18, 2, [2, 2], [3, 3], 4, True, [2, 2], {"k": "proved"}),
    Row(1, "unsettled", {"a": "-x", "t": [21, 18]}, 756, 4, [2, 4], [12, 34], 6),
    Row(3, "equivalent", {"a": "3", "t": [3, 3]}, same_as=2),
    Row(4, "filtered", {"a": 0, "t": [2, 2]}, 8, 2**61 - 1, [], reason="k"),
    Row(5, "invalid", {"a": 0, "t": [0, 3]}, reason="torus: the sides of a box must be positive"),
    Row(6, "failed", {"a": 0, "t": [9, 9]}, reason="the time limit was reached"),
]
CLASSICAL = Row(7, "certified", {"a": 0, "t": [3, 1]}, 3, 2, [2], [3, 3], 2, classical=True)
both_formats = pytest.mark.parametrize("name", ["format-1.jsonl", "format-1.csv"])


def resume(path, rows=(), family="f0123456789abcde"):
    with closing(ResultsFile(path, family, ["a", "t"])) as results:
        found = list(results.resume())
        results.append(rows[len(found) :])
    return found


@both_formats
def test_the_sample_of_format_1_is_read_and_goes_on_with_a_classical_row(tmp_path, name):
    sample, path = (SAMPLES / name).read_bytes(), tmp_path / name
    path.write_bytes(sample)
    assert resume(path, [*ROWS, CLASSICAL]) == ROWS
    assert list(read_rows(path)) == [*ROWS, CLASSICAL] and path.read_bytes().startswith(sample)


@both_formats
def test_a_file_torn_anywhere_resumes_to_the_same_bytes(tmp_path, name):
    path, rows = tmp_path / name, [*ROWS, CLASSICAL]
    resume(path, rows)
    whole = path.read_bytes()
    assert list(read_rows(path)) == rows and whole.count(b"classical") == 1
    for length in range(0, len(whole) + 1, 3):
        path.write_bytes(whole[:length])
        assert len(resume(path, rows)) == max(0, whole[:length].count(b"\n") - name.endswith("csv"))
        assert path.read_bytes() == whole


@both_formats
def test_a_file_saved_by_an_editor_is_read(tmp_path, name):
    (tmp_path / name).write_bytes(b"\xef\xbb\xbf" + (SAMPLES / name).read_bytes().replace(b"\n", b"\r\n\r\n"))
    assert resume(tmp_path / name) == ROWS


@both_formats
@pytest.mark.parametrize(
    "spoil, message",
    [
        (lambda text: text.replace("f0123", "f9999"), "another family"),
        (lambda text: text.replace('"format": 1', '"format": 2').replace("\n1,", "\n2,"), "the format is 2"),
        (lambda text: text.replace("equivalent", "lost"), r"line \d is damaged"),
        (lambda text: text.replace("756", "0"), r"line \d is damaged"),
        (lambda text: text + "null\n", r"line \d is damaged"),
        (lambda text: "notes with no newline", "no sweep's results"),
        (lambda text: '{"kind": "css"}\n', "no sweep's results"),
    ],
)
def test_a_file_that_is_not_this_sweeps_is_refused_and_left_alone(tmp_path, name, spoil, message):
    (path := tmp_path / name).write_text(text := spoil((SAMPLES / name).read_text()))
    with pytest.raises(InputError, match=message):
        resume(path, ROWS)
    assert path.read_text() == text


def test_json_lines_are_not_resumed_as_csv(tmp_path):
    (tmp_path / "rows.csv").write_bytes((SAMPLES / "format-1.jsonl").read_bytes())
    with pytest.raises(InputError, match="does not begin as CSV"):
        resume(tmp_path / "rows.csv")


def test_text_in_csv_stays_text(tmp_path):
    texts = [
        "=1+1",
        "+x",
        "-x",
        "@A1",
        "\t=1",
        " =1",
        "\r=1",
        "a\nb",
        "'",
        "",
        "12",
        "true",
        "NaN",
        'a,"b"',
        "é",
    ]
    rows = [Row(i + 1, "invalid", {"a": text, "t": -1}, reason=text) for i, text in enumerate(texts)]
    resume(path := tmp_path / "rows.csv", rows)
    assert list(read_rows(path)) == rows
    for line in csv.DictReader(path.read_text().splitlines()):
        assert line["parameters.a"][0] in "'\"aé" and line["reason"][0] in "'\"aé"
        assert json.loads(line["parameters.t"]) == -1


def test_two_sweeps_cannot_share_a_file(tmp_path):
    with closing(ResultsFile(tmp_path / "rows", "f", [])), pytest.raises(InputError, match="another sweep"):
        resume(tmp_path / "rows")


@pytest.mark.parametrize("name", ["", "missing/rows.csv"])
def test_a_file_that_cannot_be_written_is_named(tmp_path, name):
    with pytest.raises(InputError, match=tmp_path.name):
        resume(tmp_path / name)


def test_what_is_done_is_held_as_runs():
    done, rng = _Done(), random.Random(0)
    order = sorted(range(1, 5001), key=lambda candidate: candidate + 20 * rng.random())
    for candidate in order[:4000]:
        assert done.add(candidate) and not done.add(candidate)
        assert len(done.edges) < 40
    assert [i for gap in done.gaps(5000) for i in range(*gap)] == sorted(order[4000:])
