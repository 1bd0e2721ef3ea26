"""Runs every call to the C++ library on one dedicated thread.

Kokkos must be called from the thread that initialised it. The calling thread only waits, so Ctrl-C
can interrupt it.
"""

import atexit
import os
import threading
from collections.abc import Callable
from queue import SimpleQueue
from typing import Any, Generic, TypeVar
from weakref import WeakSet

from ._core import Stop

Value = TypeVar("Value")

# Waits time out this often, because a signal delivered to another thread would not interrupt them.
POLL_SECONDS = 0.1


class Job(Generic[Value]):
    def __init__(self, work: Callable[[Stop], Value]) -> None:
        self.work = work
        self.stop = Stop()
        self.done = threading.Event()
        self.values: list[Value] = []
        self.errors: list[BaseException] = []

    def run(self) -> None:
        try:
            if not self.stop.requested:
                self.values.append(self.work(self.stop))
        except BaseException as error:
            self.errors.append(error)
        self.done.set()

    def wait(self) -> None:
        while not self.done.wait(POLL_SECONDS):
            pass


class Worker:
    def __init__(self) -> None:
        self.lock = threading.RLock()
        self.queue: SimpleQueue[Job[Any]] = SimpleQueue()
        self.jobs: WeakSet[Job[Any]] = WeakSet()
        self.thread: threading.Thread | None = None
        self.forked = False
        self.exiting_thread: int | None = None

    def call(self, work: Callable[[Stop], Value]) -> Value:
        """Runs `work` on the worker thread after any earlier jobs. An exception while waiting, such
        as KeyboardInterrupt, stops the work."""
        job = Job(work)
        try:
            self.submit(job)
            job.wait()
        except BaseException:
            job.stop.request()
            raise
        if job.stop.requested:
            # The job was stopped because the interpreter is exiting, so the caller must be a daemon
            # thread. SystemExit ends such a thread without a traceback.
            raise SystemExit
        if job.errors:
            raise job.errors.pop()
        return job.values.pop()

    def submit(self, job: Job[Any]) -> None:
        if self.forked:
            raise RuntimeError(
                "fastalign cannot run in a process that was forked after it had run, because its "
                "threads are not copied. Use multiprocessing.get_context('spawn') or 'forkserver'"
            )
        with self.lock:
            if self.exiting_thread not in (None, threading.get_ident()):
                raise SystemExit
            if self.thread is None:
                self.thread = threading.Thread(target=self.serve, name="fastalign", daemon=True)
                try:
                    self.thread.start()
                except RuntimeError:
                    self.thread = None
                    raise
            self.jobs.add(job)
            self.queue.put(job)

    def serve(self) -> None:
        while True:
            self.queue.get().run()

    def after_fork(self) -> None:
        self.forked = self.thread is not None
        self.lock = threading.RLock()

    def before_exit(self) -> None:
        """Stops all jobs before the C++ libraries unload. Later exit handlers may submit more."""
        with self.lock:
            self.exiting_thread = threading.get_ident()
            for job in self.jobs:
                job.stop.request()
        if self.thread and not self.forked:
            # Jobs run in order, so waiting for an empty job waits until all the others have ended.
            self.call(lambda stop: None)


WORKER = Worker()
os.register_at_fork(after_in_child=WORKER.after_fork)
atexit.register(WORKER.before_exit)
