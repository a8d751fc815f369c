"""Waiting for long work in such a way that Ctrl-C is heeded at once."""

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from typing import Any, TypeVar

Result = TypeVar("Result")

_LONGEST_WAIT = 0.2  # s; Windows acts on Ctrl-C only between waits


def as_ended(futures: Iterable[Future[Result]]) -> Iterator[Future[Result]]:
    """Give each job as it ends. Unlike `as_completed`, this heeds Ctrl-C on Windows too."""
    pending = set(futures)
    while pending:
        ended, pending = wait(pending, _LONGEST_WAIT, FIRST_COMPLETED)
        yield from ended


def result_of(future: Future[Result]) -> Result:
    """Wait for one job."""
    return next(as_ended([future])).result()


def interruptibly(function: Callable[..., Result], /, *arguments: Any, **options: Any) -> Result:
    """Call a function in another thread, since Python acts on Ctrl-C only outside compiled code."""
    thread = ThreadPoolExecutor(1)
    try:
        return result_of(thread.submit(function, *arguments, **options))
    finally:
        thread.shutdown(wait=False)
