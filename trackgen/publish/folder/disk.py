"""Changes to files that others may have open, and what to tell the user if one is refused."""

import errno
import os
import stat
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path, PurePath
from typing import TypeVar

# The waits between attempts, in seconds. A virus scanner seldom holds a file for longer.
PAUSES = (0.05, 0.1, 0.2, 0.4, 0.8, 1.6, 3.2)

Result = TypeVar("Result")


def is_busy(error: OSError) -> bool:
    """Whether the error is the one that an SMB mount on Linux gives for a file that is open."""
    return error.errno == errno.EBUSY


def may_be_open(error: OSError) -> bool:
    """Whether the error may mean that a file is open. Windows reports that as a lack of rights."""
    return isinstance(error, PermissionError) or is_busy(error)


def remedy(error: OSError) -> str:
    """What the user can do about a failed change, as the end of an error message."""
    if may_be_open(error):
        return "close it if it is open, give this account the right to change it, and try again"
    if error.errno in (errno.ENOSPC, errno.EDQUOT):
        return "free some space, and try again"
    if error.errno == errno.EROFS:
        return "mount the drive for writing, or choose another folder"
    return "check that path and its drive, and try again"


def retry(action: Callable[[], Result], passing: Callable[[OSError], bool] = may_be_open) -> Result:
    """Run `action`, and repeat it for about six seconds while its error is a `passing` one."""
    for pause in PAUSES:
        try:
            return action()
        except OSError as error:
            if not passing(error):
                raise
        time.sleep(pause)
    return action()


def write(path: Path, content: bytes) -> None:
    """Write a file, and wait until the disk has it."""
    try:
        with path.open("wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
    except OSError as error:
        error.filename = str(path)  # the error of a full disk names no file
        raise


def rename(source: Path, target: Path) -> None:
    """Rename a file over any that has the name. Retry while either is open."""
    retry(lambda: source.replace(target))


def keep_names(folder: Path) -> None:
    """Wait until the disk has a folder's renames, on a system that can tell."""
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


def remove(path: Path) -> None:
    """Remove a file if it is there. Retry while it is open."""
    if not os.path.lexists(path):
        return
    if sys.platform == "win32":  # where a read-only file cannot be removed
        with suppress(OSError):
            path.chmod(stat.S_IWRITE)
    retry(path.unlink)


def free_name(path: Path) -> Path:
    """The first unused name for an edited version of a file, such as `book.edited-1.pdf`."""
    number = 1
    while True:
        candidate = path.with_stem(f"{path.stem}.edited-{number}")
        if not os.path.lexists(candidate):
            return candidate
        number += 1


def is_top(folder: PurePath) -> bool:
    """Whether a folder is the top of a drive or a share, so that nothing can lie beside it.

    Args:
        folder: an absolute path.
    """
    return not folder.name
