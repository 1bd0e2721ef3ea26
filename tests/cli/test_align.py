"""Tests the outputs, flags and error messages of `fastalign align`."""

import contextlib
import csv
import gzip
import json
import os
import pty
import resource
import signal
from pathlib import Path

import numpy as np
import pytest

FIXTURES = Path(__file__).parent.parent / "fixtures"
FILES = {
    "g1": "a b\nb c\nc d\nb e\ne f\nf g\n",
    "g2": "G F\nF E\nE B\nD C\nC B\nB A\nG H\n",
    "anchors": "a A\ng G\n",
    "truth": "".join(f"{node} {node.upper()}\n" for node in "abcdefg"),
}
NODES1, NODES2 = "abcdefg", "GFEBDCAH"
PAIR = ("align", "g1", "g2", "--anchors", "anchors", "--threads", 1)
RANDOM = ("align", "--er", 100, "--threads", 1)


@pytest.fixture(autouse=True)
def files(tmp_path):
    for name, content in FILES.items():
        (tmp_path / name).write_text(content)


def report(fastalign, *arguments, **options):
    return json.loads(fastalign(*arguments, "--json", "-", **options).stdout)


def shape_of(value):
    """Returns the path and type of each leaf of a JSON value, using only each list's first item."""
    if isinstance(value, list):
        value = dict(enumerate(value[:1]))
    if not isinstance(value, dict):
        return {(type(value),)}
    return {(key, *rest) for key, item in value.items() for rest in shape_of(item)}


def test_matches_plan_and_metrics_agree(fastalign, tmp_path):
    outputs = ("-o", "m.tsv", "--top-k", 3, "--plan", "s.npy")
    result = report(fastalign, *PAIR, "--truth", "truth", *outputs)
    plan = np.load(tmp_path / "s.npy")
    assert (plan.shape, plan.dtype) == ((7, 8), "<f4")
    header, *rows = (line.split("\t") for line in (tmp_path / "m.tsv").read_text().splitlines())
    assert header == ["node1", "node2", "rank", "score"]
    assert [row[::2] for row in rows] == [[node, rank] for node in NODES1 for rank in "123"]
    # The first match need not be the row's largest entry, because near ties are broken by the
    # graphs' edges.
    listed = [plan[NODES1.index(row[0]), NODES2.index(row[1])] for row in rows]
    by_row = np.reshape(listed, (-1, 3))
    assert (np.sort(by_row, axis=1) == np.sort(plan, axis=1)[:, -3:]).all()
    assert (by_row[:, 0] >= 0.9 * plan.max(axis=1)).all()
    assert (by_row[:, 1] >= by_row[:, 2]).all()
    assert len({(row[0], row[1]) for row in rows}) == len(rows)
    shares = listed / plan.sum(axis=1).repeat(3)
    assert [float(row[3]) for row in rows] == pytest.approx(shares, rel=1e-6)

    ranks = [(plan[i] >= plan[i, NODES2.index(NODES1[i].upper())]).sum() for i in range(1, 6)]
    assert result["metrics"]["mrr_worst_ties"] == pytest.approx(np.mean(1 / np.array(ranks)))
    columns = np.abs(plan.sum(axis=0, dtype=float) - 1 / 8).sum()
    assert result["marginal_error"]["columns"] == pytest.approx(columns)
    sizes = {"n1": 7, "n2": 8, "edges1": 6, "edges2": 7, "anchors": 2, "test_pairs": 5}
    assert sizes.items() <= result["problem"].items()


def test_json_keeps_every_field_of_version_1(fastalign):
    stored = json.loads((FIXTURES / "align-v1.json").read_text())
    assert shape_of(stored) <= shape_of(report(fastalign, *PAIR, "--truth", "truth"))


def test_summary_and_progress_go_to_their_streams(fastalign):
    result = fastalign(*RANDOM)
    assert all(word in result.stdout for word in ("MRR", "reverse", "marginal error", "heuristic"))
    assert "%" in result.stderr
    assert "\x1b" not in result.stderr
    assert fastalign(*RANDOM, "--quiet").stderr == ""
    for name in ("-", "/dev/stdout"):
        result = fastalign(*RANDOM, "-o", name)
        assert len(result.stdout.splitlines()) == 101
        assert "MRR" in result.stderr


def test_a_terminal_gets_a_bar(fastalign):
    reader, terminal = pty.openpty()
    fastalign(*RANDOM, stderr=terminal, env={"TERM": "xterm"})
    os.close(terminal)
    shown = b""
    # A read may return only part of the output. After the last part, Linux reports an error.
    with contextlib.suppress(OSError):
        while part := os.read(reader, 65536):
            shown += part
    os.close(reader)
    assert b"[#" in shown
    assert b"\n" not in shown


@pytest.mark.parametrize(("precision", "stored"), [("f64", "<f8"), ("mixed", "<f4")])
def test_kernel_flags_are_used(fastalign, tmp_path, precision, stored):
    flags = ("--precision", precision, "--fusion", "off", "--block-width", 16, "--plan", "s.npy")
    expected = {"precision": precision, "fusion": False, "threads": 1}
    expected.update(block_width=16, block_width_source="flag")
    assert expected.items() <= report(fastalign, *PAIR, *flags)["config"].items()
    assert np.load(tmp_path / "s.npy").dtype == stored


