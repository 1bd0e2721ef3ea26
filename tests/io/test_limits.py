"""Tests that small files past each input limit get the right error within 4 GB of address space."""

import gzip
import resource
import struct
import zlib
from pathlib import Path

import numpy as np
import pytest
import scipy.sparse
from saved_forms import save_mat73, saved
from workbooks import workbook

MEGABYTE = 10**6
PAIR = ("align", "file", "g", "--anchors", "g")
ATTRIBUTES = ("align", "g", "g", "--attrs1", "file", "--attrs2", "file")
BUNDLE = ("align", "file")
BANNER = b"%%MatrixMarket matrix coordinate real general\n"


def repeated(piece, megabytes, head=b""):
    """Returns a gzip file that unpacks to `head` and then `megabytes` of `piece`. It is quick to
    build, because concatenated gzip members unpack as one stream."""
    return gzip.compress(head) + gzip.compress(piece * (MEGABYTE // len(piece))) * megabytes


def npy_header(shape):
    header = {"descr": "<f8", "fortran_order": False, "shape": shape}
    return saved(np.lib.format.write_array_header_1_0, header)


def npz_that_declares(size):
    whole = bytearray(saved(np.savez_compressed, edge_index1=np.zeros((2, 2000))))
    struct.pack_into("<I", whole, whole.rindex(b"PK\1\2") + 24, size)
    struct.pack_into("<I", whole, 22, size)
    return whole


def mat_that_declares(kind, nodes, size, surplus=0):
    """Returns a .mat file with two compressed matrices of MATLAB class `kind`. Their headers
    declare `nodes` × `nodes` entries in `size` bytes, but only `surplus` zero bytes follow."""
    file = b"MATLAB 5.0 MAT-file".ljust(124) + b"\0\1IM"
    for name in (b"a", b"b"):
        body = struct.pack("<10I2H4s", 14, size, 6, 8, kind, 0, 5, 8, nodes, nodes, 1, 1, name)
        packed = zlib.compress(body + struct.pack("<2Hi", 2, 1, 1) + bytes(surplus))
        file += struct.pack("<2I", 15, len(packed)) + packed
    return file


def refusal(fastalign, arguments):
    def restrict():
        # AddressSanitizer builds get no limit, because they need terabytes of address space.
        if b"__asan_init" not in Path(fastalign.binary).read_bytes():
            resource.setrlimit(resource.RLIMIT_AS, (4000 * MEGABYTE,) * 2)

    (fastalign.folder / "g").write_text("0 1\n")
    options = {"env": {"OMP_NUM_THREADS": 1}, "preexec_fn": restrict, "status": 2}
    return fastalign(*arguments, "--threads", 1, **options).stderr


CASES = {
    "gzip": (PAIR, lambda: repeated(b"a b\n", 5000), "larger than the limit of 1 GB, unpacked"),
    "line": (PAIR, lambda: repeated(b"a ", 17), "file:1: the line is longer than the limit"),
    "sif line": (PAIR, lambda: repeated(b"b ", 17, b"a pp b\na pp "), "file:2: the line is longer"),
    "nesting": (
        PAIR,
        lambda: repeated(b"<a>", 100, b"<graphml>"),
        "the file ends before its elements",
    ),
    "gml nesting": (PAIR, lambda: repeated(b"a [ ", 100, b"graph ["), "deeper than the limit"),
    "json nesting": (PAIR, lambda: repeated(b"[", 100, b'{"a":'), "deeper than the limit of 200"),
    "pajek": (PAIR, lambda: b"*Vertices 2000000000\n", "from 0 to 10000000"),
    "metis": ((*PAIR, "--format", "metis"), lambda: b"2000000000 1\n", "from 1 to 10000000"),
    "scipy": (
        PAIR,
        lambda: saved(scipy.sparse.save_npz, scipy.sparse.coo_matrix((10**9, 10**9))),
        "more than the limit of 10000000 rows",
    ),
    "xlsx": (PAIR, lambda: workbook(a=[["x" * MEGABYTE] * 20] * 60), "larger than the limit"),
    "mtx": (PAIR, lambda: BANNER + b"10000001 10000001 0\n", "from 0 to 10000000"),
    "leda": (PAIR, lambda: b"LEDA.GRAPH\na\nb\n-2\n2000000000\n", "limit of 10000000"),
    "mtx attributes": (ATTRIBUTES, lambda: BANNER + b"9000000 9000000 0\n", "needs 648 TB"),
    "npy": (ATTRIBUTES, lambda: npy_header((2**32, 2**32)), "does not match its shape"),
    "npz size": (BUNDLE, lambda: npz_that_declares(3 * 10**9), "larger than the limit of 1 GB"),
    "npz surplus": (BUNDLE, lambda: npz_that_declares(20_000), "not what the archive declares"),
    "npz node": (
        BUNDLE,
        lambda: saved(np.savez, edge_index1=[[0], [2**31 - 1]], edge_index2=[[0], [1]]),
        "below the limit of 10000000",
    ),
    "mat rows": (BUNDLE, lambda: mat_that_declares(5, 2**31 - 1, 99), "limit of 10000000 rows"),
    "mat dense": (BUNDLE, lambda: mat_that_declares(6, 10**5, 99), "limit of 4000000000 entries"),
    "mat sparse": (BUNDLE, lambda: mat_that_declares(5, 9, 4 * 10**9), "limit of 1 GB, unpacked"),
    "mat surplus": (BUNDLE, lambda: mat_that_declares(6, 1, 48, MEGABYTE), "damaged"),
}


@pytest.mark.parametrize("case", CASES)
def test_past_a_limit(fastalign, case):
    arguments, content, cause = CASES[case]
    (fastalign.folder / "file").write_bytes(content())
    assert cause in refusal(fastalign, arguments)


def huge_dense(file, name):
    file.create_dataset(name, (10**6, 10**6), float, chunks=True)


def huge_sparse(file, name):
    group = file.create_group(name)
    group.attrs["MATLAB_sparse"] = np.uint64(2)
    group["jc"] = np.zeros(3, "u8")
    group.create_dataset("ir", (10**9,), "u8", chunks=True)


@pytest.mark.parametrize(("fill", "cause"), [(huge_dense, "entries"), (huge_sparse, "1 GB")])
def test_past_a_limit_in_version_73(fastalign, fill, cause):
    fastalign.needs("matio")
    save_mat73(fastalign.folder / "file", {"a": fill, "b": np.eye(2)})
    assert cause in refusal(fastalign, BUNDLE)
