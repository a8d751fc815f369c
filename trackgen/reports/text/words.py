"""Every word that a reader sees, from the files in `templates/words/<language>`."""

import re
import tomllib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache
from importlib import resources
from pathlib import Path
from typing import Any

from trackgen.errors import Message, Notice
from trackgen.spelling import spelled
from trackgen.tables.axes import Named

TEMPLATES = Path(str(resources.files("trackgen.templates")))
_WORD = re.compile(r"\b[a-z]+(?=_|\b)")  # which may have a subscript


@dataclass(frozen=True, eq=False)
class Words:
    """The phrases of one language.

    `words["ui"]["contents"]` in Python is `words.ui.contents` in a template.
    """

    language: str
    sections: dict[str, Any]

    def __getitem__(self, section: str) -> Any:
        return self.sections[section]

    def term(self, table: str, name: str) -> str:
        """Say what an axis or a value means: in the table's own words, if it has any."""
        own_terms = self["tables"][table].get("terms", {})
        return own_terms.get(name) or self["terms"][name]

    def notice(self, notice: Notice) -> str:
        """Put a notice into words. One of its values may be a notice too, or a message."""
        return self._filled(self["notices"][notice.key], notice.values)

    def message(self, text: str) -> str:
        """Give a `Message` in this language. Any other text stays as it is."""
        if isinstance(text, Message):
            return self._filled(self["messages"][text.key], text.values)
        return text

    def caution_names(self, codes: Iterable[str], separator: str = "") -> str:
        """Name some cautions, in a list."""
        names = [self["caution_names"][code] for code in codes]
        return str((separator or self["ui"]["separator"]).join(names))

    def caution_with_code(self, code: str) -> str:
        """Name a caution, with the code that `accept` takes if that is not its name."""
        name = self["caution_names"][code]
        if name == code:
            return code
        return str(self["verdict"]["with_code"].format(name=name, code=code))

    def _filled(self, phrase: str, values: Mapping[str, object]) -> str:
        blanks = dict(values)
        for name, value in values.items():
            if isinstance(value, Notice):
                blanks[name] = self.notice(value)
            elif isinstance(value, Message):
                blanks[name] = self.message(value)
            elif name == "code":  # which is always a caution's
                blanks[name] = self.caution_with_code(str(value))
        return phrase.format(**blanks)

    def with_headings(self, text: str) -> str:
        """Replace the words in a label or a formula, such as "gap", by their columns' headings."""

        def heading(word: re.Match[str]) -> str:
            return self["headings"].get(word[0], word[0])

        return _WORD.sub(heading, text)

    def choice(self, word: str) -> str:
        """Translate a word that an axis or a value takes. A pattern such as 1+3 stays as it is."""
        if isinstance(word, Named):
            return str(self["vehicle_names"].get(word, word))
        known = self["choices"]
        if word in known:
            return known[word]
        # A beam's two ends, such as "fixed-simple".
        return " – ".join(known.get(part, part) for part in word.split("-"))


def languages() -> list[str]:
    """List the codes of the languages that have a folder of words."""
    return sorted(path.name for path in (TEMPLATES / "words").iterdir() if path.is_dir())


@cache
def load(language: str) -> Words:
    """Gather a language's words from its files. Several files may add to one section."""
    language = spelled("language", language, languages())
    sections: dict[str, Any] = {}
    for path in sorted((TEMPLATES / "words" / language).glob("*.toml")):
        for name, section in tomllib.loads(path.read_text(encoding="utf-8")).items():
            sections.setdefault(name, {}).update(section)
    sections["givens"] = sections["parameters"]  # as an office's template for 1.1.0 knows it
    return Words(language, sections)
