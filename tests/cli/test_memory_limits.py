import resource
from pathlib import Path

import pytest

MEGABYTE = 1_000_000


@pytest.mark.parametrize("limit", [resource.RLIMIT_AS, resource.RLIMIT_DATA])
@pytest.mark.parametrize("threads", [1, 4])
def test_every_rlimit_gives_a_result_or_a_refusal(fastalign, limit, threads):
    if b"__asan_init" in Path(fastalign.binary).read_bytes():
        pytest.skip("AddressSanitizer needs terabytes of address space")
    statuses = []
    for size in range(200 * MEGABYTE, 1500 * MEGABYTE, 60 * MEGABYTE):

        def restrict(size=size):
            resource.setrlimit(limit, (size, size))
            # The limit on CPU time ends a run that spins for ever.
            resource.setrlimit(resource.RLIMIT_CPU, (20, 20))

        run = fastalign(
            *("align", "--er", 200, "--outer", 1, "--threads", threads),
            env={"OMP_NUM_THREADS": 2, "OMP_WAIT_POLICY": "passive"},
            status=None,
            preexec_fn=restrict,
        )
        assert run.returncode == 0 or (run.returncode == 2 and "ulimit" in run.stderr), size
        statuses.append(run.returncode)
    assert (statuses[0], statuses[-1]) == (2, 0)


def test_mixed_precision_warns_of_high_damping(fastalign):
    run = fastalign("align", "--er", 30, "--precision", "mixed", "--damping", 0.95, "--outer", 10)
    assert "use f32" in run.stdout
