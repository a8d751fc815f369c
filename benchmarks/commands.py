"""Commands of this checkout and of earlier releases, measured from start to exit."""

import atexit
import io
import json
import shutil
import subprocess
import sys
import tarfile
import tempfile
import time
from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import psutil

from benchmarks.measure import time_of_children

Keys = Mapping[str, Any]  # those of a case file

_COMMITS = {"1.0.0": "9f90577", "1.1.0": "910d3b3", "1.2.0": "91ef8ce"}
_CHECKOUT = Path(__file__).parents[1]
_SAMPLING = 0.05  # s between two readings of the memory
_LIMIT_EXCEEDED = 1  # an exit status that is a result here, and not a failure

# The first case is checked once more beforehand, to get the imports done.
_LOOP_OVER_CHECK = """
import json, sys, time, trackgen
cases = json.load(sys.stdin)
trackgen.check({**cases[0], "defect": []})
start = time.process_time()
results = [trackgen.check(case) for case in cases]
print(json.dumps([time.process_time() - start, results]))
"""


class Usage(NamedTuple):
    """What a command took.

    Attributes:
        seconds: from its start to its exit.
        processor_seconds: those of all its processes together.
        memory: the peak sum of its processes' resident sets, in bytes. A shared library counts
            once for each process.
    """

    seconds: float
    processor_seconds: float
    memory: float


def command(*arguments: object, release: str | None = None) -> None:
    """Run a command of this checkout's trackgen, or of a release."""
    process = _start(arguments, release)
    _require_success(process.wait(), arguments)


def usage(*arguments: object, release: str | None = None) -> Usage:
    """Run a command as `command` does, and watch its memory."""
    process = _start(arguments, release)
    start = time.perf_counter()
    processor_start = time_of_children()
    peak = 0
    while process.poll() is None:
        with suppress(psutil.Error):  # a worker may end while it is being read
            parent = psutil.Process(process.pid)
            family = [parent, *parent.children(recursive=True)]
            peak = max(peak, sum(each.memory_info().rss for each in family))
        time.sleep(_SAMPLING)
    _require_success(process.returncode, arguments)
    return Usage(time.perf_counter() - start, time_of_children() - processor_start, peak)


def loop_over_check(cases: Sequence[Keys], release: str) -> tuple[float, list[dict[str, Any]]]:
    """The processor time of a release's `trackgen.check` over some cases, and its results."""
    printed = subprocess.check_output(
        [sys.executable, "-W", "ignore", "-c", _LOOP_OVER_CHECK],
        input=json.dumps(cases),
        cwd=_source_of(release),
        text=True,
    )
    seconds, results = json.loads(printed)
    return seconds, results


def save_as_toml(keys: Keys, path: Path) -> Path:
    """Write a case file. For such plain values, TOML differs from JSON only in its signs."""
    lines = []
    for key, value in keys.items():
        lines.append(f"{key} = {json.dumps(value, separators=(', ', ' = '))}")
    path.write_text("\n".join(lines))
    return path


def _start(arguments: Sequence[object], release: str | None) -> subprocess.Popen[bytes]:
    # Python looks for the package in the working folder first.
    return subprocess.Popen(
        [sys.executable, "-m", "trackgen", *map(str, arguments)],
        cwd=_source_of(release) if release else None,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    )


def _require_success(status: int, arguments: Sequence[object]) -> None:
    if status == _LIMIT_EXCEEDED and arguments[0] in ("check", "line"):
        return
    if status:
        raise ChildProcessError(f"trackgen {arguments[0]} ended with status {status}")


@cache
def _source_of(release: str) -> Path:
    """A folder with a release's source, taken from the history. It runs on our libraries."""
    folder = Path(tempfile.mkdtemp())
    atexit.register(shutil.rmtree, folder)
    archive = subprocess.check_output(["git", "archive", _COMMITS[release]], cwd=_CHECKOUT)
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder, filter="data")
    (folder / "templates").rename(folder / "trackgen" / "templates")
    # Our own modules are compiled already, so its first run must not pay for that.
    subprocess.run([sys.executable, "-m", "compileall", "-q", folder / "trackgen"], check=True)
    return folder
