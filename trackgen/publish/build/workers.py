"""A pool of worker processes, one for each core, that stops at once and dies with its parent.

It is safe to start from any program: a command, a notebook, or a script with no `__main__` guard.

The workers of loky and of `ProcessPoolExecutor` share one pipe for their results, so both hang if
one is killed while it writes, and both import a signal.py from the working folder. Here each
worker has its own pipes, and a thread that waits for it, so its death is only the end of a file.
"""

import multiprocessing
import re
import sys
import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError, Future, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from functools import partial
from numbers import Integral
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, TypeVar

from trackgen.errors import InputError
from trackgen.publish.build.cores import usable_cores
from trackgen.publish.build.worker_process import WorkerProcess
from trackgen.quoting import quoted
from trackgen.waiting import result_of

Result = TypeVar("Result")

_MOST_BY_DEFAULT = 8  # more would add memory, but no speed: the book is one job
_MOST_WORKERS = 64  # each takes over 100 MB, so a larger number is surely a slip
_PYTHON = re.compile(r"python[\d.]*[dtw]?(\.exe)?", re.IGNORECASE)


class Pool:
    """Jobs that run one after another in a thread of this process, which stays free for Ctrl-C."""

    def __init__(self, count: int = 1) -> None:
        self._threads = ThreadPoolExecutor(count)

    def submit(self, function: Callable[..., Result], /, *arguments: Any) -> Future[Result]:
        """Add a job."""
        return self._threads.submit(self._run, partial(function, *arguments))

    def map(self, function: Callable[[Any], Result], items: Iterable[Any]) -> Iterator[Result]:
        """Add a job for each item, and give their results in order."""
        return map(result_of, [self.submit(function, item) for item in items])

    def stop(self) -> None:
        """Drop the jobs that have not ended. One that is running in this process runs on."""
        self._threads.shutdown(wait=False, cancel_futures=True)

    def join(self) -> None:
        """After `stop`, wait until nothing runs."""
        self._threads.shutdown()

    def _run(self, job: Callable[[], Result]) -> Result:
        return job()


class _ProcessPool(Pool):
    """Each thread hands its jobs to a worker, which it starts when it first needs one."""

    def __init__(self, count: int, jobs_each: int | None) -> None:
        super().__init__(count)
        self._jobs_each = jobs_each
        self._scratch = TemporaryDirectory(prefix="trackgen-", ignore_cleanup_errors=True)
        self._workers: dict[int, WorkerProcess] = {}  # by their threads
        self._lock = threading.Lock()
        self._is_stopped = False

    def stop(self) -> None:
        super().stop()
        with self._lock:
            self._is_stopped = True
            for worker in self._workers.values():
                worker.kill()
        self.join()
        for worker in self._workers.values():
            worker.close()
        self._scratch.cleanup()

    def _run(self, job: Callable[[], Result]) -> Result:
        thread = threading.get_ident()
        with self._lock:
            if self._is_stopped:
                raise CancelledError
            if thread not in self._workers:
                self._workers[thread] = WorkerProcess(self._scratch.name)
            worker = self._workers[thread]
        try:
            return worker.run(job)
        finally:
            if worker.jobs_done == self._jobs_each:
                with self._lock:
                    del self._workers[thread]
                worker.close()


@contextmanager
def pool(count: int | None = None, jobs_each: int | None = None) -> Iterator[Pool]:
    """Start a pool, and stop it at the end of the `with` block.

    Args:
        count: the number of workers, by default one for each core. A single worker is a thread
            of this process.
        jobs_each: after how many jobs a worker is replaced, which frees its memory.
    """
    count = int(count or _default_count())
    started = Pool()
    if count > 1 and _can_start_python():
        with suppress(OSError):  # there is no folder for temporary files
            started = _ProcessPool(count, jobs_each)
    try:
        yield started
    except Exception:  # but after Ctrl-C, nothing is waited for
        started.stop()
        started.join()
        raise
    finally:
        started.stop()


def refuse_bad_count(jobs: object) -> None:
    """Refuse a user's number of workers, unless it is a sensible one or None."""
    is_whole = isinstance(jobs, Integral) and not isinstance(jobs, bool)
    if jobs is not None and not (is_whole and jobs in range(1, _MOST_WORKERS + 1)):
        raise InputError(
            f"jobs: {quoted(jobs)} is no number of workers; give a whole number from 1 to"
            f" {_MOST_WORKERS}"
        )


def _default_count() -> int:
    if multiprocessing.parent_process():  # another program's worker, whose siblings fill the cores
        return 1
    return min(usable_cores(), _MOST_BY_DEFAULT)


def _can_start_python() -> bool:
    """In a packaged program, or in a host such as QGIS, `sys.executable` is that program."""
    name = Path(sys.executable or "").name
    return bool(_PYTHON.fullmatch(name)) and not getattr(sys, "frozen", False)
