"""Adding events to a line's register, which is the only file of a user's that is written to.

The longer file is written beside the old one, and then takes its name in one step. So a kill or a
full disk leaves either the old register or the new one, and never a part of a row.
"""

import os
import shutil
import stat
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path

from filelock import FileLock, Timeout

from trackgen.errors import OutputError
from trackgen.maintenance.line.line_check import LineCheck
from trackgen.maintenance.register.appending import Signature, with_events
from trackgen.maintenance.register.entries import Entry, Event
from trackgen.maintenance.register.events import imposing
from trackgen.maintenance.register.reading import read_register
from trackgen.publish.folder import disk
from trackgen.reports.documents.register_texts import cause_of, event_lines

_LONGEST_WAIT = 30  # s, for another program that is recording
_WRITABLE_BY_ALL = 0o666

Recorded = tuple[LineCheck, Sequence[Event]]


def record_needs(checked: LineCheck, signature: Signature) -> Recorded:
    """Impose every restriction that a line's register lacks."""
    if not _impositions(checked):  # so a register that is open, or read-only, stops no quiet night
        return checked, []
    try:
        return record(checked, _impositions, signature)
    except OutputError as error:
        unnumbered = [
            each._replace(entry=replace(each.entry, id="")) for each in _impositions(checked)
        ]
        for line in event_lines(unnumbered, checked):
            error.add_note(line)
        raise


def record(
    checked: LineCheck, events_for: Callable[[LineCheck], Sequence[Event]], signature: Signature
) -> Recorded:
    """Add some events to a line's register. Return the check with its new register, and them.

    Args:
        events_for: finds them. It is given the register as it is once no other program can write.
    """
    register, names = checked.loaded.register, checked.loaded.names
    assert register is not None
    path = Path(os.path.realpath(register.path))  # a link must stay one
    try:
        with _locked(path):
            content = path.read_bytes()
            register = read_register(register.path, names, content)
            checked = checked.with_register(register)
            events = events_for(checked)
            if events:
                longer = with_events(content, register, events, signature)
                # What could not be read back is never written.
                checked = checked.with_register(read_register(register.path, names, longer))
                _replace(path, content, longer)
    except OSError as error:
        raise _failure(path, f"{error.strerror}; {disk.remedy(error)}") from None
    return checked, events


@contextmanager
def naming_what_was_recorded(lines: Sequence[str]) -> Iterator[None]:
    """Add some lines to any error, so that a later failure hides no new restriction."""
    try:
        yield
    except BaseException as error:  # Ctrl-C too
        for line in lines:
            error.add_note(line)
        raise


def needs_with_causes(checked: LineCheck) -> list[Entry]:
    """The entries that a line's sites call for, each with its damage in words."""
    needs = checked.restrictions.needs.items()
    return [replace(need, cause=cause_of(each.site, checked)) for each, need in needs]


def _impositions(checked: LineCheck) -> list[Event]:
    loaded = checked.loaded
    assert loaded.register is not None
    return imposing(needs_with_causes(checked), loaded.register, loaded.family.train_names)


@contextmanager
def _locked(path: Path) -> Iterator[None]:
    lock = FileLock(path.with_name(f".{path.name}.lock"), _LONGEST_WAIT, mode=_WRITABLE_BY_ALL)
    try:
        with lock:
            yield
    except Timeout:
        raise _failure(path, "another program is writing to it; try again") from None


def _replace(path: Path, old: bytes, new: bytes) -> None:
    _refuse_if_open(path)
    draft = path.with_name(f"{path.name}.trackgen-new")
    try:
        draft.unlink(missing_ok=True)  # one that a killed run has left
        disk.write(draft, new)
        _copy_rights(path, draft)
        if path.read_bytes() != old:
            raise _failure(path, "someone has just saved it; try again")
        disk.rename(draft, path)
    finally:
        with suppress(OSError):
            draft.unlink()
    disk.keep_names(path.parent)


def _refuse_if_open(path: Path) -> None:
    """A spreadsheet that has the file open would save its old rows over our new ones.

    Windows refuses the rename by itself. Elsewhere, only the spreadsheet's own lock file tells.
    """
    for name in (f"~${path.name}", f".~lock.{path.name}#"):
        if path.with_name(name).exists():
            raise _failure(
                path, f"it is open in a spreadsheet; close it, or if it is not, delete {name}"
            )
    if not (path.stat().st_mode & stat.S_IWUSR and os.access(path, os.W_OK)):
        raise _failure(path, "it is read-only; give this account the right to change it")


def _copy_rights(source: Path, target: Path) -> None:
    """Whoever could lift a restriction before must still be able to."""
    owner = source.stat()
    if hasattr(os, "chown"):
        for user in (owner.st_uid, -1):
            with suppress(OSError):  # only an administrator may give a file away
                os.chown(target, user, owner.st_gid)
    with suppress(OSError):  # some shares have no such rights
        shutil.copystat(source, target)
        os.utime(target)


def _failure(path: Path, cause: str) -> OutputError:
    return OutputError(f"cannot write the register {path}, so NOTHING WAS RECORDED: {cause}")
