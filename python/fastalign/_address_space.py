"""Checks for enough address space, since under a tight `ulimit -v` or `-d` OpenBLAS would spin for
ever as the module loads."""

import mmap
import os
import resource

# OpenBLAS needs a buffer for each thread, as in kernels/runtime/blas_memory.hpp, and the libraries
# need room for their own code.
BUFFER_BYTES = 129 << 20
LIBRARY_BYTES = 100 << 20


def require_room_for_blas() -> None:
    kinds = (resource.RLIMIT_AS, resource.RLIMIT_DATA)
    if all(resource.getrlimit(kind)[0] == resource.RLIM_INFINITY for kind in kinds):
        return
    # NumPy is imported first, because its own BLAS takes address space too.
    import numpy  # noqa: F401

    threads = len(os.sched_getaffinity(0))
    asked = os.environ.get("OMP_NUM_THREADS", "").partition(",")[0].strip()
    if asked.isdecimal() and int(asked) > 0:
        threads = min(threads, int(asked))
    size = threads * BUFFER_BYTES + LIBRARY_BYTES
    try:
        mmap.mmap(-1, size, flags=mmap.MAP_PRIVATE).close()
    except OSError:
        raise ImportError(
            f"fastalign needs {size / 1e6:.0f} MB of address space to start with {threads} "
            "threads, which ulimit -v or -d does not leave. Raise the limit, or lower "
            "OMP_NUM_THREADS"
        ) from None
