"""`trackgen.rules`, and the steps that it shares with the command."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from trackgen.api import documents
from trackgen.api.arguments import as_source, warn_of
from trackgen.api.output_files import refuse_overwriting, write_whole
from trackgen.design.schema.case_reader import Source
from trackgen.errors import Notice
from trackgen.maintenance.rules.keys import read_rule
from trackgen.maintenance.rules.rule import Rule, find_rule, records_of
from trackgen.maintenance.rules.separation import separations
from trackgen.progress import Progress, no_progress
from trackgen.reports.csv_rows import as_csv
from trackgen.reports.layout.amounts import Printer
from trackgen.reports.layout.document import Document
from trackgen.reports.text import words

if TYPE_CHECKING:
    import pandas as pd


def rules(case: str | PathLike[str] | Mapping[str, Any]) -> "pd.DataFrame":
    """Find a maintenance rule: the speed to post for each damage, each D, each train and form.

    The result has a row for each. A row's speed holds for all damage up to its count and its gap,
    and for one group of defects on its own. Notices about the inputs are warnings, and are also in
    the result's `attrs["notices"]`.

    Args:
        case: a case file with a speed, limits and optionally `[rules]`; or a mapping with its keys.
    """
    import pandas as pd

    loaded = read_rule(as_source(case))
    notices = warn_of(loaded.notices, words.load("en"))
    frame = pd.DataFrame(records_of([find_rule(scope) for scope in loaded.scopes]))
    numbers = ["count", "gap_mm", "joint_kNm_per_rad", "dip_mrad", "speed_to_next_D_kmh"]
    frame[numbers] = frame[numbers].astype(float)  # a column that is empty throughout is one too
    frame.attrs["notices"] = notices
    return frame


@dataclass(frozen=True)
class IssuedRule:
    """The rule of each train and form, with the notices about their files."""

    rules: list[Rule]
    notices: list[Notice]
    printer: Printer

    @cached_property
    def page(self) -> Document:
        """The rule's page. It needs the separation of groups, which the plain rows do not."""
        from trackgen.reports.documents.rule_page import rule_page

        return rule_page(self.rules, separations(self.rules), self.printer, self.notices)


def run_rules(
    source: Source, outputs: Sequence[Path], printer: Printer, progress: Progress = no_progress
) -> IssuedRule:
    """Find a rule, and write it to each of the outputs."""
    documents.refuse_other_endings(outputs, "a rule", csv=True)
    loaded = read_rule(source)
    refuse_overwriting(outputs, loaded.files)
    notices = loaded.notices + documents.font_notices(outputs, loaded.users_text)

    issued = IssuedRule([find_rule(scope, progress) for scope in loaded.scopes], notices, printer)
    pages, csv_files = documents.parted(outputs)
    if pages:
        issued.notices.extend(documents.write_document(issued.page, pages, printer.words))
    for path in csv_files:
        write_whole(path, as_csv(records_of(issued.rules)))
    return issued
