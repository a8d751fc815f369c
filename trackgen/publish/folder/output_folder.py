"""The folder that readers use. It holds one whole edition, and loses nobody's file."""

import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from trackgen.errors import OutputError
from trackgen.publish.folder import disk, manifest, stand_in, update
from trackgen.publish.folder.lock import locked
from trackgen.publish.folder.manifest import Manifest, file_digest


class Folder:
    """An output folder that this process has locked. Get one from `claim`."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.notices: list[str] = []

    def is_current(self, recipe: Manifest) -> bool:
        """Whether the folder holds the edition of this recipe, whole and unedited."""
        published = manifest.read(self.path) or {}
        digests = published.pop("files", {})
        published.pop(manifest.DECISIONS, None)
        published.pop(manifest.SAID, None)
        if published != recipe:
            return False
        return all(file_digest(self.path / name) == digest for name, digest in digests.items())

    def publish(self, recipe: Manifest, files: Mapping[str, bytes]) -> None:
        """Replace the old edition with a new one.

        Args:
            recipe: the new edition's manifest, without its files.
            files: the content of each file, by its path in the folder.
        """
        new = {name: manifest.digest(files[name]) for name in sorted(files)}
        contents = {**files, manifest.NAME: manifest.encode(recipe | {"files": new})}
        new[manifest.NAME] = manifest.digest(contents[manifest.NAME])
        old = manifest.listed(self.path)
        update.refuse_linked_folders(self.path, [*old, *new])

        staying = {name for name in new if self._is_in_place(name, new[name], old)}
        if self._was_built_by_another_program(recipe):
            # Release 1.1.0 wrote under names with a dot, so its files may be marked as hidden.
            staying -= old.keys()
        going = {}
        for name, digest in old.items():
            if name not in staying and os.path.lexists(self.path / name):
                going[name] = digest
        coming = {name: contents[name] for name in new if name not in staying}

        self.path.mkdir(exist_ok=True)
        try:
            real_folder = stand_in.put_up(self.path, old)
            update.apply(real_folder, going, coming)
        except BaseException:
            with suppress(OSError):  # the first fault is the one to report
                self.clear_up()
            raise
        self.clear_up()

        removed = sorted(old.keys() - new.keys())
        if removed:
            self.notices.append(_removal_notice(removed))

    def clear_up(self) -> None:
        """Finish or undo what this build or a killed one began."""
        notices = stand_in.clear_release_1_0(self.path)
        notices += update.settle(stand_in.real_folder(self.path))
        notices += stand_in.take_down(self.path)
        for notice in notices:
            if notice not in self.notices:
                self.notices.append(notice)

    def _was_built_by_another_program(self, recipe: Manifest) -> bool:
        published = manifest.read(self.path) or {}
        return published.get("program") != recipe.get("program")

    def _is_in_place(self, name: str, digest: str, old: Mapping[str, str]) -> bool:
        """Whether a new file is already there, with this SHA-256.

        Raises `OutputError` if its place is taken by a file that is not the `old` edition's.
        """
        path = self.path / name
        if name in old or not os.path.lexists(path):
            return file_digest(path) == digest
        # On a disk that ignores case, it may be our own file under an id of another case.
        for old_name in old:
            old_path = self.path / old_name
            same_letters = old_name.casefold() == name.casefold()
            if same_letters and old_path.exists() and old_path.samefile(path):
                return False
        if file_digest(path) != digest:
            raise OutputError(
                f"{path} is not from an earlier build, and would be overwritten; move it"
            )
        return True


@contextmanager
def claim(path: Path) -> Iterator[Folder]:
    """Lock an output folder, and clear up after any build that was stopped in it.

    An `OSError` inside the `with` block becomes an `OutputError` that names the path and a remedy.
    """
    path = Path(os.path.realpath(path))
    folder = Folder(path)
    try:
        if path.exists() and not path.is_dir():
            raise OutputError(f"cannot write to {path}: it is a file, not a folder; choose another")
        path.parent.mkdir(parents=True, exist_ok=True)
        with locked(path):
            folder.clear_up()
            yield folder
    except OSError as error:
        place = _as_readers_know_it(Path(error.filename or path), path)
        cause = error.strerror or error
        raise OutputError(f"cannot write to {place}: {cause}; {disk.remedy(error)}") from None


def _removal_notice(removed: list[str]) -> str:
    if len(removed) == 1:
        return f"{removed[0]}, which this edition no longer has, is removed"
    return (
        f"{len(removed)} files that this edition no longer has, such as {removed[0]}, are removed"
    )


def _as_readers_know_it(place: Path, folder: Path) -> Path:
    """The path of a fault, without the temporary names of the update."""
    for parent in (place, *place.parents):
        if stand_in.is_spare(parent, folder):
            place = folder / place.relative_to(parent)
            break
    if place.name.startswith((".trackgen-", ".trackgen.")):  # a journal or the lock
        return place.parent
    return update.published_path(place)
