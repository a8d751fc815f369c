"""Exit statuses of failures, Ctrl-C, and `--jobs`."""

import os
import subprocess
import sys

import pytest
from support import COMMAND, contents, run

import trackgen
from trackgen.errors import FailedCheck

posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX's signals and pipes")
SMALL = 'formats = ["csv"]\nlines = ["line.toml"]\n[[table]]\nname = "summary"'
SHARING = [["build", "small.toml"], ["line", "line.toml"], ["plan", "line.toml"]]
SHARING.append(["lift", "line.toml", "--all", "--by", "duty engineer"])


class Panic(BaseException):
    """As a library in Rust raises."""


@pytest.mark.parametrize(
    ("error", "status"),
    [
        (KeyError("x"), 4),
        (ZeroDivisionError(), 4),
        (ArithmeticError("the beam's equations are singular"), 4),
        (MemoryError(), 4),
        (EOFError(), 4),
        (Panic(), 4),
        (FailedCheck("out of equilibrium"), 1),
        (OSError(28, "No space left on device"), 3),
    ],
    ids=repr,
)
def test_a_failure_has_its_status_and_hides_no_restriction(cli, monkeypatch, error, status):
    def fail(*_, **__):
        raise error

    cli("init")
    monkeypatch.setattr("trackgen.api.line._write", fail)
    result = cli("line", "line.toml", "--record")
    assert (result.status, "Traceback" in result.err) == (status, status == 4)
    assert error.__notes__
    assert all(f"trackgen: {note}" in result.err for note in error.__notes__)


@posix_only
@pytest.mark.parametrize("arguments", [["table", "sleeper"], ["list"], ["--help"]])
def test_a_closed_pipe_is_silent_and_not_status_1(arguments):
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([*COMMAND, *arguments], stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (done.returncode, done.stderr) == (3, b"")


# Ctrl-C comes at the fourth renaming of a file, and again at each one after it.
WHILE_PUBLISHING = """
import signal, sys
from trackgen.cli import main
signal.signal(signal.SIGINT, signal.default_int_handler)
renamed = []
def press(event, arguments):
    if event == "os.rename" and "trackgen-" in str(arguments):
        renamed.append(arguments)
        if len(renamed) >= 4:
            signal.raise_signal(signal.SIGINT)
sys.addaudithook(press)
main()
"""

# The job would never end, and is deaf to signals, as one in a library is.
IN_AN_ENDLESS_JOB = """
import os, signal, threading
from trackgen.cli import main
from trackgen.reports import formats
signal.signal(signal.SIGINT, signal.default_int_handler)
def endless(*_):
    signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    os.kill(os.getpid(), signal.SIGINT)
    threading.Event().wait()
formats.as_file = endless
main()
"""


def run_script(script, *arguments):
    command = [sys.executable, "-c", script, *arguments]
    return subprocess.run(command, capture_output=True, encoding="utf-8", timeout=120)


@posix_only
def test_ctrl_c_pressed_again_and_again_leaves_the_old_edition(cli, tmp_path):
    edition = 'formats = ["csv"]\ntable = [{{ name = "summary", K = {} }}]'
    (tmp_path / "e.toml").write_text(edition.format(1))
    cli("build", "e.toml", "-o", "site/out", "--jobs", 1)
    before = contents(tmp_path / "site")
    (tmp_path / "e.toml").write_text(edition.format(2))
    done = run_script(WHILE_PUBLISHING, "build", "e.toml", "-o", "site/out")
    assert (done.returncode, done.stderr) == (130, "trackgen: interrupted\n")
    assert contents(tmp_path / "site") == before


@posix_only
def test_ctrl_c_waits_for_no_job_and_hides_no_restriction(cli):
    cli("init")
    done = run_script(IN_AN_ENDLESS_JOB, "line", "line.toml", "--record", "-o", "x.pdf")
    assert (done.returncode, "R1" in done.stderr) == (130, True)


def test_a_users_file_hides_no_module_of_python(tmp_path):
    (tmp_path / "signal.py").write_text("raise SystemExit('the signal at the junction')")
    (tmp_path / "e.toml").write_text('formats = ["csv"]\ntable = [{ name = "summary" }]')
    done = run("build", "e.toml", "--jobs", 2, cwd=tmp_path)
    assert (done.returncode, done.stderr) == (0, "")


@pytest.fixture
def started(cli, tmp_path, monkeypatch):
    """The processes that are asked for, on a line that is long enough for workers. None starts."""
    asked = []

    def refuse(command, **_):
        asked.append(command)
        raise OSError("no more processes")

    cli("init")
    (tmp_path / "small.toml").write_text(SMALL)
    monkeypatch.setattr("trackgen.api.line._WORTH_WORKERS", 0)
    monkeypatch.setattr("trackgen.publish.build.workers.usable_cores", lambda: 4)
    monkeypatch.setattr("trackgen.publish.build.worker_process.subprocess.Popen", refuse)
    return asked


@pytest.mark.parametrize("command", SHARING, ids=lambda command: command[0])
def test_jobs_on_the_command_line(cli, started, command):
    for bad in (0, -1, 1000, "many"):
        result = cli(*command, "--jobs", bad)
        assert (result.status, "jobs" in result.err) == (2, True)
    assert "a worker could not start" in cli(*command).err
    started.clear()
    assert cli(*command, "--jobs", 1).status in (0, 1)
    assert not started


@pytest.mark.parametrize("function", ["line", "plan"])
def test_jobs_in_python(started, function):
    call = getattr(trackgen, function)
    for bad in (0, True, 2.0, "2"):
        with pytest.raises(trackgen.InputError, match="whole number from 1"):
            call("line.toml", jobs=bad)
    call("line.toml", jobs=1)
    assert not started
    with pytest.raises(trackgen.OutputError, match="could not start"):
        call("line.toml", jobs=2)
