"""Tests `cmake --install` from a prefix that has been moved. ci/check-packages tests the other
kinds of package."""

import copy
import os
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
    """Builds examples/ against the installation, and returns the build folder."""
    source = shutil.copytree(ROOT / "examples", tmp_path_factory.mktemp("consumer") / "source")
    build = source.parent / "build"
    run("cmake", "-S", source, "-B", build, f"-DCMAKE_PREFIX_PATH={prefix}")
    run("cmake", "--build", build)
    return build


def test_the_example_needs_nothing_else(programs):
    assert run(programs / "example") == "ann a\nbob b\ncy c\ndee d\neve e\n"
    assert "kokkos" not in run("ldd", programs / "example")


def compiled(prefix, source):
    folder = next(prefix.rglob("libfastalign.so")).parent
    flags = (f"-I{prefix}/include", f"-L{folder}", f"-Wl,-rpath,{folder}", "-lfastalign")
    run(os.environ.get("CXX", "c++"), "-std=c++17", source, "-o", source.with_suffix(""), *flags)
    return source.with_suffix("")


def test_the_program_of_the_manual_runs(prefix, tmp_path):
    text = re.search("```cpp\n(.*?)```", (ROOT / "docs" / "library.md").read_text(), re.DOTALL)[1]
    include, body = text.split("\n", 1)
    (tmp_path / "manual.cpp").write_text(f"{include}\nint main() {{{body} return score < 0.3; }}\n")
    run(compiled(prefix, tmp_path / "manual.cpp"))


def test_every_documented_name_is_exported(prefix, tmp_path):
    (tmp_path / "g.txt").write_text("a b\nb c\nc d\nb d\nd e\n")
    program = compiled(prefix, Path(shutil.copy(HERE / "documented.cpp", tmp_path)))
    figures, refusal = run(program, tmp_path / "g.txt").splitlines()
    assert figures == "10 10 5 1 0 5 1"
    assert "not a .mat bundle" in refusal


def test_only_what_the_one_header_needs_is_installed_or_exported(prefix):
    installed = {path: path.read_text() for path in (prefix / "include").rglob("*.hpp")}
    text = "".join(installed.values())
    included = {prefix / "include" / name for name in re.findall("<(fastalign/.*)>", text)}
    assert installed.keys() - included == {prefix / "include" / "fastalign" / "fastalign.hpp"}
    assert len(installed) <= 13
    symbols = run("nm", "-DC", "--defined-only", next(prefix.rglob("libfastalign.so")))
    names = set(
        re.findall(r"^\w+ \w (?:\w+ (?:name )?for )?fastalign::(\w+)", symbols, re.MULTILINE)
    )
    assert {"align", "read_problem", "InputError"} <= names
    assert not [name for name in names if not re.search(rf"\b{name}\b", text)]


def test_the_headers_include_no_other_librarys(prefix):
    """The #include lines are inspected, because a test compile would find the other libraries'
    headers on this machine and succeed anyway."""
    included = {
        (path.name, name)
        for path in prefix.rglob("*.hpp")
        for name in re.findall(r"#include <(.*\..*)>", path.read_text())
    }
    assert ("align.hpp", "fastalign/pipeline/matches/matching.hpp") in included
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
        "raise SystemExit(planetalign_adapter.__file__.replace('/', '|'))\n"
    )
    arguments = "bench peers --sizes 20 --method mine --peer-adapter mine=mine.py --peer-python"
    said = installed(*arguments.split(), sys.executable, status=1).stdout
    assert f"{prefix}/share/fastalign/experiments/peers/planetalign_adapter.py" in said.replace(
        "|", "/"
    )
