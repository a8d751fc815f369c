"""Stores each formula's result in a workbook, so that a preview or a script sees numbers.

The library formualizer computes the results. If it fails, the workbook is still written, with a
notice, and Excel computes it on opening. A formula that evaluates to an error is our own fault,
and raises `FailedCheck`.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from lxml import etree
from openpyxl import Workbook
from openpyxl.utils import coordinate_to_tuple
from openpyxl.xml.constants import SHEET_MAIN_NS

from trackgen.errors import FailedCheck, Notice
from trackgen.reports.excel import xlsx

_FORMULA = f"{{{SHEET_MAIN_NS}}}f"
_VALUE = f"{{{SHEET_MAIN_NS}}}v"


class _EngineFailure(Exception):
    """formualizer could not load or compute a workbook."""


def calculated(book: Workbook, name: str, notices: list[Notice] | None) -> bytes:
    """Return the workbook's file, with the result of every formula.

    Args:
        name: the file's name, for the notice.
        notices: gains a notice if the results could not be stored.
    """
    book.calculation.fullCalcOnLoad = True
    content = xlsx.written(book)
    try:
        with _engine() as formualizer:
            outcome = formualizer.recalculate_xlsx_bytes(content)
            summary = outcome["summary"]
            error_count = summary["total_errors"]
            content = outcome["bytes"]
    except _EngineFailure as failure:
        _report(failure, name, notices)
        return xlsx.repacked(content)
    if error_count:
        raise FailedCheck(f"the formulas of {name} fail: {summary}")
    return xlsx.repacked(content)


def calculated_from_excerpt(
    book: Workbook,
    excerpt: Workbook,
    titles: Sequence[str],
    name: str,
    notices: list[Notice] | None,
) -> bytes:
    """Return the file of a workbook that may be too large to compute whole, with its results.

    Args:
        excerpt: has the same formulas and the cells that they read, at the same addresses.
        titles: the sheets that have formulas.
        name: the file's name, for the notice.
        notices: gains a notice if the results could not be stored.
    """
    book.calculation.fullCalcOnLoad = True
    content = xlsx.written(book)
    excerpt_content = xlsx.saved(excerpt)
    paths = {title: book[title].path.removeprefix("/") for title in titles}
    trees = {title: etree.fromstring(xlsx.part(content, path)) for title, path in paths.items()}
    formula_cells = []
    for title, tree in trees.items():
        formula_cells += [(title, formula.getparent()) for formula in tree.iter(_FORMULA)]

    try:
        results = _evaluate(excerpt_content, formula_cells)
    except _EngineFailure as failure:
        _report(failure, name, notices)
        return xlsx.repacked(content)

    for (title, cell), result in zip(formula_cells, results, strict=True):
        if not isinstance(result, bool | int | float | str):
            raise FailedCheck(f"the formula {title}!{cell.get('r')} of {name} fails: {result}")
        _store(cell, result)
    changed = {paths[title]: etree.tostring(tree) for title, tree in trees.items()}
    return xlsx.repacked(content, changed)


@contextmanager
def _engine() -> Iterator[Any]:
    """Give formualizer, and turn any failure of its own into `_EngineFailure`."""
    try:
        import formualizer

        yield formualizer
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a panic in Rust is not an Exception
        raise _EngineFailure(str(error) or type(error).__name__) from error


def _evaluate(content: bytes, cells: Sequence[tuple[str, Any]]) -> list[object]:
    """Compute a workbook, and return the values of some cells, each given with its sheet."""
    with _engine() as formualizer:
        model = formualizer.load_workbook_bytes(content)
        model.evaluate_all()
        results = []
        for title, cell in cells:
            row, column = coordinate_to_tuple(cell.get("r"))
            results.append(model.get_value(title, row, column))
        return results


def _store(cell: Any, result: bool | float | str) -> None:
    """Put a result into a formula's XML element, with the type that the format asks for."""
    value = cell.find(_VALUE)
    if isinstance(result, bool):
        cell.set("t", "b")
        value.text = str(int(result))
    elif isinstance(result, str):
        cell.set("t", "str")
        value.text = result
    else:
        value.text = repr(result).removesuffix(".0")


def _report(failure: _EngineFailure, name: str, notices: list[Notice] | None) -> None:
    if notices is not None:
        cause = str(failure).splitlines()[0].rstrip(".")
        notices.append(Notice("results_not_stored", file=name, cause=cause))
