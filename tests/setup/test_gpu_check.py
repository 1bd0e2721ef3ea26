"""Tests ci/gpu-run, the script that ci/gpu-check packs, with fake programs that log their calls."""

import os
import shutil
import subprocess
import tarfile
from pathlib import Path

import pytest

CI = Path(__file__).resolve().parents[2] / "ci"
WRITES_ITS_OUTPUT = """
echo "$0 $*"
while [ $# -gt 1 ] && [ "$1" != --out ]; do shift; done
[ "$1" != --out ] || touch "$2"
"""


class Archive:
    def __init__(self, folder):
        self.folder = folder
        self.add("bin/compute-sanitizer", 'echo "$*"')
        self.add("kit/sm_80/fastalign", "echo this build is for sm_80; exit 2")
        for name in ("fastalign", "kernels_tests", "pipeline_tests"):
            self.add(f"kit/sm_90/{name}", WRITES_ITS_OUTPUT)
        (folder / "kit/device-tests.txt").write_text("Some*")
        shutil.copy(CI / "gpu-run", folder / "kit/run")

    def add(self, name, script):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(f"#!/bin/sh\n{script}\n")
        path.chmod(0o755)

    def run(self, status, *flags, **env):
        """Runs the script, and returns its messages and the files of its result archive by name."""
        env["PATH"] = f"{self.folder / 'bin'}:{os.environ['PATH']}"
        command = [self.folder / "kit/run", "--out", "my results", *flags]
        done = subprocess.run(
            command, cwd=self.folder, env=env, capture_output=True, text=True, check=False
        )
        assert done.returncode == status, done.stderr
        assert "my results/gpu-check.tar.gz" in done.stderr
        with tarfile.open(self.folder / "my results/gpu-check.tar.gz") as archive:
            files = [member for member in archive if member.isfile()]
            return done.stderr, {
                Path(file.name).name: archive.extractfile(file).read().decode() for file in files
            }


@pytest.fixture
def archive(tmp_path):
    return Archive(tmp_path)


def test_a_pass_leaves_the_logs_and_the_results_and_nothing_else(archive):
    archive.add("my results/private", "")
    _, files = archive.run(0)
    assert {"figure-5.json", "figure-6.json", "figure-7.json", "machine.log"} <= set(files)
    assert "private" not in files
    assert "sm_90/kernels_tests --gtest_brief=1 --gtest_filter=Some*" in files["kernels-tests.log"]
    assert "--sizes 50000" in files["large-products.log"]
    for tool in ("memcheck", "racecheck", "synccheck"):
        assert f"--tool {tool} --error-exitcode 1" in files[f"{tool}-mixed-fusion-on.log"]


def test_a_race_fails_it_after_the_other_tools_have_run(archive):
    archive.add("bin/compute-sanitizer", '[ "$2" != racecheck ] || { echo hazard; exit 1; }')
    messages, files = archive.run(1)
    assert "say why: racecheck-f32-fusion-on" in messages
    assert files["racecheck-f32-fusion-on.log"] == "hazard\n"
    assert "synccheck-f32-fusion-on: status 0" in files["summary.txt"]
    assert "figure-6.json" not in files


def test_no_gpu_fails_it_before_the_tests_could_be_skipped(archive):
    archive.add("kit/sm_90/fastalign", "echo there is no driver >&2; exit 2")
    messages, files = archive.run(1)
    assert "there is no driver" in messages
    assert "nothing was checked" in messages
    assert "kernels-tests.log" not in files


def test_it_resumes_with_the_steps_that_have_not_passed(archive):
    archive.add("kit/sm_90/pipeline_tests", "exec sleep 60")
    messages, files = archive.run(1, "--steps", "3", FASTALIGN_STEP_SECONDS="2")
    assert "run this again: pipeline-tests large-products" in messages
    archive.add("kit/sm_90/pipeline_tests", "true")
    _, files = archive.run(0)
    assert files["summary.txt"].count("kernels-tests") == 1
    assert files["summary.txt"].count("pipeline-tests") == 2


def test_it_does_not_resume_another_build(archive):
    archive.run(0)
    archive.add("kit/sm_90/fastalign", "true")
    assert "another build" in archive.run(2)[0]
