"""Tests `align` and `bench` under mpirun. CMake leaves this folder out of a build without MPI."""

import copy
import csv
import json
import os
import signal
import subprocess
from pathlib import Path

import jsonschema
import numpy as np
import pytest

ROOT = Path(__file__).resolve().parents[2]
LAUNCHING = {
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_rmaps_base_oversubscribe": "1",
    "PRTE_MCA_rmaps_default_mapping_policy": ":oversubscribe",
    "OMPI_MCA_mpi_yield_when_idle": "1",
    "OMP_NUM_THREADS": "1",
    "ASAN_OPTIONS": "detect_leaks=0",
}
MPIEXEC = os.environ.get("FASTALIGN_MPIEXEC") or "mpirun"
RANDOM = ("align", "--er", 150, "--block-width", 16)
OUTPUTS = ("-o", "m.tsv", "--plan", "s.npy", "--json", "r.json")


@pytest.fixture
def mpirun(fastalign):
    """Returns a function that runs mpirun with the given arguments. Its timeout only ends a hang,
    and is not a test of speed."""
    launcher = copy.copy(fastalign)
    launcher.binary, launcher.env = "timeout", fastalign.env | LAUNCHING

    def run(*arguments, **options):
        return launcher(300, MPIEXEC, *arguments, **options)

    run.start = lambda *arguments: launcher.start(300, MPIEXEC, *arguments)
    return run


@pytest.fixture
def spread(fastalign, mpirun):
    return lambda ranks, *words, **options: mpirun("-n", ranks, fastalign.binary, *words, **options)


def on_rank(rank, script):
    """Returns a command prefix that first runs the shell code `script` on one rank.

    mpirun's own syntax for this, with a colon between commands, crashes Debian 13's Open MPI.
    """
    test = f'[ "${{OMPI_COMM_WORLD_RANK:-$PMI_RANK}}" != {rank} ]'
    return ("sh", "-c", f'{test} || {script}; exec "$@"', "sh")


def record_in(folder):
    """Reads a run's JSON from its file, since Open MPI 5's launcher can garble long output."""
    return json.loads((folder / "r.json").read_text())


def messages(done):
    return [line for line in done.stderr.splitlines() if line.startswith("fastalign:")]


def outputs(folder):
    with (folder / "m.tsv").open() as file:
        matches = list(csv.DictReader(file, delimiter="\t"))
    return matches, np.load(folder / "s.npy"), json.loads((folder / "r.json").read_text())


@pytest.mark.parametrize("flags", [("--top-k", 1), ("--one-to-one", "--holdout", 0.2)])
def test_three_ranks_write_what_one_process_does(fastalign, spread, tmp_path, flags):
    command = (*RANDOM, *OUTPUTS, *flags, "--precision", "f64")
    fastalign(*command)
    matches, plan, result = outputs(tmp_path)
    done = spread(3, *command)
    spread_matches, spread_plan, spread_result = outputs(tmp_path)
    assert done.stdout.count("accuracy") == done.stdout.count("3 ranks") == 1
    assert np.abs(plan - spread_plan).sum() < 1e-9
    assert [m["node2"] for m in matches] == [m["node2"] for m in spread_matches]
    for key in ("problem", "metrics", "one_to_one", "holdout"):
        assert result[key] == spread_result[key]
    assert (result["config"]["ranks"], spread_result["config"]["ranks"]) == (1, 3)
    assert result["communication"] == {"seconds": 0, "bytes": 0}


@pytest.mark.parametrize(("precision", "stored", "real"), [("f32", 4, 4), ("mixed", 2, 4)])
def test_the_bytes_sent_are_those_of_the_cost_model(spread, tmp_path, precision, stored, real):
    spread(2, "align", "--er", 1024, "--outer", 10, "--precision", precision, "--json", "r.json")
    products = (9 * 3 * stored + 3 * (stored + real)) * 1024**2 / 2
    assert 1 < record_in(tmp_path)["communication"]["bytes"] / products < 1.1


def test_only_the_first_rank_reads_the_input(spread, tmp_path):
    (tmp_path / "g2").write_text("A B\nB C\n")
    (tmp_path / "known").write_text("a A\n")
    done = spread(4, "align", "-", "g2", "--anchors", "known", "-o", "-", input="a b\nb c\n")
    assert [line.split()[:2] for line in done.stdout.splitlines()[1:]] == [
        [node, node.upper()] for node in "abc"
    ]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (("align", "absent1", "absent2"), "absent1"),
        ((*RANDOM, "--beta", 7), "beta"),
        ((*RANDOM, "--products", "dense"), "--products dense does not spread"),
        ((*RANDOM, "--device", "portable"), "--device portable does not spread"),
        (("align", "--er", 99, "--candidates", 8), "--candidates 8 does not spread"),
        (("align", "--er", 10**7), "3 ranks on this node"),
    ],
)
def test_bad_input_gives_one_message(spread, tmp_path, words, cause):
    (message,) = messages(spread(3, *words, "-o", "m.tsv", status=2))
    assert cause in message
    assert not list(tmp_path.iterdir())


