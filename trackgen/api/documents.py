"""Writing a document to the files that a user names."""

from collections.abc import Sequence
from pathlib import Path

from trackgen.api.output_files import write_whole
from trackgen.errors import InputError, Notice
from trackgen.reports import formats
from trackgen.reports.layout.document import Document
from trackgen.reports.text.glyphs import unprintable
from trackgen.reports.text.imprint import Imprint
from trackgen.reports.text.words import Words
from trackgen.waiting import interruptibly


def refuse_other_endings(outputs: Sequence[Path], what: str, *, csv: bool = False) -> None:
    """Refuse, before any work is done, a file's name that asks for a format that we do not write.

    Args:
        what: the report, as in "a calculation sheet".
        csv: whether the report can also be written as CSV.
    """
    endings = (*formats.ENDINGS, ".csv") if csv else formats.ENDINGS
    named = ".html, .pdf, .xlsx or .csv" if csv else ".html, .pdf or .xlsx"
    for path in outputs:
        if path.suffix.lower() not in endings:
            raise InputError(f"{path} is {what}, so it must end in {named}")


def font_notices(outputs: Sequence[Path], users_text: str) -> list[Notice]:
    """A notice if one of the outputs is a PDF whose fonts lack some of a user's characters."""
    if any(path.suffix.lower() == ".pdf" for path in outputs):
        return unprintable(users_text)
    return []


def write_document(document: Document, outputs: Sequence[Path], words: Words) -> list[Notice]:
    """Write the document to each file, in the format that its ending asks for.

    Nothing is written until every format is ready. Return the notices about the files.
    """
    contents = {}
    for path in outputs:
        contents[path] = interruptibly(formats.as_file, document, Imprint(words), path.suffix)
    for path, content in contents.items():
        write_whole(path, content)
    return formats.cut_text_notices(contents)


def parted(outputs: Sequence[Path]) -> tuple[list[Path], list[Path]]:
    """The outputs that need a document, and those that are CSV files."""
    csv_files = [path for path in outputs if path.suffix.lower() == ".csv"]
    return [path for path in outputs if path not in csv_files], csv_files
