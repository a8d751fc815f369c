"""The folder that readers use. It always holds one whole edition, and loses nobody's file.

A new edition is staged beside it. A twin of the folder, made of hard links, gets the new files
and changes places with it. The folder itself is then brought up to date out of sight, and changes
back, so that it keeps its owner, its permissions and its shares.
"""

import json
import os
import shutil
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path

from filelock import FileLock, Timeout

from trackgen.errors import OutputError
from trackgen.publish import manifest
from trackgen.publish.manifest import Manifest, file_digest
from trackgen.publish.swap import exchange


class Folder:
    """An output folder, to be used through `claim`."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.work = path.parent / f".{path.name}.trackgen"
        self._fresh, self._twin, self._aside = (
            self.work / part for part in ("fresh", "twin", "aside")
        )
        self._generated = self.work / "generated.json"  # exists once readers may have seen the twin
        self._staged: dict[str, str] = {}
        self.notices: list[str] = []

    def is_current(self, recipe: Manifest) -> bool:
        """Whether the folder holds this edition, whole and unedited."""
        old = manifest.read(self.path) or {}
        listed = old.pop("files", {})
        return old == recipe and all(
            file_digest(self.path / name) == sha for name, sha in listed.items()
        )

    def stage(self, name: str, content: bytes) -> None:
        """Write one file of the new edition, out of readers' sight."""
        path = self._fresh / name
        path.parent.mkdir(parents=True, exist_ok=True)
        _write_through(path, content)
        self._staged[name] = manifest.digest(content)

    def publish(self, recipe: Manifest) -> None:
        """Replace the old edition with the staged one."""
        self.stage(
            manifest.NAME, manifest.encode(recipe | {"files": dict(sorted(self._staged.items()))})
        )
        if not self.path.exists():
            self._fresh.rename(self.path)
            return
        old = (manifest.read(self.path) or {}).get("files", {})
        old[manifest.NAME] = file_digest(self.path / manifest.NAME)
        self._refuse_clashes(old)
        shutil.copytree(self.path, self._twin, symlinks=True, copy_function=_link)
        kept = self._install(old)
        _write_through(
            self._generated, json.dumps([*old.values(), *self._staged.values()]).encode()
        )
        exchange(self.path, self._twin, self._aside)
        self.notices += [
            f"{name} had been edited, and is kept as {keep}" for name, keep in kept.items()
        ]
        if gone := sorted(old.keys() - self._staged.keys() - kept.keys()):
            notice = f"{len(gone)} files that this edition no longer has, such as {gone[0]},"
            self.notices.append(f"{notice} are removed")
        with suppress(OSError):  # the twin is a whole edition, and can stay
            self._install(old)
            exchange(self.path, self._twin, self._aside)

    def clear_up(self) -> None:
        """Undo what a killed build left, and save anything that someone wrote into it."""
        if self._aside.exists() and not self.path.exists():
            self._aside.rename(self.path)
        if self._generated.exists() and self.path.exists():
            generated = self._generated.read_text()
            for leftover in (self._twin, self._aside):
                for path in _files(leftover):
                    self._rescue(path, self.path / path.relative_to(leftover), generated)
            self._generated.unlink()
        if self.work.exists():
            shutil.rmtree(self.work)

    def _refuse_clashes(self, old: Mapping[str, str]) -> None:
        for name in (*old, *self._staged):
            for parent in Path(name).parents[:-1]:
                place = self.path / parent
                if place.resolve() != place or place.is_file():
                    raise OutputError(
                        f"{place} is a link or a file where the edition needs a folder; move it"
                    )
        for name, sha in self._staged.items():
            path = self.path / name
            if name not in old and os.path.lexists(path) and file_digest(path) != sha:
                raise OutputError(
                    f"{path} is not from an earlier build, and would be overwritten; move it"
                )

    def _install(self, old: Mapping[str, str]) -> dict[str, str]:
        """Turn the folder that is out of sight into the new edition. Return the files kept."""
        kept = {}
        for name, sha in old.items():
            path = self._twin / name
            found = file_digest(path)
            if not os.path.lexists(path) or (found and found == self._staged.get(name)):
                continue
            if found == sha:
                path.unlink()
            else:
                kept[name] = path.rename(_free_name(path)).relative_to(self._twin).as_posix()
        for name in self._staged:
            if not (path := self._twin / name).exists():
                path.parent.mkdir(parents=True, exist_ok=True)
                _link(self._fresh / name, path)
        for emptied in sorted(
            {parent for name in old for parent in Path(name).parents[:-1]}, reverse=True
        ):
            with suppress(OSError):
                (self._twin / emptied).rmdir()
        return kept

    def _rescue(self, path: Path, live: Path, generated: str) -> None:
        if live.exists() and path.samefile(live):
            return
        sha = file_digest(path)
        if sha and sha not in generated and sha not in map(file_digest, live.parent.glob("*")):
            live.parent.mkdir(parents=True, exist_ok=True)
            saved = path.rename(_free_name(live) if os.path.lexists(live) else live)
            self.notices.append(f"{live.name} was changed during a build, and is kept as {saved}")


@contextmanager
def claim(path: Path) -> Iterator[Folder]:
    """The folder, for this process alone. The system drops the lock if the process dies."""
    path = Path(os.path.realpath(path))
    if path.exists() and not path.is_dir():
        raise OutputError(f"cannot write to {path}: it is a file, not a folder")
    if os.path.ismount(path):
        raise OutputError(
            f"cannot write to {path}: it is the top of a drive; use a folder inside it"
        )
    folder = Folder(path)
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with FileLock(path.parent / f".{path.name}.lock", timeout=0) as lock:
            try:
                folder.clear_up()
                yield folder
            finally:
                folder.clear_up()
                with suppress(OSError):  # Windows removes it on release
                    Path(lock.lock_file).unlink()
    except Timeout:
        raise OutputError(f"{path} is busy: another build is writing to it") from None
    except OSError as error:
        cause = f"{error.strerror or error}" + (f" ({error.filename})" if error.filename else "")
        hint = "; close any open file in it, and check the permissions of it and its parent"
        raise OutputError(
            f"cannot write to {path}: {cause}{hint * isinstance(error, PermissionError)}"
        ) from None


def _write_through(path: Path, content: bytes) -> None:
    with path.open("wb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())


def _link(source: str | Path, target: str | Path) -> None:
    try:
        os.link(source, target)
    except OSError:  # no hard links on this drive, or to another user's file
        shutil.copy2(source, target)


def _files(folder: Path) -> list[Path]:
    paths = (Path(root, name) for root, _, names in os.walk(folder) for name in names)
    return [path for path in paths if not path.is_symlink()]


def _free_name(path: Path) -> Path:
    names = (path.with_stem(f"{path.stem}.edited-{number}") for number in count(1))
    return next(name for name in names if not os.path.lexists(name))
