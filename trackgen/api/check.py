"""`trackgen.check`, and the steps that it shares with the command."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path
from typing import Any

from trackgen.api import documents
from trackgen.api.arguments import as_path, as_source, warn_of
from trackgen.api.output_files import refuse_overwriting
from trackgen.design.check.assessment import Assessment, assess
from trackgen.design.schema.case_reader import Source, read_case
from trackgen.errors import InputError, Notice
from trackgen.progress import Progress, no_progress
from trackgen.quoting import printable
from trackgen.reports.documents.options import Option, options_report
from trackgen.reports.layout.amounts import Printer
from trackgen.reports.layout.document import Document


@dataclass(frozen=True)
class CheckedCase:
    """A case's assessment, with the name of its file and the notices about its files.

    Attributes:
        of_site: the further keys of JSON for a site on a line.
    """

    file: str
    assessment: Assessment
    input_notices: list[Notice]
    of_site: Mapping[str, Any] = field(default_factory=dict)

    def notices(self, printer: Printer) -> list[str]:
        """The notices about the inputs, and then those about the results."""
        notices = [*self.input_notices, *self.assessment.notices]
        return [printer.notice(notice) for notice in notices]

    def as_json(self, printer: Printer) -> dict[str, Any]:
        """What `trackgen check --json` prints."""
        return {**self.assessment.as_dict(), **self.of_site, "notices": self.notices(printer)}

    def as_option(self) -> Option:
        """The case as one of several that are compared."""
        # A name may hold bytes that are no characters, and that no report can take.
        name = self.file.encode(errors="backslashreplace").decode()
        return Option(printable(name), self.assessment, self.input_notices)


def check(
    case: str | PathLike[str] | Mapping[str, Any],
    *,
    sheet: str | PathLike[str] | None = None,
    language: str = "en",
    units: str = "si",
    train: str | None = None,
) -> dict[str, Any]:
    """Move a train over a track, and return what `trackgen check --json` prints.

    Every notice is in the result's `notices`. One about the inputs is a `UserWarning` too.

    Args:
        case: a case file, or a mapping with the same keys.
        sheet: where to write the calculation sheet, as .html, .pdf or .xlsx.
        language: that of the sheet and the notices, "en" or "zh".
        units: those of the sheet and the notices, "si" or "us". The result's keys name their units.
        train: the name of the one `[[train]]` to check. By default, all of them are.

    >>> track = {"rail": "60E1", "spacing": "600 mm", "stiffness": "60 kN/mm"}
    >>> round(check({"track": track, "train": {"vehicle": "DF4"}})["K"], 4)
    0.0846
    """
    printer = Printer.chosen(language, units)
    outputs = [] if sheet is None else [as_path(sheet)]
    (checked,) = run_checks([as_source(case)], outputs, printer, train=train)
    warn_of(checked.input_notices, printer.words)
    return checked.as_json(printer)


def run_checks(
    sources: Sequence[Source],
    outputs: Sequence[Path],
    printer: Printer,
    progress: Progress = no_progress,
    train: str | None = None,
) -> list[CheckedCase]:
    """Check the cases, and write their report to each of the outputs.

    The report of one case is its calculation sheet, and that of several compares them. Every file
    is read before any train is moved, so that a slip in the last one is found at once.
    """
    are_options = len(sources) > 1
    report = "a comparison of options" if are_options else "a calculation sheet"
    documents.refuse_other_endings(outputs, report)
    loaded_cases = [read_case(source) for source in sources]
    for loaded in loaded_cases:
        refuse_overwriting(outputs, loaded.files)

    checked = []
    for source, loaded in zip(sources, loaded_cases, strict=True):
        file = str(source) if isinstance(source, Path) else ""
        users_text = [loaded.family.users_text]
        try:
            cases = loaded.family.cases() if train is None else [loaded.family.case_of(train)]
            assessment = assess(cases, progress)
        except InputError as error:
            if are_options:
                raise InputError(f"{file}: {error}") from None
            raise
        if are_options:
            users_text.append(file)
        notices = loaded.notices + documents.font_notices(outputs, " ".join(users_text))
        if len(cases) < len(loaded.family.trains):
            notices.append(Notice("one_train", name=assessment.decision.train))
        checked.append(CheckedCase(file, assessment, notices))
    if outputs:
        of_files = documents.write_document(_report(checked, printer), outputs, printer.words)
        checked[-1].input_notices.extend(of_files)
    return checked


def _report(checked: Sequence[CheckedCase], printer: Printer) -> Document:
    if len(checked) > 1:
        return options_report([each.as_option() for each in checked], printer)
    # The sheet needs matplotlib, which takes longer to import than a check takes to run.
    from trackgen.reports.documents.calculation_sheet import calculation_sheet

    return calculation_sheet(checked[0].assessment, printer, checked[0].input_notices)