def test_model_flags_override_the_preset_in_any_order(fastalign):
    result = report(fastalign, *RANDOM, "--gamma", 0.1, "--preset", "parrot", "--outer", 3)
    parameters = result["parameters"]
    assert (parameters["gamma"], parameters["lambda_p"]) == (0.1, 5e-4)
    assert parameters["lambda_e"] == pytest.approx(1e-5 * 100)
    assert len(result["changes"]) == 3


def test_anchors_are_drawn_from_the_truth(fastalign):
    problem = report(fastalign, *PAIR[:3], "--truth", "truth", "--anchor-ratio", 0.5)["problem"]
    assert (problem["anchors"], problem["test_pairs"]) == (3, 4)
    first, again, other = (fastalign(*RANDOM, "--seed", s, "-o", "-").stdout for s in (1, 1, 2))
    assert first == again != other


def test_no_test_pairs_is_no_score(fastalign):
    assert report(fastalign, *PAIR)["metrics"] is None
    assert report(fastalign, *PAIR, "--truth", "anchors")["metrics"] is None


def test_gzip_from_a_pipe(fastalign):
    packed = gzip.compress(FILES["g1"].encode())
    piped = fastalign("align", "-", *PAIR[2:], "-o", "-", input=packed, text=False)
    assert piped.stdout.decode() == fastalign(*PAIR, "-o", "-").stdout


def test_a_table_flag_for_one_file_outranks_one_for_all(fastalign):
    flags = ("--header", "graph2=yes", "--header", "no")
    problem = report(fastalign, "align", *flags, *PAIR[1:])["problem"]
    assert (problem["edges1"], problem["edges2"]) == (6, 6)


def test_awkward_labels_survive(fastalign, tmp_path):
    labels = ["tab\there", '"quoted"', "two\nlines", "007"]
    with (tmp_path / "g").open("w", newline="") as file:
        csv.writer(file).writerows(labels[k : k + 2] for k in range(3))
    (tmp_path / "a").write_text("007 007\n")
    fastalign("align", "g", "g", "--anchors", "a", "-o", "m.tsv", "--top-k", 99)
    with (tmp_path / "m.tsv").open(newline="") as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    assert [row["node1"] for row in rows[::4]] == labels


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("align",), "give two graphs"),
        (("align", "g1"), "g1: not a .mat bundle"),
        (("align", "korra"), "unknown dataset 'korra'"),
        (("align", "g1", "absent"), "absent: cannot read: No such file"),
        (("align", "g1", "."), ".: cannot read: Is a directory"),
        (("align", "-", "-"), "only one file can come from standard input"),
        (("align", "g1", "g2", "--min-score", "90"), "--min-score is 90, but must be from 0 to 1"),
        (("align", "g1", "g2", "--refine", "-1"), "--refine is -1"),
        (("align", "--er", "50", "--prior", "g1"), "--prior FILE goes with two graph files"),
        (("align", "g2", "g1", "--anchors", "anchors"), "anchors:1: unknown label 'a' in graph 1"),
        ((*RANDOM, "g1"), "give two graphs"),
        ((*RANDOM, "--truth", "truth"), "go with two graph files"),
        ((*PAIR, "--anchor-ratio", 0.5), "excludes"),
        ((*PAIR, "--beta", 0), "beta is 0"),
        ((*PAIR, "--alpha", "nan"), "alpha is nan"),
        ((*PAIR, "--top-k", 0), "--top-k is '0'"),
        ((*PAIR, "--seed=-1"), "--seed is '-1'"),
        ((*PAIR, "--block-width", 7), "--block-width: '7' is not one of"),
        ((*PAIR, "--device", "abacus"), "unknown device 'abacus'"),
        ((*PAIR, "--header", "truth=no"), "'truth' is none of the files given"),
        ((*PAIR, "--columns", "graphs=1,2,3"), "g1: there is no column 3"),
        ((*PAIR, "-o", "./g1"), "would overwrite the input g1"),
        ((*PAIR, "-o", "x", "--json", "./x"), "are the same file"),
        ((*PAIR, "-o", "-", "--json", "-"), "are the same file"),
        ((*PAIR, "-o", "x", "--plan", "no/s.npy"), "cannot write no/s.npy"),
        (("align", "--er", 10**8), "is available"),
    ],
)
def test_bad_usage_is_refused_before_computing(fastalign, tmp_path, arguments, cause):
    result = fastalign(*arguments, status=2)
    assert cause in result.stderr
    assert "%" not in result.stderr
    assert {file.name: file.read_text() for file in tmp_path.iterdir()} == FILES


def test_a_file_past_the_size_limit_is_refused(fastalign, tmp_path):
    os.truncate(tmp_path / "g1", 2 * 10**9)
    assert "g1: larger than the limit of 1 GB" in fastalign(*PAIR, status=2).stderr


def test_a_failed_write_replaces_no_output(fastalign, tmp_path):
    def limit_file_size():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (10_000, 10_000))

    result = fastalign(*RANDOM, "-o", "g1", "--plan", "g2", status=1, preexec_fn=limit_file_size)
    assert "cannot write g2: File too large" in result.stderr
    assert {file.name: file.read_text() for file in tmp_path.iterdir()} == FILES


def test_an_interrupted_run_harms_no_file(fastalign, tmp_path):
    with fastalign.start(*RANDOM, "--outer", 10**6, "-o", "g1") as process:
        first_line = process.stderr.readline()
        process.terminate()
    assert "%" in first_line
    assert process.returncode == -signal.SIGTERM
    assert {file.name: file.read_text() for file in tmp_path.iterdir()} == FILES
