"""Tests `bench kernels --matrix` on files that SciPy writes."""

import numpy as np
import pytest
import scipy.io
import scipy.sparse
from bench_results import first_rows, parse

BENCH = ("bench", "kernels", "--kernel", "spmm", "--repetitions", 1, "--no-calibration")
QUICK = (*BENCH, "--benchmark_min_time", "1x", "--out", "-")


def signed(rows, cols):
    normal = np.random.default_rng(0).standard_normal
    return scipy.sparse.random(rows, cols, 0.05, random_state=0, data_rvs=normal)


SQUARE = signed(90, 90)
MATRICES = {
    "tall": (signed(700, 45), {}),
    "wide": (1e6 * signed(33, 600), {}),
    "symmetric": (SQUARE + SQUARE.T, {"symmetry": "symmetric"}),
    "skew": (SQUARE - SQUARE.T, {"symmetry": "skew-symmetric"}),
    "skew-array": ((SQUARE - SQUARE.T).toarray(), {"symmetry": "skew-symmetric"}),
    "pattern": (SQUARE, {"field": "pattern"}),
}


@pytest.mark.parametrize("name", MATRICES)
def test_a_matrix_is_multiplied_as_it_is(fastalign, tmp_path, name):
    matrix, options = MATRICES[name]
    scipy.io.mmwrite(tmp_path / f"{name}.mtx", matrix, **options)
    flags = ("--matrix", f"{name}.mtx", "--width", "3,300", "--reorder", "off,on")
    rows = first_rows(parse(fastalign(*QUICK, *flags, "--device", "cpu,portable").stdout))
    timed = [row for row in rows if "skipped" not in row]
    assert len(timed) >= 8
    nonzeros = scipy.sparse.coo_matrix(matrix).nnz
    for row in timed:
        assert f"/matrix:{name}/reorder:{row['axes']['reorder']}/" in row["name"]
        assert (row["problem"]["n1"], row["problem"]["n2"]) == matrix.shape
        assert row["flops"] == 2 * nonzeros * row["axes"]["width"]


def test_values_are_not_normalised_and_not_reordered_unasked(fastalign, tmp_path):
    (tmp_path / "a.mtx").write_text(
        "%%MatrixMarket matrix coordinate real general\n2 3 1\n1 3 -1e300"
    )
    flags = ("--matrix", "a.mtx", "--width", 8, "--products", "blocked", "--precision", "f32,f64")
    single, double = parse(fastalign(*QUICK, *flags).stdout)["benchmarks"]
    assert "overflow f32" in single["skipped"]
    assert double["axes"]["reorder"] == "off"
    assert double["real_time"] > 0


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("%%MatrixMarket matrix coordinate complex general\n1 1 1\n1 1 1 2\n", "'complex'"),
        ("%%MatrixMarket matrix coordinate real general\n2 2 2\n1 1 1\n", "ends after 1"),
        ("%%MatrixMarket matrix coordinate real general\n2 2 1\n1 3 1\n", "a.mtx:3"),
        ("%%MatrixMarket matrix coordinate real general\n2 2 1\n1 1 nan\n", "finite"),
        ("%%MatrixMarket matrix coordinate real general\n2 2 0\n", "no entries"),
        ("1 2\n", "MatrixMarket"),
    ],
)
def test_a_bad_matrix_is_refused(fastalign, tmp_path, text, cause):
    (tmp_path / "a.mtx").write_text(text)
    assert cause in fastalign(*QUICK, "--matrix", "a.mtx", status=2).stderr
