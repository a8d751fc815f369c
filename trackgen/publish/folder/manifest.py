"""`manifest.json`: what an edition was built from, and the SHA-256 of each of its files."""

import hashlib
import json
import platform
import re
from collections.abc import Iterable
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Any

from trackgen.errors import InputError
from trackgen.inputs import files
from trackgen.maintenance.night.records import StoredDecisions, stored_decisions
from trackgen.publish.edition.model import Edition
from trackgen.publish.folder import disk
from trackgen.quoting import quoted
from trackgen.reports.text.words import TEMPLATES
from trackgen.version import __version__

NAME = "manifest.json"
FORMAT = 1
DECISIONS = "decisions"  # the key of what a build has found, which is no part of its recipe
SAID = "notices"  # likewise, of the digests of its notices, by which the next build knows new ones
# The libraries whose versions can change a byte of the output.
_LIBRARIES = (
    "fonttools",
    "formualizer",
    "jinja2",
    "lxml",
    "matplotlib",
    "noto-cjk-sans-otc",
    "numpy",
    "openpyxl",
    "pandas",
    "pillow",
    "scipy",
    "typst",
)
Manifest = dict[str, Any]


def digest(content: bytes) -> str:
    """The SHA-256 of some bytes, in hexadecimal."""
    return hashlib.sha256(content).hexdigest()


def file_digest(path: Path) -> str | None:
    """A file's SHA-256, or None if there is no file that we may read."""

    def hash_file() -> str | None:
        if not path.is_file():
            return None
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()

    try:
        # A lack of rights is not waited out: it is usual for other people's files.
        return disk.retry(hash_file, disk.is_busy)
    except OSError as error:
        if disk.may_be_open(error):
            return None
        raise


def recipe(edition: Edition) -> Manifest:
    """The edition's manifest, without its files. Two builds of one recipe give the same bytes."""
    described = {
        "format": FORMAT,
        **_installation(),
        "attachments": _joint_digest(edition.attachments()),
        "edition": edition.resolved(),
    }
    return json.loads(json.dumps(described))  # as it will be read back, with lists for tuples


@cache  # a running program keeps the code that it started with
def _installation() -> Manifest:
    versions = {"trackgen": __version__, "python": platform.python_version()}
    for library in _LIBRARIES:
        versions[library] = metadata.version(library)
    package = Path(__file__).parents[2]
    source = [*package.rglob("*.py"), *TEMPLATES.rglob("*.[jt]*")]
    # The digest also tells apart two commits of one version.
    return {"versions": versions, "program": _joint_digest(source)}


def encode(manifest: Manifest) -> bytes:
    """The bytes of `manifest.json`."""
    text = json.dumps(manifest, indent=1, ensure_ascii=False) + "\n"
    return text.encode(errors="backslashreplace")  # for half a surrogate pair, that is JSON too


def read(folder: Path) -> Manifest | None:
    """A folder's manifest, if it has one. Every path in it lies inside the folder."""
    path = folder / NAME
    if not path.exists():
        return None
    try:
        manifest = json.loads(files.read_text(path, notices=[]))
        version = manifest["format"]
        names = manifest["files"].keys()
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        raise InputError(
            f"{path} is damaged, or is not trackgen's; restore it, or use another folder"
        ) from None
    if version != FORMAT:
        raise InputError(
            f"{path} has format {quoted(version)}, and this trackgen reads {FORMAT}; upgrade it"
        )
    refuse_outside(path, names)
    if NAME in names:
        raise InputError(f"{path} lists itself; restore it, or use another folder")
    return manifest


def listed(folder: Path) -> dict[str, str]:
    """The SHA-256 that each of an edition's files was built with, the manifest's too."""
    manifest = read(folder)
    if manifest is None:
        return {}
    return {**manifest["files"], NAME: file_digest(folder / NAME)}


def refuse_outside(path: Path, names: Iterable[str]) -> None:
    """Refuse a name, listed in the file at `path`, that could lead out of that file's folder."""
    for name in names:
        if re.search(r"[\\:\0]", name) or {"", ".", ".."} & set(name.split("/")):
            raise InputError(f"{path} lists {quoted(name)}, which is not a file inside the folder")


def _joint_digest(paths: Iterable[Path]) -> str:
    """One SHA-256 for the names and contents of some files, wherever they lie."""
    entries = sorted((path.name, file_digest(path)) for path in paths)
    return digest(repr(entries).encode())


def decisions(stored: Manifest) -> StoredDecisions:
    """Read a manifest's cases, rules and lines."""
    return stored_decisions(stored["edition"], stored.get(DECISIONS, {}))
