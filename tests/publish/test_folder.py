"""The published folder: kills, refusals, other people's files and other accounts."""

import errno
import json
import os
import re
import shutil
import signal
import stat
import sys
import tempfile
from itertools import count
from pathlib import Path, PurePosixPath, PureWindowsPath

import pytest
from editions import MINE, TABLE, publish
from support import ROOT, contents

from trackgen import InputError, OutputError
from trackgen.api.output_files import write_whole
from trackgen.publish.build.builder import build
from trackgen.publish.edition.reading import read_edition
from trackgen.publish.folder import disk, manifest, swap, update
from trackgen.publish.folder.output_folder import claim

LINUX = pytest.mark.skipif(sys.platform != "linux", reason="needs fork and SIGKILL")
AS_ROOT = pytest.mark.skipif(
    sys.platform != "linux" or os.getuid(), reason="needs root, to change account"
)
CHANGES = (
    "os.rename",
    "os.link",
    "os.symlink",
    "os.remove",
    "os.mkdir",
    "os.rmdir",
    "ctypes.dlopen",
)
NOBODY, READERS = 65534, 4321
OPEN_FILE = pytest.mark.parametrize(
    "code", [errno.EACCES, errno.EBUSY], ids=["on Windows", "on an SMB mount"]
)


@pytest.fixture(params=[True, False], ids=["with a stand-in", "in sight"])
def one_step(request, monkeypatch):
    """Both ways: behind a stand-in, and without one, as on Windows and on shares."""
    monkeypatch.setattr(swap, "POSSIBLE", request.param and swap.POSSIBLE)
    return swap.POSSIBLE


@pytest.fixture(autouse=True)
def no_waiting(monkeypatch):
    monkeypatch.setattr(disk, "PAUSES", (0, 0, 0))


def test_a_new_edition_removes_only_its_own_files(editions, out, one_step):
    (old, _), (new, whole) = editions
    publish(old, out)
    identity = out.stat().st_ino
    (notice,) = build(new, out, workers=1).notices
    assert notice == "csv/old.csv, which this edition no longer has, is removed"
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


def in_a_child(work):
    """What `work` returns, as JSON, or its OutputError's text. None if it was killed."""
    reading, writing = os.pipe()
    if not (child := os.fork()):
        try:
            try:
                result = work()
            except Exception as error:
                result = str(error) if isinstance(error, OutputError) else {"crash": repr(error)}
            os.write(writing, json.dumps(result).encode())
        finally:
            os._exit(0)
    os.close(writing)
    with os.fdopen(reading) as answer:
        result = json.loads(answer.read() or "null")
    os.waitpid(child, 0)
    assert not isinstance(result, dict), result
    return result


def troubled(edition, out, trouble):
    """Build, with `trouble` called at each change to the disk. Give the notices or the error."""
    steps = count()

    def hook(event, arguments):
        if event in CHANGES or (event == "open" and arguments[1] == "w"):
            trouble(next(steps), arguments[0])

    def work():
        sys.addaudithook(hook)
        return build(edition, out, workers=1).notices

    return in_a_child(work)


def killed_at(step):
    return lambda now, _: now == step and os.kill(os.getpid(), signal.SIGKILL)


def in_sight(folder):
    """The files that readers would open: all but the update's drafts, backups and journal."""
    return {name: content for name, content in contents(folder).items() if ".trackgen" not in name}


@LINUX
def test_a_kill_at_any_step_never_leaves_a_mix(editions, out, one_step):
    (old, old_whole), (new, new_whole) = editions
    publish(old, out)
    identity, seen = out.stat().st_ino, []
    while troubled(new, out, killed_at(len(seen))) is None:
        seen.append(contents(out) if one_step else in_sight(out))
        build(old, out, workers=1)
        assert contents(out) == old_whole
        assert (list(out.parent.iterdir()), out.stat().st_ino) == ([out], identity)
    assert contents(out) == new_whole
    assert old_whole in seen
    assert new_whole in seen
    for state in (state for state in seen if state not in (old_whole, new_whole)):
        assert not one_step
        assert "manifest.json" not in state
        assert MINE.items() <= state.items()
        assert state.items() <= old_whole.items() or state.items() <= new_whole.items()


