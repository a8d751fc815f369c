"""A line of the reference case, from lists that a test gives as text."""

import tomllib
import warnings

import pytest
from north_branch import SOUND

import trackgen


@pytest.fixture
def depot(tmp_path, monkeypatch):
    """Check a line. A list is CSV text or a file, and `case` replaces tables of the case.

    `advice` is a line of TOML for `[line]`, as a message gives it.
    """
    monkeypatch.chdir(tmp_path)

    def check(defects, *, case=(), advice="", **keys):
        keys["defects"] = defects
        for name in ("defects", "survey", "sections"):
            if isinstance(keys.get(name), str) and "\n" in keys[name]:
                (tmp_path / f"{name}.csv").write_text(keys[name], "utf-8")
                keys[name] = f"{name}.csv"
        with warnings.catch_warnings(action="ignore", category=UserWarning):
            return trackgen.line(SOUND | dict(case) | {"line": keys | tomllib.loads(advice)})

    return check
