#!/usr/bin/env python3
"""Acts as an external aligner that misbehaves in the way that the method's name selects. It
implements the benchmark's adapter protocol without our helper code."""

import json
import os
import signal
import sys
import time
from pathlib import Path

request = json.load(sys.stdin)
method = request["method"]
entries = request["graph1"]["nodes"] * request["graph2"]["nodes"]
with open("started", "a") as log:
    print(method, request["graph1"]["nodes"], file=log)


def leave_a_daemon(megabytes=0):
    """Starts an orphaned grandchild process that has its own session and ignores SIGTERM."""
    if os.fork() == 0:
        os.setsid()
        if os.fork() == 0:
            signal.signal(signal.SIGTERM, signal.SIG_IGN)
            Path("daemon.part").write_text(str(os.getpid()))
            Path("daemon.part").rename("daemon")
            _held = b"x" * (megabytes * 10**6)
            time.sleep(300)
        os._exit(0)
    while not Path("daemon").exists():
        time.sleep(0.01)


matrix, reply = bytes(4 * entries), {"seconds": 2.5, "type": "<f4"}
if method in ("sleeper", "hog", "litterer"):
    Path("peer").write_text(str(os.getpid()))
    leave_a_daemon(600 if method == "hog" else 0)
about = {"request": request, "cpus": sorted(os.sched_getaffinity(0))}
about["environment"] = {name: os.getenv(name) for name in ("OMP_NUM_THREADS", "OMP_PROC_BIND")}
if method != "silent":
    print(json.dumps({"about": about}), flush=True)
if method in ("sleeper", "hog"):
    time.sleep(300)
elif method == "crash":
    os.kill(os.getpid(), signal.SIGSEGV)
elif method == "raises":
    raise ValueError("no such layer")
elif method == "silent":
    sys.exit()
elif method == "chatter":
    print("epoch 1")
elif method == "short":
    matrix = matrix[:-4]
elif method == "nan":
    matrix = matrix[:-4] + b"\0\0\xc0\x7f"
Path(request["matrix"]).write_bytes(matrix)
print(json.dumps(reply | request["settings"]))