@LINUX
def test_a_kill_while_a_killed_build_is_undone(editions, out, monkeypatch):
    (old, whole), (new, _) = editions
    monkeypatch.setattr(swap, "POSSIBLE", False)
    publish(old, out)

    def at_the_last_move(_, path):
        if Path(path).name == "manifest.json.trackgen-new" and Path(path).exists():
            os.kill(os.getpid(), signal.SIGKILL)

    for step in count():
        assert troubled(new, out, at_the_last_move) is None
        survived = troubled(old, out, killed_at(step))
        assert not build(old, out, workers=1).changed
        assert contents(out) == whole
        if survived is not None:
            break
    assert step > 8


@LINUX
@pytest.mark.parametrize(
    ("code", "times", "remedy"),
    [(errno.EACCES, 2, "close it"), (errno.EACCES, 4, "close it"), (errno.ENOSPC, 1, "free some")],
    ids=["a scanner", "an open file", "a full disk"],
)
def test_a_refusal_at_any_step_is_reported_truly(editions, out, one_step, code, times, remedy):
    (old, old_whole), (new, new_whole) = editions
    publish(old, out)
    identity, failures, refused = out.stat().st_ino, 0, out.parent.parent / "refused"
    for step in count():

        def refuse(now, path, step=step):
            if step <= now < step + times:
                os.close(os.open(refused, os.O_CREAT))
                raise OSError(code, os.strerror(code), path or str(out))

        result = troubled(new, out, refuse)
        if failed := isinstance(result, str):
            assert remedy in result
            assert f"cannot write to {out.parent}" in result
            assert ".trackgen" not in result
        assert in_sight(out) == (old_whole if failed else new_whole), (step, result)
        failures += failed
        build(old, out, workers=1)
        assert contents(out) == old_whole
        assert (list(out.parent.iterdir()), out.stat().st_ino) == ([out], identity)
        if not refused.exists():
            break
        refused.unlink()
    assert 0 < failures < step


@OPEN_FILE
def test_a_passing_refusal_of_a_rename_is_waited_out(editions, out, one_step, monkeypatch, code):
    (old, _), (new, whole) = editions
    publish(old, out)
    attempts, replace = count(), Path.replace

    def two_in_three_fail(source, target):
        if next(attempts) % 3 < 2:
            raise OSError(code, "in use", source)
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", two_in_three_fail)
    build(new, out, workers=1)
    assert contents(out) == whole


@OPEN_FILE
def test_a_command_waits_out_a_passing_refusal_too(cli, tmp_path, monkeypatch, code):
    attempts, replace = count(), Path.replace

    def scanned_at_first(source, target):
        if next(attempts) < 2:
            raise OSError(code, "in use", source)
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", scanned_at_first)
    assert cli("table", "sleeper", "K=1", "x=0", "-o", "R.csv").status == 0
    assert (tmp_path / "R.csv").read_text().startswith("K,x,R,M\n")


@LINUX
def test_what_is_saved_into_the_stand_in_is_kept(editions, out, monkeypatch):
    (old, _), (new, whole) = editions
    publish(old, out)
    apply = update.apply

    def while_someone_saves(*arguments):
        apply(*arguments)
        (out / "notes.txt").write_bytes(b"more")
        (out / "csv/fresh.csv").write_bytes(b"fresh")

    monkeypatch.setattr(update, "apply", while_someone_saves)
    build(new, out, workers=1)
    assert contents(out) == whole | {"notes.txt": b"more", "csv/fresh.csv": b"fresh"}


def test_an_id_that_changes_case_on_a_disk_that_ignores_it(editions, out, tmp_path):
    """A link stands for the second name that such a disk gives the file."""
    (old, _), _ = editions
    publish(old, out)
    if not (out / "csv/OLD.csv").exists():
        os.link(out / "csv/old.csv", out / "csv/OLD.csv")
    (path := tmp_path / "case.toml").write_text('formats = ["csv"]\n' + TABLE.format("OLD", 3))
    build(read_edition(path), out, workers=1)
    assert contents(out / "csv").keys() == {"OLD.csv", "ours.csv"}
    assert (out / "csv/OLD.csv").read_text().splitlines()[1].startswith("3.0,")


@pytest.fixture
def shared(editions):
    """A folder that another account has published to, and a way to build as that account."""
    with tempfile.TemporaryDirectory() as top:
        out = Path(top, "tables")
        out.mkdir()
        Path(top).chmod(0o1777)
        os.chown(out, NOBODY, READERS)

        def as_nobody(edition):
            def work():
                os.setgroups([READERS])
                os.setgid(NOBODY)
                os.setuid(NOBODY)
                return build(edition, out, workers=1).notices

            return in_a_child(work)

        for edition, _ in editions:  # so that all that a build imports is imported now
            build(edition, Path(top, "first"), workers=1)
        shutil.rmtree(Path(top, "first"))
        assert as_nobody(editions[0][0]) == []
        for name, content in MINE.items():
            (out / name).write_bytes(content)
        yield out, as_nobody


