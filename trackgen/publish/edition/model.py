"""An edition, as it is after reading."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from trackgen.design.model.description import described_family
from trackgen.design.schema.case_reader import LoadedCase
from trackgen.design.schema.library import UserLibrary
from trackgen.errors import Notice
from trackgen.publish.edition.check_entries import LineEntry, RuleEntry
from trackgen.publish.edition.keys import EditionFile
from trackgen.publish.edition.table_entries import TableEntry
from trackgen.reports.text import words
from trackgen.reports.text.imprint import Imprint, office_templates


@dataclass(frozen=True, eq=False)
class Edition:
    """All that a build needs.

    Attributes:
        form: the keys of its file, whose paths are relative to `folder`.
        library: its own rails and vehicles.
        entries: its tables.
        notices: those about its own file. Each case, rule and line has its own.
    """

    form: EditionFile
    folder: Path
    library: UserLibrary
    entries: list[TableEntry]
    cases: Mapping[str, LoadedCase]
    rules: Mapping[str, RuleEntry]
    lines: Mapping[str, LineEntry]
    notices: list[Notice]

    def imprint(self, language: str) -> Imprint:
        """What the edition says of itself in a language."""
        form = self.form
        in_language = words.load(language)
        return Imprint(
            in_language,
            name=form.name,
            title=form.title.get(language) or in_language["ui"]["title"],
            organisation=form.organisation.get(language, ""),
            document=form.document,
            revision=form.revision,
            logo=self._path(form.logo),
            templates=self._path(form.templates),
            paper=form.paper,
            languages=tuple(form.languages),
            formats=tuple(form.formats),
            library=self.library,
            limits=form.limits,
        )

    def resolved(self) -> dict[str, Any]:
        """Everything that the edition's own files say, with the defaults filled in."""
        return {
            **self.form.model_dump(exclude={"table", "cases", "rules", "lines"}),
            **self.library.as_json(),
            "tables": [entry.described() for entry in self.entries],
            "cases": {id: described_family(loaded.family) for id, loaded in self.cases.items()},
            "rules": {id: rule.described() for id, rule in self.rules.items()},
            "lines": {id: line.described() for id, line in self.lines.items()},
        }

    def attachments(self) -> list[Path]:
        """The logo and the office's templates."""
        logo, templates = self._path(self.form.logo), self._path(self.form.templates)
        paths = [logo] if logo else []
        if templates:
            paths += office_templates(templates)
        return paths

    def _path(self, relative: str | None) -> Path | None:
        return self.folder / relative if relative else None
