"""The imprint: an edition's title, owner, number and look, for its covers, heads and feet."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from operator import attrgetter
from pathlib import Path

from trackgen.design.schema.library import UserLibrary
from trackgen.reports.text.words import Words
from trackgen.version import __version__

# The kinds of file that an office's template may include. Other files in its folder, such as a
# log or a workbook, may change every night, and must not cause a new build.
TEMPLATE_SUFFIXES = (".j2", ".js", ".txt", ".md", ".html", ".css", ".svg", ".typ")


@dataclass(frozen=True, eq=False)
class Imprint:
    """The imprint of one language of an edition. A lone calculation sheet needs only the words."""

    words: Words
    name: str = ""
    title: str = ""
    organisation: str = ""
    document: str = ""
    revision: str = ""
    logo: Path | None = None
    templates: Path | None = None  # a folder whose templates override ours
    paper: str = "A4"
    languages: tuple[str, ...] = ()
    formats: tuple[str, ...] = ()
    library: UserLibrary = field(default_factory=UserLibrary)  # the office's rails and vehicles
    limits: Mapping[str, float] = field(default_factory=dict)  # its [limits], in SI units

    @property
    def shown_name(self) -> str:
        """The edition's name. That of our own edition is in the words."""
        return str(self.words["edition_names"].get(self.name, self.name))

    @property
    def details(self) -> list[tuple[str, str]]:
        """The label and the text of each fact that identifies the document."""
        facts = {
            "organisation": self.organisation,
            "document": self.document,
            "revision": self.revision,
            "edition": self.shown_name,
            "program": f"trackgen {__version__}",
        }
        return [(self.words["ui"][key], fact) for key, fact in facts.items() if fact]


def office_templates(folder: Path) -> list[Path]:
    """List the files that a template can use. A change in any of them causes a new build.

    An edition that was built inside the folder is output, so its files are left out.
    """
    paths = sorted(folder.rglob("*"))
    built_editions = {path.parent for path in paths if path.name == "manifest.json"} - {folder}
    templates = []
    for path in paths:
        is_output = not built_editions.isdisjoint(path.parents)
        if path.suffix.lower() in TEMPLATE_SUFFIXES and path.is_file() and not is_output:
            templates.append(path)
    return sorted(templates, key=attrgetter("name"))