@AS_ROOT
@pytest.mark.parametrize("parent_mode", [0o1777, 0o755])
def test_other_accounts_files_and_a_stale_lock_stop_nothing(
    editions, shared, one_step, parent_mode
):
    (old, old_whole), (new, new_whole) = editions
    out, as_nobody = shared
    theirs = {"private.txt": b"a", "archive/2020.csv": b"b", "locked/x": b"c"}
    for name, content in theirs.items():
        (out / name).parent.mkdir(exist_ok=True)
        (out / name).write_bytes(content)
    for name, mode in (("private.txt", 0o600), ("archive", 0o555), ("locked", 0o700)):
        (out / name).chmod(mode)
    (out.parent / ".tables.lock").touch(0o600)
    out.parent.chmod(parent_mode)
    for edition, whole in ((new, new_whole), (old, old_whole)):
        assert len(as_nobody(edition)) == 1
        assert contents(out) == whole | theirs
    assert {path.name for path in out.parent.iterdir()} == {".tables.lock", "tables"}


@AS_ROOT
def test_another_accounts_running_build_is_seen(editions, shared):
    import fcntl

    out, as_nobody = shared
    with (out.parent / ".tables.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        assert "is busy" in as_nobody(editions[1][0])


@AS_ROOT
def test_files_get_the_group_of_their_own_folder(editions, shared, one_step):
    out, as_nobody = shared
    os.chown(out / "csv", NOBODY, READERS)
    for folder in (out, out / "csv"):
        folder.chmod(0o2750)
    as_nobody(editions[1][0])
    assert {(out / name).stat().st_gid for name in ("manifest.json", "csv/new.csv")} == {READERS}
    assert (stat.S_IMODE(out.stat().st_mode), out.stat().st_uid) == (0o2750, NOBODY)


@AS_ROOT
def test_a_folder_that_may_not_be_changed_is_named(editions, shared, one_step):
    out, as_nobody = shared
    (out / "csv").chmod(0o555)
    assert f"cannot write to {out / 'csv'}" in as_nobody(editions[1][0])
    assert contents(out) == editions[0][1]
    assert list(out.parent.iterdir()) == [out]


def test_a_folder_that_cannot_be_renamed_like_a_bind_mount(editions, out, monkeypatch):
    (old, _), (new, whole) = editions
    publish(old, out)

    def busy(*folders):
        raise OSError(errno.EBUSY, os.strerror(errno.EBUSY))

    monkeypatch.setattr(swap, "exchange", busy)
    build(new, out, workers=1)
    assert (contents(out), list(out.parent.iterdir())) == (whole, [out])


def test_a_folder_of_release_1_0_is_updated_in_place_even_after_a_kill(out):
    stored, work = ROOT / "tests/stored/format-1", out.with_name(".tables.trackgen")
    shutil.copytree(stored / "built", work / "aside")  # killed between its first two renames
    (work / "aside/notes.txt").write_bytes(b"mine")
    (work / "twin/archive").mkdir(parents=True)
    (work / "twin/archive/x").touch()
    (work / "twin/archive").chmod(0o555)
    assert build(read_edition(stored / "edition.toml"), out, workers=1).notices == []
    assert contents(out).keys() == {*contents(stored / "built"), "notes.txt"}
    assert list(out.parent.iterdir()) == [out]


@pytest.mark.parametrize("method", ["open", "unlink"])
def test_a_busy_file_is_waited_for_when_read_or_removed(editions, out, monkeypatch, method):
    (old, _), (new, whole) = editions
    publish(old, out)
    attempts, original = count(), getattr(Path, method)

    def busy_at_first(path, *arguments, **options):
        if path.name == "old.csv.trackgen-old" and next(attempts) < 2:
            raise OSError(errno.EBUSY, "in use", path)
        return original(path, *arguments, **options)

    monkeypatch.setattr(Path, method, busy_at_first)
    build(new, out, workers=1)
    assert next(attempts) > 2
    assert contents(out) == whole


def test_a_file_with_the_name_of_a_backup_is_never_overwritten(editions, out, one_step):
    (old, whole), (new, _) = editions
    publish(old, out)
    (out / "csv/both.csv.trackgen-old").write_bytes(b"theirs")
    with pytest.raises(OutputError, match="has a name that the build needs"):
        build(new, out, workers=1)
    assert contents(out) == whole | {"csv/both.csv.trackgen-old": b"theirs"}


def test_a_command_does_not_write_over_a_folder(tmp_path):
    with pytest.raises(OutputError, match="it is a folder"):
        write_whole(tmp_path, b"")


@pytest.mark.parametrize(
    ("folder", "is_top"),
    [
        (PureWindowsPath("D:/"), True),
        (PureWindowsPath(r"\\server\share"), True),
        (PurePosixPath("/"), True),
        (PureWindowsPath("D:/tables"), False),
        (PureWindowsPath(r"\\server\share\tables"), False),
    ],
    ids=str,
)
def test_the_top_of_a_drive_or_share_is_recognised(folder, is_top):
    assert disk.is_top(folder) == is_top


def test_an_edition_is_built_at_the_top_of_a_drive(editions, out, one_step, monkeypatch):
    (old, _), (new, whole) = editions
    out.mkdir(parents=True)
    name, with_name = Path.name, Path.with_name

    def name_or_none(path):
        return "" if path == out else name.fget(path)

    def with_name_or_error(path, other):
        return with_name(Path("/") if path == out else path, other)

    monkeypatch.setattr(Path, "name", property(name_or_none))
    monkeypatch.setattr(Path, "with_name", with_name_or_error)
    publish(old, out)
    with claim(out), pytest.raises(OutputError, match="is busy"):
        build(new, out, workers=1)
    build(new, out, workers=1)
    assert contents(out) == whole
    assert list(out.parent.iterdir()) == [out]


class Samba:
    """Marks whatever has a name with a leading dot as hidden. The mark survives a rename."""

    def __init__(self, top, monkeypatch):
        self.top = top
        self.marked = {}  # by inode; the open handle keeps the number from being used again
        for module, name in ((Path, "replace"), (Path, "rename"), (swap, "exchange")):
            monkeypatch.setattr(module, name, self.marking(getattr(module, name)))

    def marking(self, rename):
        def mark_and_rename(source, target):
            for path in self.top.rglob(".*"):
                if path.stat().st_ino not in self.marked:
                    self.marked[path.stat().st_ino] = os.open(path, os.O_RDONLY)
            return rename(source, target)

        return mark_and_rename

    def hidden(self):
        return [path for path in self.top.rglob("*") if path.stat().st_ino in self.marked]


@pytest.fixture
def samba(out, monkeypatch):
    if sys.platform == "win32":
        pytest.skip("Windows cannot rename an open file")
    share = Samba(out.parent, monkeypatch)
    yield share
    for handle in share.marked.values():
        os.close(handle)


def stop_at_the_last_move(edition, out, monkeypatch):
    """Build, and fail when every file but the manifest is in place."""
    rename = disk.rename

    def refuse_the_manifest(source, target):
        if "manifest.json.trackgen-new" in source.name:
            raise OSError(errno.EIO, "the share has gone", source)
        rename(source, target)

    with monkeypatch.context() as patch:
        patch.setattr(disk, "rename", refuse_the_manifest)
        with pytest.raises(OutputError, match="the share has gone"):
            build(edition, out, workers=1)


def test_nothing_published_restored_or_rescued_is_hidden(
    editions, out, one_step, samba, monkeypatch
):
    (old, old_whole), (new, new_whole) = editions
    publish(old, out)
    assert samba.hidden() == []

    stop_at_the_last_move(new, out, monkeypatch)
    assert (contents(out), samba.hidden()) == (old_whole, [])

    (out / "csv/both.csv").write_bytes(b"edited")
    build(new, out, workers=1)
    assert contents(out) == new_whole | {"csv/both.edited-1.csv": b"edited"}
    assert samba.hidden() == []


def test_a_commands_file_is_not_hidden(out, samba):
    write_whole(out / "sheet.html", b"sheet")
    assert (contents(out), samba.hidden()) == ({"sheet.html": b"sheet"}, [])


def test_what_is_saved_after_a_kill_is_kept(editions, out, monkeypatch):
    (old, whole), (new, _) = editions
    monkeypatch.setattr(swap, "POSSIBLE", False)
    publish(old, out)
    with monkeypatch.context() as killed:
        killed.setattr(update, "settle", lambda root: [])
        stop_at_the_last_move(new, out, monkeypatch)
    (out / "csv/both.csv").write_bytes(b"over a new file")
    (out / "csv/old.csv").write_bytes(b"into an empty place")
    assert len(build(old, out, workers=1).notices) == 2
    assert contents(out) == whole | {
        "csv/both.edited-1.csv": b"over a new file",
        "csv/old.edited-1.csv": b"into an empty place",
    }


STEPS_OF_RELEASE_1_1 = 13  # the last of them completes the change


def half_update_as_release_1_1(root, old_whole, new_whole, steps):
    """Take the first steps of an update, with the names and the journal that 1.1.0 used."""
    going = ["manifest.json", "csv/both.csv", "csv/old.csv"]
    coming = ["csv/both.csv", "csv/new.csv", "manifest.json"]
    journal = {
        "going": {name: manifest.digest(old_whole[name]) for name in going},
        "coming": coming,
    }

    def dotted(name, kind):
        return (root / name).with_name(f".{Path(name).name}.trackgen-{kind}")

    writing, moving = root / ".trackgen-writing.json", root / ".trackgen-moving.json"
    plan = [(writing.write_text, "{"), (writing.write_text, json.dumps(journal))]
    plan += [(dotted(name, "new").write_bytes, new_whole[name]) for name in coming]
    plan += [(writing.replace, moving)]
    plan += [((root / name).replace, dotted(name, "old")) for name in going]
    plan += [(dotted(name, "new").replace, root / name) for name in coming]
    plan += [(moving.replace, root / ".trackgen-done.json")]
    assert len(plan) == STEPS_OF_RELEASE_1_1
    for action, argument in plan[:steps]:
        action(argument)


@pytest.mark.parametrize("steps", range(1, STEPS_OF_RELEASE_1_1 + 1))
def test_a_folder_that_release_1_1_left_half_updated_recovers(
    editions, out, one_step, samba, steps
):
    (old, old_whole), (new, new_whole) = editions
    publish(old, out)
    (out / "csv/both.csv").write_bytes(b"edited")
    root = out
    if one_step:
        root = out.with_name(f".tables.trackgen-{out.stat().st_ino}")
        out.rename(root)
        shutil.copytree(root, out)
    half_update_as_release_1_1(root, old_whole, new_whole, steps)

    with claim(out):
        pass
    if steps < STEPS_OF_RELEASE_1_1:
        assert contents(out) == old_whole | {"csv/both.csv": b"edited"}
        assert set(samba.hidden()) <= {out}  # folders were exchanged only on local drives
    else:
        assert contents(out) == new_whole | {"csv/both.edited-1.csv": b"edited"}
        assert out / "csv/both.edited-1.csv" not in samba.hidden()
    assert list(out.parent.iterdir()) == [out]

    build(new, out, workers=1)
    assert contents(out) == new_whole | {"csv/both.edited-1.csv": b"edited"}


@LINUX
def test_a_kill_while_an_update_of_release_1_1_is_undone(editions, out, monkeypatch):
    (old, old_whole), (_, new_whole) = editions
    monkeypatch.setattr(swap, "POSSIBLE", False)
    publish(old, out)
    for step in count():
        half_update_as_release_1_1(out, old_whole, new_whole, STEPS_OF_RELEASE_1_1 - 1)
        survived = troubled(old, out, killed_at(step))
        assert not build(old, out, workers=1).changed
        assert contents(out) == old_whole
        if survived is not None:
            break
    assert step > 12


def test_an_upgrade_replaces_files_that_an_older_release_left_hidden(editions, out, samba):
    (old, whole), _ = editions
    publish(old, out)
    (out / "csv/both.csv").replace(out / "csv/.both").replace(out / "csv/both.csv")
    assert samba.hidden() == [out / "csv/both.csv"]
    listing = json.loads((out / "manifest.json").read_bytes())
    (out / "manifest.json").write_text(json.dumps(listing | {"program": "an older one"}))
    assert build(old, out, workers=1).notices == []
    assert (contents(out), samba.hidden()) == (whole, [])


def test_the_task_scheduler_recipe_passes_on_each_exit_status():
    """Outside cmd.exe, a bare `exit /b` returns 0."""
    page = (ROOT / "docs/nightly.md").read_text("utf-8")
    lines = re.search(r"```bat\n(.*?)```", page, re.DOTALL)[1].splitlines()
    commands = [line for line in lines if "trackgen" in line]
    assert len(commands) == 3
    assert all(line.endswith(" || goto end") for line in commands)
    assert lines[-2:] == [":end", "exit /b %errorlevel%"]
