"""A feature whose library the build lacks names the package. `ci/matrix minimal` lacks them all."""

import pytest

MAT73_HEADER = b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM"
SMALL_CASE = "bench kernels --sizes 40 --no-calibration --repetitions 1 --benchmark_min_time 1x"

# The part, a command that needs it, the package that is named, and the status without the part.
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
