"""The nightly job: repeatable, idle when it can be, and safe."""

import errno
import json
import os
import signal
import subprocess
import sys
import time
from dataclasses import replace
from itertools import count

import numpy as np
import pytest
from support import COMMAND, contents, run

from trackgen import InputError, OutputError
from trackgen.publish import folder, swap
from trackgen.publish.build import build
from trackgen.publish.edition import read_edition
from trackgen.tables.catalogue import TABLES

TABLE = '[[table]]\nname = "sleeper"\nid = "{}"\nK = {}\nx = [0, 1]\n'
MINE = {"notes.txt": b"mine", "csv/ours.csv": b"ours"}


@pytest.fixture
def out(tmp_path):
    return tmp_path / "site" / "tables"


@pytest.fixture
def editions(tmp_path):
    """An old and a new edition. One table changes, one goes and one comes."""
    found = []
    for name, K in (("old", 1), ("new", 2)):
        text = 'formats = ["csv"]\n' + TABLE.format("both", K) + TABLE.format(name, 1)
        (path := tmp_path / f"{name}.toml").write_text(text)
        build(edition := read_edition(path), tmp_path / name, workers=1)
        found.append((edition, contents(tmp_path / name) | MINE))
    return found


@pytest.fixture(params=[True, False], ids=["one step", "three steps"])
def one_step(request, monkeypatch):
    """Both ways to exchange folders: the system's single step, and the fallback of Windows."""
    if not request.param:
        monkeypatch.setattr(swap, "_in_one_step", lambda *folders: False)
    return request.param


def publish(edition, out):
    """Build, into a folder that also holds other people's files."""
    outcome = build(edition, out, workers=1)
    for name, content in MINE.items():
        if not (out / name).exists():
            assert outcome.changed
            (out / name).write_bytes(content)
    return outcome


def test_the_same_bytes_whatever_the_zone_locale_folder_and_hash_seed(office, tmp_path):
    (tmp_path / "matplotlibrc").write_text("lines.linewidth: 9")
    changed = {"TZ": "Asia/Kathmandu", "LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONHASHSEED": "77"}
    changed |= {"PYTHONCOERCECLOCALE": "0", "SOURCE_DATE_EPOCH": "86400"}
    result = run("build", office.parent / "office.toml", cwd=tmp_path, env=os.environ | changed)
    assert result.returncode == 0
    again, first = contents(tmp_path / "output/office"), contents(office)
    assert [name for name in {*first, *again} if first.get(name) != again.get(name)] == []


def test_an_idle_build_writes_nothing_and_a_missing_file_comes_back(editions, out):
    (old, whole), _ = editions
    publish(old, out)
    stamps = {path: path.stat().st_ctime_ns for path in (out, *out.rglob("*"))}
    assert not build(old, out).changed
    assert {path: path.stat().st_ctime_ns for path in (out, *out.rglob("*"))} == stamps
    assert build(old, out, force=True, workers=1).changed
    (out / "csv/both.csv").unlink()
    assert build(old, out, workers=1).changed
    assert contents(out) == whole


def test_a_new_edition_removes_only_its_own_files(editions, out, one_step):
    (old, _), (new, whole) = editions
    publish(old, out)
    identity = out.stat().st_ino
    (notice,) = build(new, out, workers=1).notices
    assert "csv/old.csv" in notice
    assert contents(out) == whole
    assert out.stat().st_ino == identity  # so it keeps its permissions and shares
    assert list(out.parent.iterdir()) == [out]


def test_an_edited_file_is_kept_with_a_notice(editions, out):
    (old, whole), _ = editions
    publish(old, out)
    for number in (1, 2):
        (out / "csv/both.csv").write_bytes(filled_in := b"edit %d" % number)
        (notice,) = build(old, out, workers=1).notices
        assert f"kept as csv/both.edited-{number}.csv" in notice
        whole[f"csv/both.edited-{number}.csv"] = filled_in
        assert contents(out) == whole


def test_someone_elses_file_is_never_overwritten(editions, out):
    (old, whole), (new, _) = editions
    publish(old, out)
    (out / "csv/new.csv").write_bytes(b"theirs")
    with pytest.raises(OutputError, match=r"new\.csv is not from an earlier build"):
        build(new, out, workers=1)
    assert contents(out) == whole | {"csv/new.csv": b"theirs"}


@pytest.mark.parametrize("name", ["../victim", "/victim", "csv/../../victim", "..\\victim", "C:v"])
def test_a_manifest_cannot_reach_outside(editions, out, name):
    (old, _), (new, _) = editions
    publish(old, out)
    manifest = json.loads((out / "manifest.json").read_bytes())
    (out / "manifest.json").write_text(json.dumps(manifest | {"files": {name: "0"}}))
    with pytest.raises(InputError, match="not a file inside the folder"):
        build(new, out, workers=1)


