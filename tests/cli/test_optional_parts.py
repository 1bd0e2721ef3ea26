"""Tests that a feature left out of the build names the package that it needs. `ci/matrix minimal`
builds without any of them."""

import pytest

MAT73_HEADER = b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM"
SMALL_CASE = "bench kernels --sizes 40 --no-calibration --repetitions 1 --benchmark_min_time 1x"

# Each row gives an optional feature, a command that needs it, the package that the message must
# name, and the exit status without the feature.
FEATURES = [
    ("matio", "align pair.mat", "libhdf5-dev", 2),
    ("downloads", "datasets get cora", "libcurl4-openssl-dev", 2),
    ("kokkos_kernels", "align --er 50 --products library", "Kokkos Kernels", 2),
    ("likwid", f"{SMALL_CASE} --kernel spmm --counters MEM_SP", "(Debian: likwid)", 0),
]


@pytest.mark.parametrize(("part", "command", "package", "status"), FEATURES)
def test_a_feature_names_the_package_only_if_it_lacks_it(fastalign, part, command, package, status):
    (fastalign.folder / "pair.mat").write_bytes(MAT73_HEADER)
    lacks = not fastalign.has(part)
    run = fastalign(*command.split(), status=status if lacks else None)
    assert (package in run.stdout + run.stderr) == lacks
    assert (package in fastalign("info").stdout) == lacks


def test_without_mpi_a_launch_is_warned_of(fastalign):
    if fastalign.has("mpi"):
        pytest.skip("this build has MPI")
    launched = {"OMPI_COMM_WORLD_SIZE": 2, "OMPI_COMM_WORLD_RANK": 0}
    assert "libopenmpi-dev" in fastalign("align", "--er", 50, env=launched).stderr
