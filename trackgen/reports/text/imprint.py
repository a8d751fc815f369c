"""What an edition says of itself on covers, heads and feet."""

from dataclasses import dataclass
from pathlib import Path

from trackgen.reports.text.words import Words
from trackgen.version import __version__


@dataclass(frozen=True, eq=False)
class Imprint:
    """One language of one edition. A calculation sheet on its own needs only the words."""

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

    @property
    def details(self) -> list[tuple[str, str]]:
        """The labelled facts that identify the document."""
        facts = {
            "organisation": self.organisation,
            "document": self.document,
            "revision": self.revision,
            "edition": self.name,
            "program": f"trackgen {__version__}",
        }
        return [(self.words["ui"][key], fact) for key, fact in facts.items() if fact]


def office_templates(folder: Path) -> list[Path]:
    """The files that a template can use. A change in any of them makes the next build a new one."""
    return sorted(p for p in folder.rglob("*") if p.suffix in (".j2", ".js") and p.is_file())
