"""Commands, timed from start to exit, and release 1.0.0 as a yardstick."""

import atexit
import io
import os
import shutil
import subprocess
import sys
import tarfile
import tempfile
from contextlib import suppress
from functools import cache
from pathlib import Path

import psutil

_RELEASE_1_0 = "9f90577"
_ROOT = Path(__file__).parents[1]


def arguments(*given: object) -> list[str]:
    """The command line of this checkout's trackgen."""
    return [sys.executable, "-m", "trackgen", *map(str, given)]


def command(*given: object) -> None:
    """Run it."""
    subprocess.run(
        arguments(*given), check=True, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    )


def released(*given: object) -> None:
    """Run a command of release 1.0.0."""
    in_release(*arguments(*given)[1:])


def in_release(*for_python: str) -> str:
    """Run Python with release 1.0.0 and the same libraries, and give what it prints."""
    folder, command = _release(), [sys.executable, *for_python]
    own = os.environ | {"PYTHONPATH": str(folder)}
    return subprocess.check_output(
        command, cwd=folder, env=own, text=True, stderr=subprocess.DEVNULL
    )


@cache
def _release() -> Path:
    folder = Path(tempfile.mkdtemp())
    atexit.register(shutil.rmtree, folder)
    archive = subprocess.check_output(["git", "archive", _RELEASE_1_0], cwd=_ROOT)
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder, filter="data")
    (folder / "templates").rename(folder / "trackgen" / "templates")
    return folder


def resident_memory(*given: object) -> float:
    """The peak sum of its processes' resident sets, in which shared libraries count for each."""
    peak, process = (
        0,
        psutil.Popen(arguments(*given), stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL),
    )
    while True:
        with suppress(psutil.Error):
            family = [process, *process.children(recursive=True)]
            peak = max(peak, sum(each.memory_info().rss for each in family))
        with suppress(psutil.TimeoutExpired):
            if process.wait(0.05):
                raise ChildProcessError(f"trackgen {given[0]} failed")
            return peak
