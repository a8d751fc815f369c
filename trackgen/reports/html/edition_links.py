"""Where the page of a rule, a line or a case leads, when it is part of an edition.

Such a page lies one folder below the front page of its language.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from trackgen.reports.layout.document import Document
from trackgen.reports.text.imprint import Imprint


class FileLink(NamedTuple):
    """A button: its label, and the file's path from the page."""

    label: str
    path: str


class EditionLinks(NamedTuple):
    """A page's own path in its language's folder, and the files that go with it."""

    page: str
    files: Sequence[FileLink]


def of_case(id: str, imprint: Imprint) -> EditionLinks:
    """A case is in the cases' CSV file, in the book and in the workbook."""
    own = _own_files({"csv": "../../csv/cases.csv"}, imprint)
    return EditionLinks(f"cases/{id}.html", [*own, *_collections(imprint)])


def of_rule(id: str, imprint: Imprint) -> EditionLinks:
    """A rule has a CSV file, and is in the book and in the workbook."""
    own = _own_files({"csv": f"../../csv/{id}.csv"}, imprint)
    return EditionLinks(f"rules/{id}.html", [*own, *_collections(imprint)])


def of_line(name: str, documents: Mapping[str, Document], imprint: Imprint) -> EditionLinks:
    """A line's report and its notice have a file in each format, and each leads to the other."""
    paths = {"pdf": f"{name}.pdf", "xlsx": f"{name}.xlsx", "csv": f"../../csv/{name}.csv"}
    others = [FileLink(documents[each].label, f"{each}.html") for each in documents if each != name]
    return EditionLinks(f"lines/{name}.html", [*others, *_own_files(paths, imprint)])


def _own_files(paths: dict[str, str], imprint: Imprint) -> list[FileLink]:
    labels = imprint.words["web"]["formats"]
    return [
        FileLink(labels[format], paths[format]) for format in paths if format in imprint.formats
    ]


def _collections(imprint: Imprint) -> list[FileLink]:
    labels = imprint.words["ui"]
    links = {
        "pdf": FileLink(labels["book"], "../book.pdf"),
        "xlsx": FileLink(labels["workbook"], "../tables.xlsx"),
    }
    return [link for format, link in links.items() if format in imprint.formats]
