"""Types into a workbook in LibreOffice, as a user would. The system's Python runs this, for UNO.

Each line of the input is JSON: what to type by defined name, and the names to read. The answer
has their values, any lists' offers and values beside a name that were asked for, and the cells that
show an error.
"""

import json
import subprocess
import sys
import time
import uuid
from functools import cache
from itertools import chain, product
from pathlib import Path

import uno
from com.sun.star.beans import PropertyValue
from com.sun.star.connection import NoConnectException
from com.sun.star.sheet.CellFlags import FORMULA, STRING, VALUE
from com.sun.star.sheet.FormulaResult import ERROR


def connect(pipe):
    context = uno.getComponentContext()
    resolver = context.ServiceManager.createInstance("com.sun.star.bridge.UnoUrlResolver")
    for _ in range(600):
        try:
            remote = resolver.resolve(f"uno:{pipe}StarOffice.ServiceManager")
            return remote.createInstance("com.sun.star.frame.Desktop")
        except NoConnectException:
            time.sleep(0.1)
    raise TimeoutError("LibreOffice did not start")


def serve(book):
    @cache  # each new object of UNO takes many calls to set up
    def cells(name):
        return book.NamedRanges.getByName(name).ReferredCells

    @cache
    def each_cell(name):
        named = cells(name)
        places = product(range(named.Rows.Count), range(named.Columns.Count))
        return [named.getCellByPosition(column, row) for row, column in places]

    def offers(name):
        scratch.Formula = f'=TEXTJOIN("¦";0;{cells(name).Validation.getFormula1()})'
        return scratch.String.split("¦")

    def beside(name):
        named = cells(name)
        place = named.RangeAddress
        return named.Spreadsheet.getCellByPosition(place.EndColumn + 1, place.StartRow).Value

    book.Sheets.insertNewByName("scratch", book.Sheets.Count)
    scratch = book.Sheets.getByName("scratch").getCellByPosition(0, 0)
    sheets = list(book.Sheets)
    book.enableAutomaticCalculation(False)
    book.calculateAll()
    for request in map(json.loads, sys.stdin):
        before = {name: cells(name).DataArray for name in request["type"]}
        for name, texts in request["type"].items():
            cells(name).clearContents(VALUE | STRING | FORMULA)
            for cell, text in zip(each_cell(name), texts, strict=False):
                cell.FormulaLocal = text
        book.enableAutomaticCalculation(True)
        answer = {name: [row[0] for row in cells(name).DataArray] for name in request["read"]}
        answer["offers"] = {name: offers(name) for name in request["offers"]}
        answer["beside"] = {name: beside(name) for name in request["beside"]}
        book.calculate()
        wrong = (sheet.queryFormulaCells(ERROR).RangeAddressesAsString for sheet in sheets)
        answer["errors"] = "".join(wrong)
        book.enableAutomaticCalculation(False)
        for name, values in before.items():
            cells(name).clearContents(VALUE | STRING | FORMULA)
            for cell, value in zip(each_cell(name), chain(*values), strict=True):
                if value != "":
                    cell.FormulaLocal = value if isinstance(value, str) else repr(value)
        print(json.dumps(answer), flush=True)


def main(program, path, profile):
    pipe = f"pipe,name={uuid.uuid4().hex};urp;"
    own_profile = f"-env:UserInstallation={Path(profile).as_uri()}"
    command = [program, own_profile, "--headless", f"--accept={pipe}"]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL):
        desktop = connect(pipe)
        try:
            hidden = (PropertyValue("Hidden", 0, True, 0),)
            serve(desktop.loadComponentFromURL(Path(path).as_uri(), "_blank", 0, hidden))
        finally:
            desktop.terminate()


if __name__ == "__main__":
    main(*sys.argv[1:])
