"""One worker: a fresh Python process with pipes of its own, as each of their ends sees it.

It runs nothing of the caller's program, and inherits no lock. Whichever end dies, the other finds
its pipe closed.
"""

import gc
import os
import pickle
import shutil
import subprocess
import sys
import threading
import traceback
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from queue import SimpleQueue
from typing import IO, Any

from trackgen.errors import OutputError

_PROGRAM = (
    f"import sys; _, scratch, *sys.path = sys.argv; from {__name__} import serve; serve(scratch)"
)
_READY = b"trackgen's worker is ready\n"
_CLOSED_PIPE = (EOFError, OSError, pickle.UnpicklingError)  # the last, if a message is cut short

# Libraries read these as they load, so they must be set before a worker starts.
_ENVIRONMENT = {
    # The matrices are small, and idle BLAS threads would spin on the other workers' cores.
    "OPENBLAS_NUM_THREADS": "1",
    "MKL_NUM_THREADS": "1",
    "VECLIB_MAXIMUM_THREADS": "1",
    # Without this, glibc hands each of numpy's temporaries back, and workers lose a fifth to it.
    "MALLOC_TOP_PAD_": str(16 * 2**20),
}


class WorkerProcess:
    """The parent's end. Only `kill` may be called while another thread is in `run`.

    Args:
        scratch: the folder for its temporary files, which a killed process cannot remove.
    """

    def __init__(self, scratch: str) -> None:
        self.jobs_done = 0
        try:
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-c", _PROGRAM, scratch, *_module_path()],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                env=os.environ | _ENVIRONMENT | {"TMPDIR": scratch},
                # Ctrl-C must reach only the parent, on POSIX and on Windows.
                start_new_session=True,
                creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
            )
        except OSError as error:
            raise _not_started(str(error)) from None
        assert self._process.stdin and self._process.stdout
        self._jobs, self._results = self._process.stdin, self._process.stdout

    def run(self, job: Callable[[], Any]) -> Any:
        """Have the process do a job. Return its result, or raise its error."""
        message = pickle.dumps(job)
        # Whatever a site's own start-up code prints comes before this line.
        if not self.jobs_done and not any(line.endswith(_READY) for line in self._results):
            raise _not_started(f"{sys.executable} ended with status {self._process.wait()}")
        self.jobs_done += 1
        try:
            _send(message, self._jobs)
            answer = pickle.load(self._results)
        except _CLOSED_PIPE:
            raise OutputError(
                "a worker was killed, perhaps for lack of memory; fewer --jobs need less"
            ) from None
        result, error, trace = pickle.loads(answer)
        if error is not None:
            raise error from RuntimeError(f"in a worker:\n{trace}")
        return result

    def kill(self) -> None:
        """End the process at once. It writes none of the results' files, so nothing is lost."""
        self._process.kill()

    def close(self) -> None:
        """End the process, and free its pipes."""
        self.kill()
        self._process.wait()
        self._results.close()
        with suppress(OSError):  # a part of a job may be unsent
            self._jobs.close()


def _not_started(cause: str) -> OutputError:
    return OutputError(f"a worker could not start: {cause}; --jobs 1 needs none")


def _module_path() -> list[str]:
    """Ours, but with the working folder last, since a user's signal.py would hide Python's."""
    folders = [os.path.realpath(each) for each in sys.path if isinstance(each, str)]
    here = os.path.realpath(os.curdir)
    if Path(here) == Path(__file__).resolve().parents[3]:  # trackgen itself is loaded from there
        return folders
    return sorted(folders, key=lambda folder: folder == here)


def _send(message: bytes, pipe: IO[bytes]) -> None:
    """Pickling the bytes once more gives them a length, so they are read whole before any use."""
    pickle.dump(message, pipe)
    pipe.flush()


def serve(scratch: str) -> None:
    """The worker's end: do jobs until the parent closes the pipe, or dies."""
    gc.set_threshold(50_000)  # the writers make many objects, and few of them are garbage
    nowhere = os.open(os.devnull, os.O_RDWR)
    jobs, results = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    for stream in (0, 1):  # so that nothing that a job reads or prints can disturb the pipes
        os.dup2(nowhere, stream)

    waiting: SimpleQueue[bytes] = SimpleQueue()
    threading.Thread(target=_receive, args=(jobs, waiting, scratch), daemon=True).start()
    with suppress(OSError):
        results.write(_READY)
        results.flush()
        while True:
            _send(_answer(waiting.get()), results)
    os._exit(0)


def _receive(jobs: IO[bytes], waiting: SimpleQueue[bytes], scratch: str) -> None:
    """This has a thread, so that the parent's death is seen in the middle of a job too."""
    try:
        while True:
            waiting.put(pickle.load(jobs))
    except _CLOSED_PIPE:
        shutil.rmtree(scratch, ignore_errors=True)  # since the parent no longer can
    finally:
        os._exit(0)


def _answer(message: bytes) -> bytes:
    """A job's result, its error and the error's traceback, pickled."""
    try:
        job = pickle.loads(message)
        return pickle.dumps((job(), None, ""))
    except BaseException as error:  # a panic in Rust is not an Exception
        return pickle.dumps((None, _portable(error), traceback.format_exc()))


def _portable(error: BaseException) -> BaseException:
    """The error, or its text if the parent could not rebuild it."""
    try:
        return pickle.loads(pickle.dumps(error))
    except Exception:
        return RuntimeError(repr(error))
