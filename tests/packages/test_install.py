"""`cmake --install`, used from a prefix that has been moved. ci/check-packages does the rest."""

import copy
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]


def run(*words):
    done = subprocess.run(list(map(str, words)), capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def prefix(module_fastalign):
    build = Path(module_fastalign.binary).parents[1]
    run("cmake", "--install", build, "--prefix", module_fastalign.folder / "first")
    return (module_fastalign.folder / "first").rename(module_fastalign.folder / "moved here")


@pytest.fixture
def installed(fastalign, prefix):
    program = copy.copy(fastalign)
    program.binary = str(prefix / "bin" / "fastalign")
    return program


@pytest.fixture(scope="module")
def programs(prefix, tmp_path_factory):
    """Builds the example."""
    source = shutil.copytree(ROOT / "examples", tmp_path_factory.mktemp("consumer") / "source")
    build = source.parent / "build"
    run("cmake", "-S", source, "-B", build, f"-DCMAKE_PREFIX_PATH={prefix}")
    run("cmake", "--build", build)
    return build


def test_the_example_needs_nothing_else(programs):
    assert run(programs / "example") == "ann a\nbob b\ncy c\ndee d\neve e\n"
    assert "kokkos" not in run("ldd", programs / "example")


def test_only_listed_headers_are_installed(prefix):
    folder = prefix / "include" / "fastalign"
    installed = {str(path.relative_to(folder)) for path in folder.rglob("*.hpp")}
    listed = set(re.findall(r"[\w/]+\.hpp", (ROOT / "cmake" / "Headers.cmake").read_text()))
    assert {"fastalign.hpp"} <= installed <= listed
    assert not any(path.is_symlink() for path in folder.rglob("*"))


def test_the_headers_include_no_other_librarys(prefix):
    """This machine has them all, so the consumer would compile anyway."""
    included = {
        (path.name, name)
        for path in prefix.rglob("*.hpp")
        for name in re.findall(r"#include <(.*\..*)>", path.read_text())
    }
    assert ("align.hpp", "fastalign/pipeline/model/plan.hpp") in included
    allowed = re.compile(r"fastalign/|sys/|.*intrin\.h")
    foreign = [pair for pair in included if not allowed.match(pair[1])]
    assert not foreign, "an installed header may include only the standard library"


def test_the_program_keeps_the_blas_that_it_was_linked_with(fastalign, installed):
    def search_path(program):
        lines = run("readelf", "-d", program.binary).splitlines()
        return {
            part for line in lines if "PATH" in line for part in line.split("[")[1][:-1].split(":")
        }

    assert search_path(installed) == search_path(fastalign) - {""}
    assert "MRR" in installed("align", "--er", "100").stdout


def test_report_uses_the_installed_package_and_the_python_beside_it(installed, prefix, tmp_path):
    with (prefix / "share" / "fastalign" / "plots" / "page.css").open("a") as file:
        file.write("/* installed */")
    python = prefix / "bin" / "python3"
    python.write_text(f'#!/bin/sh\ntouch used\nexec "{sys.executable}" "$@"\n')
    python.chmod(0o755)
    installed("report", HERE.parent / "fixtures" / "trends-v1.json")
    assert "/* installed */" in (tmp_path / "report" / "index.html").read_text()
    assert (tmp_path / "used").exists()


def test_peers_use_the_installed_adapter(installed, prefix, tmp_path):
    (tmp_path / "mine.py").write_text(
        "import fastalign_peer, planetalign_adapter\n"
        "raise SystemExit(planetalign_adapter.__file__)\n"
    )
    arguments = "bench peers --sizes 20 --method mine --peer-adapter mine=mine.py --peer-python"
    said = installed(*arguments.split(), sys.executable, status=1).stdout
    assert f"{prefix}/share/fastalign/experiments/peers/planetalign_adapter.py" in said
