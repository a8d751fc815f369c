"""How a command ends: its exit status, and what it says of a failure or of Ctrl-C."""

import atexit
import os
import signal
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from typing import NoReturn

from trackgen.errors import FailedCheck, InputError, OutputError

_CHECK_FAILED, _BAD_INPUT, _NOT_WRITTEN, _UNEXPECTED, _INTERRUPTED = 1, 2, 3, 4, 130
_TIME_TO_UNDO = 2  # s, in which a further Ctrl-C is ignored


class _CtrlC:
    """A handler of Ctrl-C. A second press must not cut short the undoing of a half-made change."""

    def __init__(self) -> None:
        self.pressed_at: float | None = None

    def __call__(self, *_: object) -> None:
        if self.pressed_at is None:
            self.pressed_at = time.monotonic()
            raise KeyboardInterrupt
        if time.monotonic() - self.pressed_at > _TIME_TO_UNDO:
            os._exit(_INTERRUPTED)  # like any kill, which the next build clears up after


def run_to_exit(command: Callable[[], object]) -> NoReturn:
    """Run a command, and exit with its status or with that of its failure."""
    ctrl_c = _CtrlC()
    is_ours = signal.getsignal(signal.SIGINT) is signal.default_int_handler
    is_ours &= threading.current_thread() is threading.main_thread()
    if is_ours:
        signal.signal(signal.SIGINT, ctrl_c)
    try:
        status = _status_of(command)
    except BaseException as error:  # a panic in Rust is not an Exception
        if ctrl_c.pressed_at is not None:  # a library may have turned it into another error
            _exit_at_once(error)
        status = _report(error)
        _flush_or_drop_output()
    finally:
        if is_ours:
            signal.signal(signal.SIGINT, signal.default_int_handler)
    sys.exit(status)


def _status_of(command: Callable[[], object]) -> int | str | None:
    status: int | str | None = 0
    try:
        command()
    except SystemExit as stop:
        # Typer turns these into a status, most of them into 1, and drops their notes.
        cause = stop.__context__
        while cause is not None:
            if isinstance(cause, KeyboardInterrupt | BrokenPipeError | EOFError):
                raise cause from None
            cause = cause.__context__
        status = stop.code
    if sys.stdout is not None:
        sys.stdout.flush()  # so that a full disk is met here, and not as Python exits
    return status


def _report(error: BaseException) -> int:
    """Say what went wrong, and return the exit status."""
    if isinstance(error, BrokenPipeError):  # the reader has stopped, and wants no message
        _say(error)
        return _NOT_WRITTEN
    if isinstance(error, InputError | OutputError | OSError):
        _say(error, str(error))
        return _BAD_INPUT if isinstance(error, InputError) else _NOT_WRITTEN
    if isinstance(error, FailedCheck):
        _say(error, f"a check failed, so nothing was written: {error}")
        return _CHECK_FAILED

    import traceback

    trace = traceback.TracebackException.from_exception(error)
    trace.__notes__ = None  # they follow, in the form that a log's reader knows
    with suppress(OSError):
        trace.print()
    _say(error, "an unexpected error stopped the command; please report the lines above")
    return _UNEXPECTED


def _say(error: BaseException, *messages: str) -> None:
    """Print the messages, after any restrictions that the error carries as notes."""
    with suppress(OSError):  # the status must still be right if the log cannot be written
        for text in (*getattr(error, "__notes__", ()), *messages):
            print("trackgen:", *text.splitlines(), file=sys.stderr, flush=True)


def _flush_or_drop_output() -> None:
    for stream in filter(None, (sys.stdout, sys.stderr)):
        try:
            stream.flush()
        except OSError:  # Python would try again as it exits, and change the status
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def _exit_at_once(error: BaseException) -> NoReturn:
    """Python's own exit would wait for a job in a thread, and for the reader of a full pipe."""
    _say(error, "interrupted")
    atexit._run_exitfuncs()  # libraries remove their temporary files
    os._exit(_INTERRUPTED)
