"""One file of a command's results."""

import os
from contextlib import suppress
from pathlib import Path

from trackgen.errors import OutputError


def write_whole(path: Path, content: bytes) -> None:
    """Write a file, so that a failure leaves what was there before."""
    draft = path.parent / f".{path.name}.{os.getpid()}"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        draft.write_bytes(content)
        draft.replace(path)
    except OSError as error:
        with suppress(OSError):
            draft.unlink()
        raise OutputError(f"cannot write {path}: {error.strerror}") from None