def test_usage_is_printed_once(spread):
    assert spread(3, "align", "--help").stdout.count("--help") == 1
    assert spread(3, "align", "--bogus", status=2).stderr.count("--bogus") == 1


def test_different_commands_are_refused_unless_mpi_is_off(fastalign, mpirun, tmp_path):
    job = ("-n", 2, *on_rank(1, 'set -- "$@"b'), fastalign.binary, *RANDOM, "-o", "a")
    (message,) = messages(mpirun(*job, status=2))
    assert "rank 1: its arguments differ" in message
    mpirun(*job, env={"FASTALIGN_MPI": "off"})
    assert sorted(path.name for path in tmp_path.iterdir()) == ["a", "ab"]


def test_a_failure_of_another_rank_ends_all_with_its_message(fastalign, mpirun, tmp_path):
    command = (fastalign.binary, *RANDOM, *OUTPUTS)
    faulty = on_rank(2, "export FASTALIGN_MESSAGE_BYTES=1")
    (message,) = messages(mpirun("-n", 3, *faulty, *command, status=2))
    assert message.startswith("fastalign: rank 2: FASTALIGN_MESSAGE_BYTES")
    assert not list(tmp_path.iterdir())


def test_ranks_agree_on_where_to_split_messages(fastalign, mpirun):
    short = on_rank(1, "export FASTALIGN_MESSAGE_BYTES=100")
    assert "MRR 1.0000" in mpirun("-n", 2, *short, fastalign.binary, *RANDOM).stdout


def test_a_full_disk_leaves_no_partial_output(fastalign, mpirun, tmp_path):
    (tmp_path / "m.tsv").write_text("kept")
    done = mpirun(
        "-n", 2, fastalign.binary, *RANDOM, "-o", "m.tsv", "--plan", "/dev/full", status=1
    )
    assert len(messages(done)) == 1
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("m.tsv", "kept")]


def test_killing_a_rank_ends_the_job(fastalign, mpirun, tmp_path, tmp_path_factory):
    pid = tmp_path_factory.mktemp("pid") / "pid"
    command = (fastalign.binary, *RANDOM, *OUTPUTS, "--outer", 10**6)
    with mpirun.start("-n", 3, *on_rank(2, f"echo $$ > '{pid}'"), *command) as job:
        # Lines are skipped until the progress display starts, since the MPI library may warn first.
        assert any("%" in line for line in iter(job.stderr.readline, ""))
        os.kill(int(pid.read_text()), signal.SIGKILL)
        job.communicate()
    assert job.returncode not in (0, 124)
    assert not list(tmp_path.iterdir())


def test_bench_scales_over_the_ranks_and_the_report_draws_it(fastalign, spread, tmp_path):
    flags = ("--sizes", 200, "--repetitions", 2, "--no-calibration", "--out", "b.json")
    done = spread(4, "bench", "scaling", *flags)
    assert done.stdout.count("\nstrong:") == 1
    results = json.loads((tmp_path / "b.json").read_text())
    jsonschema.validate(results, json.loads((ROOT / "docs/results.schema.json").read_text()))
    rows = [row for row in results["benchmarks"] if row["repetition_index"] == 0]

    def points(study):
        axes = [row["axes"] for row in rows if study in row["studies"]]
        return sorted((one.get("ranks", 1), one["size"]) for one in axes)

    assert points("scaling") == [(4, 200)]
    assert points("strong") == [(1, 200), (2, 200), (4, 200)]
    assert points("weak") == [(1, 200), (2, 283), (4, 400)]
    for row in rows:
        assert row["checks"]
        assert (row.get("communication_bytes", 0) > 0) == ("/ranks:" in row["name"])
    fastalign("report", "b.json")
    assert {"ranks-strong.png", "ranks-weak.csv"} <= set(os.listdir(tmp_path / "report"))


def test_bench_skips_what_cannot_spread(fastalign, spread, tmp_path):
    def reasons():
        return [row.get("skipped", "") for row in record_in(tmp_path)["benchmarks"]]

    flags = ("bench", "ablation", "--sizes", 60, "--repetitions", 1, "--no-calibration")
    spread(2, *flags, "-o", "r.json")
    assert ["not spread" in reason for reason in reasons()] == [1, 1, 1, 0, 0]
    fastalign(*flags, "--ranks", 2, "-o", "r.json", "--overwrite")
    assert "mpirun -n 2" in reasons()[-1]


