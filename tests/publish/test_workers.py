"""The pool of workers, started from the kinds of program that users write."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

from trackgen.errors import InputError, OutputError
from trackgen.publish.build import cores
from trackgen.publish.build.workers import pool

UNGUARDED = """
import multiprocessing, os, sys
from trackgen.publish.build.workers import pool

print("started")
before = dict(os.environ), sys.modules["__main__"]
with pool(2) as executor:
    print(executor.submit(os.getpid).result() != os.getpid())
    print(executor.submit(os.getenv, "OPENBLAS_NUM_THREADS").result())
print(before == (dict(os.environ), sys.modules["__main__"]))
multiprocessing.set_start_method("spawn")
"""

IN_A_DAEMON = """
import multiprocessing, os
from trackgen.publish.build.workers import pool

def stays_in_this_process():
    with pool() as executor:
        return executor.submit(os.getpid).result() == os.getpid()

if __name__ == "__main__":
    with multiprocessing.get_context("spawn").Pool(1) as daemons:
        print(daemons.apply(stays_in_this_process))
"""


def printed_by(*arguments, typed=None):
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "4"}
    command = [sys.executable, *arguments]
    done = subprocess.run(command, input=typed, env=environment, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout.split()


@pytest.mark.parametrize("form", ["script", "command", "typed"])
def test_a_program_with_no_guard_runs_once_and_is_left_as_it_was(form, tmp_path):
    script = tmp_path / "script.py"
    script.write_text(UNGUARDED)
    arguments = {"script": [script], "command": ["-c", UNGUARDED], "typed": ["-"]}
    assert printed_by(*arguments[form], typed=UNGUARDED) == ["started", "True", "1", "True"]


def test_a_daemonic_process_works_on_one_core(tmp_path):
    script = tmp_path / "script.py"
    script.write_text(IN_A_DAEMON)
    assert printed_by(script) == ["True"]


DIES_WHILE_SENDING = """
import os, pickle
from trackgen.publish.build import worker_process

def send_half(message, pipe):
    pipe.write(pickle.dumps(message)[: len(message) // 2])
    pipe.flush()
    os._exit(9)

worker_process._send = send_half
"""
ENDLESS = "import threading; threading.Event().wait()"


def test_a_worker_that_dies_while_it_sends_is_an_error():
    with pytest.raises(OutputError, match="a worker was killed"), pool(2) as workers:
        workers.submit(exec, ENDLESS, {})
        workers.submit(exec, DIES_WHILE_SENDING, {}).result()
        workers.submit(bytes, 1_000_000).result(timeout=120)


def test_ctrl_c_ends_the_running_jobs_and_their_temporary_files():
    with pytest.raises(KeyboardInterrupt), pool(2) as workers:
        endless = workers.submit(exec, ENDLESS, {})
        scratch = workers.submit(tempfile.mkdtemp).result()
        raise KeyboardInterrupt
    assert endless.done()
    assert not Path(scratch).exists()


def test_workers_die_with_their_parent(tmp_path, monkeypatch):
    """They share its standard error, which is read to its end."""
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    job = "import os, threading; os.kill(os.getppid(), 9); threading.Event().wait()"
    script = "from trackgen.publish.build.workers import pool\n"
    script += f"with pool(2) as workers: workers.submit(exec, {job!r}, {{}}).result()"
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, timeout=120)
    assert (done.stderr, list(tmp_path.iterdir())) == (b"", [])


def test_a_jobs_error_arrives_and_what_it_prints_disturbs_nothing():
    with pool(2) as workers:
        assert workers.submit(os.write, 1, b"noise").result() == 5
        with pytest.raises(InputError, match="bad K"):
            job = "import trackgen; raise trackgen.InputError('bad K')"
            workers.submit(exec, job, {}).result()
        with pytest.raises(RuntimeError, match="Panic"):
            workers.submit(exec, "class Panic(BaseException): pass\nraise Panic", {}).result()


def test_a_worker_is_replaced_after_its_jobs():
    with pool(2, jobs_each=1) as workers:
        assert len({workers.submit(os.getpid).result() for _ in range(3)}) == 3


@pytest.mark.parametrize("host", ["/usr/bin/qgis", "qgis-bin.exe", "pythonservice.exe", "", None])
def test_a_host_that_is_not_python_is_not_started(monkeypatch, host):
    monkeypatch.setattr(sys, "executable", host)
    monkeypatch.delattr(subprocess, "Popen")
    with pool(2) as workers:
        assert workers.submit(os.getpid).result() == os.getpid()


def test_a_file_in_the_working_folder_hides_no_module(tmp_path, monkeypatch):
    (tmp_path / "signal.py").write_text("raise SystemExit('the signal at the junction')")
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend("")  # as in a notebook
    with pool(2) as workers:
        assert workers.submit(os.getpid).result() != os.getpid()


@pytest.mark.parametrize(
    ("groups", "files", "expected"),
    [
        ("0::/", {"cpu.max": "150000 100000"}, 2),
        ("0::/", {"cpu.max": "max 100000"}, 16),
        ("0::/a/b", {"a/cpu.max": "50000 100000", "a/b/cpu.max": "400000 100000"}, 1),
        ("1:cpu:/docker/a", {"cpu/cpu.cfs_quota_us": "300", "cpu/cpu.cfs_period_us": "100"}, 3),
        ("1:cpu:/", {"cpu/cpu.cfs_quota_us": "-1", "cpu/cpu.cfs_period_us": "100"}, 16),
    ],
)
def test_a_cpu_quota_counts(tmp_path, monkeypatch, groups, files, expected):
    for name, text in {"own": groups, **files}.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(f"{text}\n")
    monkeypatch.setattr(cores, "_OWN_GROUPS", tmp_path / "own")
    monkeypatch.setattr(cores, "_ALL_GROUPS", tmp_path)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(16), raising=False)
    assert cores.usable_cores() == expected
