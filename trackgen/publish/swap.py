"""Exchange two folders: in one step where the system can, and otherwise in three."""

import ctypes
import errno
import os
import sys
from pathlib import Path

_HERE, _EXCHANGE = -100, 2  # AT_FDCWD; RENAME_EXCHANGE on Linux and RENAME_SWAP on macOS
_UNSUPPORTED = (errno.EINVAL, errno.ENOSYS, errno.ENOTSUP, errno.EXDEV, errno.EPERM)


def exchange(live: Path, other: Path, aside: Path) -> None:
    """Give each folder the other's name. After an error, `live` is as it was.

    Without the single step, `live` is absent for an instant, and lies whole at `aside`. Windows
    refuses to move it at all while one of its files is open.
    """
    if _in_one_step(live, other):
        return
    live.rename(aside)
    try:
        other.rename(live)
    except OSError:
        aside.rename(live)
        raise
    aside.rename(other)


def _in_one_step(one: Path, other: Path) -> bool:
    if sys.platform == "win32":
        return False
    library, first, second = ctypes.CDLL(None, use_errno=True), os.fsencode(one), os.fsencode(other)
    if hasattr(library, "renameat2"):
        failed = library.renameat2(_HERE, first, _HERE, second, _EXCHANGE)
    elif hasattr(library, "renamex_np"):
        failed = library.renamex_np(first, second, _EXCHANGE)
    else:
        return False
    if failed and (code := ctypes.get_errno()) not in _UNSUPPORTED:
        raise OSError(code, os.strerror(code), str(one))
    return not failed
