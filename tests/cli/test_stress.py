"""Tests that outputs lose no data, messages leak none, and oversized inputs are handled."""

import fcntl
import json
import os
import resource
import signal
import subprocess
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import h5py
import pytest

BENCH = ("bench", "quick", "--no-calibration", "--quiet", "--repetitions", 1)


def results(name="case", **counters):
    row = {"name": name, "iterations": 1, "real_time": 1, "cpu_time": 1, "time_unit": "s"}
    rows = [{**row, **counters}] * 5
    return json.dumps({"context": {"date": "2026-01-05"}, "benchmarks": rows})


@pytest.fixture
def stored(fastalign, tmp_path):
    (tmp_path / "r.json").write_text(results())
    fastalign("history", "add", "r.json", "--store", "h.json", "--commit", "abc")
    return (tmp_path / "h.json").read_bytes()


@pytest.mark.parametrize(
    "command",
    [
        ("compare", "r.json", "r.json", "--json"),
        ("compare", "r.json", "r.json", "--markdown"),
        ("align", "--er", 20, "--json"),
        ("align", "--er", 20, "-o"),
        ("info", "--json"),
        ("tune", "--json"),
        ("merge", "r.json", "--out"),
        (*BENCH, "--overwrite", "--out"),
    ],
)
def test_no_output_replaces_a_history(fastalign, tmp_path, stored, command):
    assert "another kind, 'history'" in fastalign(*command, "h.json", status=2).stderr
    assert (tmp_path / "h.json").read_bytes() == stored


def test_matches_are_not_passed_off_as_a_workbook(fastalign, tmp_path):
    assert ".csv" in fastalign("align", "--er", 20, "-o", "m.xlsx", status=2).stderr
    assert not (tmp_path / "m.xlsx").exists()


def test_a_link_shares_the_lock_of_its_file(fastalign, tmp_path):
    (tmp_path / "link.json").symlink_to("real.json")
    with (tmp_path / "real.json.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        assert "another run" in fastalign(*BENCH, "--out", "link.json", status=2).stderr


def test_a_figure_that_overflows_leaves_the_history_readable(fastalign, tmp_path):
    document = json.loads(results(max_bytes_used=1.7e308))
    document["benchmarks"].pop()
    (tmp_path / "r.json").write_text(json.dumps(document))
    fastalign("history", "add", "r.json", "--store", "h.json", "--commit", "abc")
    assert "case" in fastalign("history", "show", "--store", "h.json").stdout


def test_a_full_disk_leaves_no_broken_copy(fastalign, tmp_path):
    (tmp_path / "r.json").write_text(results("x" * 100_000))

    def restrict():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000))

    done = fastalign(*BENCH, "--out", "r.json", status=None, preexec_fn=restrict)
    assert done.returncode != 0
    assert "cannot keep r.json" in done.stderr
    assert not list(tmp_path.glob("*.bak"))


def test_a_report_takes_a_pipe_and_keeps_its_permissions(fastalign, tmp_path):
    fastalign("report", "/dev/stdin", input=results())
    (tmp_path / "report" / "index.html").chmod(0o600)
    fastalign("report", "-", input=results())
    assert (tmp_path / "report" / "index.html").stat().st_mode & 0o777 == 0o600
    assert "zero bytes" in fastalign("report", "/dev/zero", status=2).stderr


def test_no_name_sends_escapes_to_the_terminal(fastalign, tmp_path):
    name = "a\x1b]0;title\x07\x9b2J"
    (tmp_path / name).write_text(results(name))
    (tmp_path / f"{name}.txt").write_text("a b\nb c\n")
    for command in [
        ("compare", name, name),
        ("history", "add", name, "--store", "h.json", "--commit", "abc", "--machine", name),
        ("history", "show", "--store", "h.json"),
        ("align", f"{name}.txt", f"{name}.txt"),
        ("align", f"{name}.absent", "b"),
    ]:
        done = fastalign(*command, status=None)
        assert "title" in done.stdout + done.stderr
        assert not set(done.stdout + done.stderr) & set("\x1b\x07\x9b")


