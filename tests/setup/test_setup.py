"""Tests ci/setup and the search for Kokkos, on fake machines whose tools only log their calls."""

import shutil
import subprocess
from pathlib import Path

import pytest

CI = Path(__file__).resolve().parents[2] / "ci"
BASICS = "awk bash cut dirname echo flock grep mkdir mktemp rm sed sha256sum sort tail xargs"


class Machine:
    """Fakes a Debian machine that starts with a compiler, no packages and a non-root user."""

    def __init__(self, folder):
        self.folder = folder
        self.bin = folder / "environment" / "bin"
        self.bin.mkdir(parents=True)
        self.log = folder / "calls"
        self.log.touch()
        for name in BASICS.split():
            (self.bin / name).symlink_to(shutil.which(name))
        for name in ("c++", "cmake", "ninja"):
            self.add(name, "true")
        self.add("id", "echo 1000")
        self.add("dpkg-query", "false")
        self.add("apt-get", f'echo "$*" >>"{self.log}"')
        self.add("sudo", f'echo "$*" >>"{self.log}"')

    def add(self, name, script):
        (self.bin / name).write_text(f"#!/bin/sh\n{script}\n")
        (self.bin / name).chmod(0o755)

    def add_kokkos(self, prefix, devices):
        folder = prefix / "lib64" / "cmake" / "Kokkos"
        folder.mkdir(parents=True)
        (folder / "KokkosConfigCommon.cmake").write_text(f"set(Kokkos_DEVICES {devices})\n")

    def run(self, script, *arguments, status=0, **env):
        env = {"PATH": str(self.bin), "HOME": str(self.folder), **env}
        words = [self.bin / "bash", CI / script, *arguments]
        done = subprocess.run(words, env=env, capture_output=True, text=True, check=False)
        assert done.returncode == status, done.stderr
        return done.stdout + done.stderr

    def calls(self):
        return self.log.read_text()


@pytest.fixture
def machine(tmp_path):
    return Machine(tmp_path)


def test_libraries_from_elsewhere_need_neither_apt_nor_sudo(machine):
    machine.run("setup", "build", "matio", "likwid", "mpi")
    assert machine.calls() == ""


def test_a_missing_library_is_installed_with_the_optional_parts(machine):
    machine.add("cmake", "false")
    machine.run("setup", "build", "likwid")
    update, needed, optional = machine.calls().splitlines()
    assert "update" in update
    assert "libhwy-dev" in needed
    assert optional.endswith(" likwid")


def test_an_optional_part_that_cannot_be_installed_is_left_out(machine):
    machine.add("cmake", "false")
    machine.add("sudo", 'case "$*" in *likwid*) exit 1 ;; esac')
    assert "going on without likwid" in machine.run("setup", "build", "likwid")


@pytest.mark.parametrize(("cmake", "status"), [("true", 0), ("false", 1)])
def test_a_conda_environment_installs_nothing_even_for_root(machine, cmake, status):
    (machine.bin.parent / "conda-meta").mkdir()
    machine.add("id", "echo 0")
    machine.add("cmake", cmake)
    machine.run("setup", "build", "likwid", status=status)
    assert machine.calls() == ""


def test_without_apt_one_message_says_all_that_is_to_be_brought(machine):
    (machine.bin / "apt-get").unlink()
    machine.add("cmake", "echo 'no Highway' >&2; false")
    said = machine.run("setup", status=1)
    assert said.count("fastalign:") == 1
    for words in ("no Highway", "environment.yml", "libhwy-dev", "Kokkos_ROOT"):
        assert words in said


def test_without_apt_and_kokkos_both_ways_on_are_named(machine):
    (machine.bin / "apt-get").unlink()
    said = machine.run("build-kokkos", status=1)
    assert "Kokkos_ROOT=PREFIX" in said
    assert "kokkos-source/kokkos" in said


def test_the_environments_kokkos_is_taken_if_it_has_the_back_ends(machine):
    serial, threaded = machine.folder / "serial", machine.folder / "threaded"
    machine.add_kokkos(serial, "OPENMPTARGET;SERIAL")
    machine.add_kokkos(threaded, "OPENMP;SERIAL")
    path = {"CMAKE_PREFIX_PATH": f"{serial}:{threaded}"}
    assert machine.run("find-kokkos", **path) == f"{threaded}\n"
    assert machine.run("build-kokkos", **path) == ""
    assert machine.run("find-kokkos", "80", status=1, **path).endswith("-sm_80\n")


def test_each_compiler_has_a_kokkos_of_its_own(machine):
    machine.add("c++", "echo c++ 12")
    first = machine.run("find-kokkos", status=1)
    machine.add("c++", "echo c++ 16")
    assert machine.run("find-kokkos", status=1) != first