def test_bench_refuses_what_only_a_worker_could_honour(spread):
    command = ("bench", "scaling", "--sizes", 60, "--out", "-")
    assert "--timeout" in spread(2, *command, "--timeout", 9, status=2).stderr
    assert "BENCHMARK_OUT" in spread(2, *command, env={"BENCHMARK_OUT": "f"}, status=2).stderr
    assert "--ranks" in spread(2, "bench", "kernels", "--ranks", 2, status=2).stderr


def test_a_launcher_that_does_not_give_the_count_still_starts_one_job(fastalign, mpirun, tmp_path):
    # Only Open MPI can be tested, since it gets the rank count from PMIx. MPICH needs the count in
    # the environment.
    if "Open" not in mpirun("--version").stdout:
        pytest.skip("this launcher does not speak PMIx")
    hidden = ("env", "-u", "OMPI_COMM_WORLD_SIZE", "-u", "OMPI_COMM_WORLD_RANK")
    for ranks in (1, 2):
        mpirun("-n", ranks, *hidden, fastalign.binary, *RANDOM, "--json", "r.json")
        assert record_in(tmp_path)["config"].get("ranks", 1) == ranks


@pytest.mark.parametrize("name", ["PALS_RANKID", "ALPS_APP_PE"])
def test_a_rank_that_mpi_cannot_join_writes_nothing(fastalign, tmp_path, name):
    done = fastalign(*RANDOM, *OUTPUTS, env=LAUNCHING | {name: 1}, status=2)
    assert "MPI sees one" in done.stderr
    assert not list(tmp_path.iterdir())


def test_tasks_of_srun_without_mpi_are_warned_of(fastalign):
    tasks = {"SLURM_STEP_NUM_TASKS": 4, "SLURM_PROCID": 0}
    assert "each of the 4 processes" in fastalign(*RANDOM, env=tasks).stderr
    assert "warning" not in fastalign(*RANDOM, env=tasks | {"FASTALIGN_MPI": "off"}).stderr


@pytest.mark.parametrize(
    ("default", "plugins", "chosen"),
    [
        ("cray_shasta", "", "--mpi=cray_shasta"),
        ("(null)", "pmi2 pmix", "--mpi=pmi"),
        ("none", "none", ""),
    ],
)
def test_the_slurm_example_chooses_a_plugin_that_the_site_has(
    fastalign, tmp_path, default, plugins, chosen
):
    scripts = {
        "scontrol": f"echo 'MpiDefault = {default}'",
        "srun": f"""[ "$1" != --mpi=list ] || exec echo {plugins}
            echo "$@" >'{tmp_path}/flags'
            while [ "${{1#--}}" != "$1" ]; do shift; done
            exec '{MPIEXEC}' -n 2 "$@" """,
    }
    for name, script in scripts.items():
        (tmp_path / name).write_text(f"#!/bin/sh\n{script}\n")
        (tmp_path / name).chmod(0o755)
    env = fastalign.env | LAUNCHING | {"SLURM_CPUS_PER_TASK": "1"}
    env["PATH"] = f"{tmp_path}:{env['PATH']}"
    command = [ROOT / "ci" / "slurm-align", "--er", "50", "--json", tmp_path / "r.json"]
    done = subprocess.run(
        command, env=env, capture_output=True, text=True, check=bool(chosen), timeout=300
    )
    if chosen:
        assert (tmp_path / "flags").read_text().startswith(chosen)
        assert record_in(tmp_path)["config"]["ranks"] == 2
    else:
        assert (done.returncode, "SLURM_MPI_TYPE" in done.stderr) == (2, True)


def test_a_rank_that_falls_silent_ends_the_job(fastalign, mpirun, tmp_path):
    stopping = on_rank(1, "{ (sleep 4; kill -STOP $$) & }")
    endless = (*RANDOM, "--outer", 1_000_000, "-q", *OUTPUTS)
    env = {"FASTALIGN_RANK_TIMEOUT": 2}
    done = mpirun("-n", 2, *stopping, fastalign.binary, *endless, env=env, status=None)
    assert done.returncode not in (0, 124)
    assert "rank 0 has heard nothing from rank 1 for 2 s" in done.stderr
    assert not list(tmp_path.iterdir())


def test_a_slow_rank_does_not_end_the_job(fastalign, mpirun, tmp_path):
    os.mkfifo(tmp_path / "late")
    (tmp_path / "g").write_text("a b\nb c\n")
    with subprocess.Popen(["sh", "-c", "{ sleep 6; cat g; } > late"], cwd=tmp_path):
        job = ("-n", 2, fastalign.binary, "align", "late", "g")
        assert "2 ranks" in mpirun(*job, env={"FASTALIGN_RANK_TIMEOUT": 3}).stdout
