"""Tests how the module behaves with Python's threads, signals, fork and exit."""

import subprocess
from concurrent.futures import ThreadPoolExecutor

import fastalign as fa
import numpy as np
from example_pair import ANCHORS, EDGES1, EDGES2

# This code waits until the worker thread is busy in C++, which it can observe only if the GIL was
# released.
WAIT_FOR_THE_KERNELS = """
        def wait_for_the_kernels():
            from fastalign._worker import WORKER
            clock = time.pthread_getcpuclockid(WORKER.thread.ident)
            start = time.clock_gettime(clock)
            while time.clock_gettime(clock) < start + 0.05:
                time.sleep(0.01)
"""


def test_calls_from_several_threads():
    def plan(outer):
        return fa.align(EDGES1, EDGES2, ANCHORS, outer=outer).plan

    counts = [1, 2, 3, 4] * 3
    with ThreadPoolExecutor(4) as pool:
        plans = list(pool.map(plan, counts))
    assert all(map(np.array_equal, plans, map(plan, counts)))
    assert not np.array_equal(plans[0], plans[1])


def test_ctrl_c_stops_it_and_the_next_call_works(python):
    code = """
        signal.signal(signal.SIGINT, signal.default_int_handler)
        before = align().plan
        def press():
            wait_for_the_kernels()
            os.kill(os.getpid(), signal.SIGINT)
        threading.Thread(target=press).start()
        try:
            align(**ENDLESS)
        except KeyboardInterrupt:
            print((align().plan == before).all())
    """
    assert python(WAIT_FOR_THE_KERNELS + code) == "True"


def test_exit_with_a_live_plan_busy_daemons_and_a_late_handler(python):
    code = """
        import atexit
        atexit.register(lambda: print((align().plan == kept).all()))
        kept = align().plan
        for _ in range(2):
            threading.Thread(target=align, kwargs=ENDLESS, daemon=True).start()
        wait_for_the_kernels()
    """
    assert python(WAIT_FOR_THE_KERNELS + code) == "True"


def test_fork_works_before_the_first_call_and_raises_after(python):
    code = """
        import fastalign, warnings
        warnings.simplefilter("ignore", DeprecationWarning)
        plans = []
        for _ in range(2):
            if os.fork() == 0:
                try:
                    print(align().mapping[5])
                except RuntimeError as error:
                    print("spawn" in str(error), round(plans[0].sum()))
                sys.exit()
            assert os.wait()[1] == 0
            plans.append(align().plan)
    """
    assert python(code).split() == ["5", "True", "1"]


def test_the_first_alignment_fixes_the_threads_and_the_process_is_left_as_it_was(python):
    code = """
        import ctypes, numpy, fastalign
        blas, openmp = ctypes.CDLL("libopenblas.so.0"), ctypes.CDLL("libgomp.so.1")
        def state():
            tiny = numpy.full(99, 1e-40, "f4") * 2
            return blas.openblas_get_num_threads(), openmp.omp_get_max_threads(), tiny.tobytes()
        before = state()
        try:
            align(threads=2, precision="mixed", products="dense")
        except ValueError:
            print(align(threads=3, products="dense").config["threads"], align().config["threads"])
        try:
            align(threads=2)
        except ValueError as error:
            print(state() == before, error)
    """
    assert python(code, OMP_NUM_THREADS="1").splitlines() == [
        "3 3",
        "True 2 threads were asked for, but this process has started with 3",
    ]


def test_an_import_with_no_room_for_blas_fails_instead_of_spinning(python):
    code = """
        import numpy, resource
        used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
        resource.setrlimit(resource.RLIMIT_AS, (used + (150 << 20),) * 2)
        try:
            import fastalign
        except ImportError as error:
            print(error)
    """
    assert "ulimit -v" in python(code)


def test_the_module_exports_its_entry_point_alone():
    symbols = subprocess.check_output(["nm", "-Dj", "--defined-only", fa._core.__file__], text=True)
    assert symbols.split() == ["PyInit__core"]