def test_a_busy_mirror_is_asked_again_and_its_password_stays_hidden(fastalign):
    fastalign.needs("downloads")
    statuses = [429, 404]

    class Busy(BaseHTTPRequestHandler):
        def do_GET(self):
            self.send_response(statuses.pop(0))
            self.send_header("Retry-After", "2")
            self.end_headers()

    with HTTPServer(("127.0.0.1", 0), Busy) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        mirror = f"http://user:hunter2@127.0.0.1:{server.server_port}"
        done = fastalign("datasets", "get", "cora", env={"FASTALIGN_MIRROR": mirror}, status=1)
        server.shutdown()
    assert not statuses
    assert "again in 2 s" in done.stderr
    assert "hunter2" not in done.stderr


def test_limits_of_json(fastalign, tmp_path):
    (tmp_path / "deep").write_text('{"context":' + "[" * 200_000 + "]" * 200_000 + "}")
    (tmp_path / "wide").write_text(json.dumps(dict.fromkeys(map(str, range(200_000)), 0)))
    for command in [
        (*BENCH, "--resume", "--out", "deep"),
        ("bench", "deep"),
        ("bench", "peers", "--list", "--peer-scipy", "--peer-settings", "deep"),
    ]:
        assert "nested too deeply" in fastalign(*command, status=2).stderr
    assert "1000 keys" in fastalign("tune", env={"FASTALIGN_TUNING": "wide"}, status=2).stderr


@pytest.mark.parametrize(
    "flags",
    [
        ("--benchmark_filter", "((a{999}){999}){999}"),
        ("--benchmark_filter", "a" + "+" * 40),
        ("--benchmark_filter", "(" * 30_000),
        ("--seeds", 100_000),
        ("--shard", "1/1000000"),
    ],
    ids=lambda flags: str(flags)[:24],
)
def test_limits_of_flags(fastalign, flags):
    message = fastalign("bench", "accuracy", "--list", *flags, status=2).stderr
    assert "limit of 2000" in message or "from 1 to 1000" in message


@pytest.mark.parametrize(("flags", "expected"), [((), 1), (("--threads", 2), 2)])
def test_kokkos_num_threads_gives_the_default(fastalign, flags, expected):
    env = {"KOKKOS_NUM_THREADS": 1, "OMP_NUM_THREADS": None}
    done = fastalign("align", "--er", 20, *flags, "--json", "-", env=env)
    assert json.loads(done.stdout)["config"]["threads"] == expected


@pytest.fixture
def without_flock(tmp_path):
    """Returns environment variables that make flock() fail as it does on Cray's DVS file system."""
    (tmp_path / "dvs.cpp").write_text(
        '#include <errno.h>\nextern "C" int flock(int, int) { errno = 524; return -1; }\n'
    )
    compiler = os.environ.get("CXX", "c++")
    subprocess.run(
        [compiler, "-shared", "-fPIC", "dvs.cpp", "-o", "dvs.so"], cwd=tmp_path, check=True
    )
    return {"LD_PRELOAD": tmp_path / "dvs.so", "ASAN_OPTIONS": "verify_asan_link_order=0"}


def test_tune_stores_its_result_without_flock(fastalign, tmp_path, without_flock):
    path = tmp_path / "tuning.json"
    fastalign("tune", "--sizes", 200, env={**without_flock, "FASTALIGN_TUNING": path})
    assert len(json.loads(path.read_text())["entries"]) == 1


def test_a_mat_file_of_version_7_3_opens_without_flock(fastalign, tmp_path, without_flock):
    fastalign.needs("matio")
    with h5py.File(tmp_path / "g.mat", "w", userblock_size=512) as file:
        file["A"] = [[0.0, 1, 0], [1, 0, 1], [0, 1, 0]]
        file["A"].attrs.create("MATLAB_class", b"double", dtype="S6")
    with (tmp_path / "g.mat").open("r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")
    done = fastalign("align", "g.mat", "g.mat", "--json", "-", env=without_flock)
    assert json.loads(done.stdout)["problem"]["edges1"] == 2


def test_a_history_loses_no_entry_without_flock(fastalign, tmp_path, without_flock):
    (tmp_path / "r.json").write_text(results())
    add = ("history", "add", "r.json", "--store", "h.json", "--commit")
    runs = [fastalign.start(*add, f"commit{k}", env=without_flock) for k in range(6)]
    assert [run.communicate()[1].count("cannot") for run in runs] == [0] * 6
    assert len(json.loads((tmp_path / "h.json").read_text())["entries"]) == 6
