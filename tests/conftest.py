import json
import os
import re
import shutil
import subprocess
import sys
import zipfile
from types import SimpleNamespace

import openpyxl
import pytest
from filelock import FileLock
from PIL import Image
from support import AWKWARD, ROOT, missing, program, run

from trackgen.cli import main
from trackgen.publish.build import workers
from trackgen.reports.excel import stored_results
from trackgen.reports.excel.xlsx import written

OFFICE_EDITION = f"""
title = '{AWKWARD}'
organisation = '{AWKWARD}'
document = "PW-104"
revision = "B"
logo = "logo.png"
templates = "look"
paper = "Letter"
languages = ["en", "zh"]
decimals = 3
cases = ["case.toml"]

[[table]]
name = "sleeper"
title = '{AWKWARD}'
K = [0.02, 0.05, 0.1]
x = "0:4:0.25"

[[table]]
name = "beam-supports"
spans = 4
"""


def pytest_configure():
    # The test processes fill the cores already, and BLAS's idle threads would spin against them.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


def pytest_collection_modifyitems(items):
    for item in items:
        if {"standard", "office", "browser", "typist"} & set(item.fixturenames):
            item.add_marker(pytest.mark.slow)


@pytest.fixture
def cli(capsys, monkeypatch, tmp_path):
    """The command line, run in this process from an empty folder.

    It starts no workers unless `--jobs` asks, since their imports would outlast most tests. The
    editions below, and `support.run`, do use them.
    """
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(workers, "usable_cores", lambda: 1)

    def call(*arguments):
        monkeypatch.setattr(sys, "argv", ["trackgen", *map(str, arguments)])
        with pytest.raises(SystemExit) as stop:
            main()
        out, err = capsys.readouterr()
        return SimpleNamespace(status=stop.value.code, out=out, err=err)

    return call


@pytest.fixture
def uncomputed_calculator(monkeypatch):
    """A build stores no results in its calculator. That saves seconds, if a test reads none."""
    monkeypatch.setattr(stored_results, "calculated", lambda book, *_: written(book))


def _built_once(tmp_path_factory, name, arguments):
    """Parallel test processes share one build."""
    root = tmp_path_factory.getbasetemp()
    folder = (root.parent if "PYTEST_XDIST_WORKER" in os.environ else root) / name
    with FileLock(f"{folder}.lock"):
        if not folder.exists():
            result = run("build", *arguments(folder.parent), "-o", folder)
            assert (result.returncode, result.stderr) == (0, "")
    return folder


@pytest.fixture(scope="session")
def standard(tmp_path_factory):
    """The standard edition, in both languages."""
    return _built_once(tmp_path_factory, "standard", lambda _: ["--lang", "en,zh"])


@pytest.fixture(scope="session")
def office(tmp_path_factory):
    """A small edition that uses every key. Its file is `office.toml`, beside the folder."""

    def write(folder):
        case = (ROOT / "templates/editions/case.toml").read_text("utf-8")
        case = case.replace('"A bogie over a hanging and a failed sleeper"', f"'{AWKWARD}'")
        (folder / "case.toml").write_text(case, "utf-8")
        Image.new("RGB", (90, 30), "navy").save(folder / "logo.png")
        (folder / "look").mkdir(exist_ok=True)
        (folder / "look/page.html.j2").write_text(
            '{% extends "trackgen/page.html.j2" %}{% block footer %}Our footer{% endblock %}',
            "utf-16",
        )
        (folder / "office.toml").write_text(OFFICE_EDITION, "utf-8")
        return [folder / "office.toml"]

    return _built_once(tmp_path_factory, "office", write)


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    path = program("chromium", "chromium-browser", "google-chrome")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


@pytest.fixture(scope="module")
def typist(tmp_path_factory):
    """Opens a workbook in LibreOffice. Each entry starts from the file's own state."""
    office, python, processes = program("soffice", "libreoffice"), "/usr/bin/python3", []
    if not shutil.which(python) or subprocess.call([python, "-c", "import uno"]):
        missing("python3-uno")

    def open_book(path):
        script, profile = ROOT / "tests/reports/typist.py", tmp_path_factory.mktemp("profile")
        path = shutil.copy(path, profile)  # LibreOffice puts a lock beside what it opens
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
        processes.append(
            process := subprocess.Popen([python, script, office, path, profile], **pipes)
        )

        def enter(typed, *read, offers=(), beside=()):
            lists = {name: v if isinstance(v, list) else [v] for name, v in typed.items()}
            texts = {name: ["" if v is None else str(v) for v in lists[name]] for name in lists}
            request = {"type": texts, "read": read, "offers": offers, "beside": beside}
            print(json.dumps(request), file=process.stdin, flush=True)
            answer = json.loads(process.stdout.readline())
            assert answer.pop("errors") == ""
            single = {name: answer[name][0] for name in read if len(answer[name]) == 1}
            return answer | single

        return enter

    yield open_book
    for process in processes:
        process.communicate(timeout=60)


@pytest.fixture
def xlsx(tmp_path):
    """Save rows as a workbook. `edit` changes its sheet, and `swaps` the saved XML."""

    def write(rows, *, merge=(), edit=None, swaps=()):
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
        for area in merge:
            book.active.merge_cells(area)
        if edit:
            edit(book.active)
        path = tmp_path / "table.xlsx"
        book.save(path)
        with zipfile.ZipFile(path) as package:
            parts = {name: package.read(name).decode() for name in package.namelist()}
        for old, new in swaps:
            assert any(re.search(old, xml) for xml in parts.values())
            parts = {name: re.sub(old, new, xml) for name, xml in parts.items()}
        with zipfile.ZipFile(path, "w") as package:
            for name, xml in parts.items():
                package.writestr(name, xml)
        return path

    return write