@pytest.mark.skipif(sys.platform == "win32", reason="links need a privilege on Windows")
def test_a_link_cannot_lead_outside(editions, out, tmp_path):
    (old, _), (new, _) = editions
    publish(old, out)
    outside = (out / "csv").rename(tmp_path / "outside")
    (out / "csv").symlink_to(outside)
    before = contents(outside)
    with pytest.raises(OutputError, match="is a link"):
        build(new, out, workers=1)
    assert contents(outside) == before


def _raiser(code):
    def fail(*arguments):
        raise OSError(code, os.strerror(code))

    return fail


@pytest.mark.parametrize(
    ("where", "name", "code", "message"),
    [
        (os, "fsync", errno.ENOSPC, "No space left"),
        (folder, "_link", errno.ENOSPC, "No space left"),
        (folder, "exchange", errno.EACCES, "close any open file"),  # as Windows refuses
    ],
)
def test_a_full_disk_or_an_open_file_leaves_the_old_edition(
    editions, out, monkeypatch, where, name, code, message
):
    (old, whole), (new, _) = editions
    publish(old, out)
    monkeypatch.setattr(where, name, _raiser(code))
    with pytest.raises(OutputError, match=message):
        build(new, out, workers=1)
    assert contents(out) == whole
    assert list(out.parent.iterdir()) == [out]


@pytest.mark.parametrize(
    ("fault", "message"),
    [
        ({"compute": lambda K, x: {"R": np.nan, "M": 0}}, "R is not finite"),
        ({"imbalance": lambda K: np.array([1e-6])}, "out of equilibrium"),
    ],
)
def test_a_wrong_table_is_not_published(editions, out, monkeypatch, fault, message):
    (old, whole), (new, _) = editions
    publish(old, out)
    monkeypatch.setitem(TABLES, "sleeper", replace(TABLES["sleeper"], **fault))
    with pytest.raises(ArithmeticError, match=message):
        build(new, out, workers=1)
    assert contents(out) == whole


def _build_until_killed(edition, out, step):
    """In a forked child, which SIGKILL ends at the given call into the system."""
    if child := os.fork():
        return os.waitpid(child, 0)[1] == signal.SIGKILL
    steps = count()

    def hook(event, arguments):
        writes = event == "open" and arguments[1] == "w"
        changes = event in ("os.rename", "os.link", "os.remove", "os.mkdir", "os.rmdir")
        if (writes or changes or event == "ctypes.dlopen") and next(steps) == step:
            os.kill(os.getpid(), signal.SIGKILL)

    try:
        sys.addaudithook(hook)
        build(edition, out, workers=1)
    finally:
        os._exit(0)


@pytest.mark.skipif(sys.platform != "linux", reason="needs fork and SIGKILL")
def test_a_kill_at_any_step_leaves_one_whole_edition(editions, out, one_step):
    (old, old_whole), (new, new_whole) = editions
    publish(old, out)
    seen = []
    while _build_until_killed(new, out, len(seen)):
        seen.append(contents(out))
        build(old, out, workers=1)
        assert contents(out) == old_whole
        assert list(out.parent.iterdir()) == [out]
    allowed = [old_whole, new_whole] + [{}] * (not one_step)  # absent for an instant
    assert all(state in allowed for state in seen)
    assert all(state in seen for state in allowed)
    assert contents(out) == new_whole


def test_a_second_build_is_refused_and_a_killed_one_leaves_no_lock(editions, out, tmp_path):
    (old, whole), _ = editions
    publish(old, out)
    slow = subprocess.Popen([*COMMAND, "build", "-o", out], stderr=subprocess.DEVNULL)
    try:
        while slow.poll() is None and not list(out.parent.glob(".*/fresh")):
            time.sleep(0.05)
        second = run("build", tmp_path / "new.toml", "-o", out)
    finally:
        slow.kill()
        slow.wait()
    assert second.returncode == 3
    assert "is busy: another build is writing to it" in second.stderr
    assert contents(out) == whole
    assert not build(old, out).changed
    assert list(out.parent.iterdir()) == [out]


@pytest.mark.parametrize("attachment", ["logo.svg", "look/page.html.j2"])
def test_a_changed_logo_or_template_causes_a_rebuild(tmp_path, out, attachment):
    (tmp_path / "look").mkdir()
    (tmp_path / "logo.svg").write_text("<svg/>")
    (tmp_path / "look/page.html.j2").write_text("")
    path = tmp_path / "edition.toml"
    keys = 'formats = ["csv"]\nlogo = "logo.svg"\ntemplates = "look"\n'
    path.write_text(keys + TABLE.format("one", 1))
    build(read_edition(path), out, workers=1)
    assert not build(read_edition(path), out, workers=1).changed
    (tmp_path / attachment).write_text("<svg />")
    assert build(read_edition(path), out, workers=1).changed
