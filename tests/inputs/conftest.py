"""Files that the tests of the readers write for themselves."""

import re
import zipfile

import openpyxl
import pytest


@pytest.fixture
def csv(tmp_path):
    def write(text):
        path = tmp_path / "table.csv"
        path.write_text(text, "utf-8")
        return path

    return write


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
