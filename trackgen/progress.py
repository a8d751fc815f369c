"""How a long calculation tells its caller how far it has come."""

from collections.abc import Callable

Progress = Callable[[int, int], None]  # is told the steps that are done, and how many there are


def no_progress(done: int, total: int) -> None:
    """The default for work whose progress nobody watches."""
