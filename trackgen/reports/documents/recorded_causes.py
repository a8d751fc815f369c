"""A register's causes in a report's language. The register keeps them as English text."""

import re
from string import Formatter

from trackgen.maintenance.register.entries import Entry
from trackgen.reports.text.words import Words, load

# The phrases that `register_texts.cause_of` builds a cause from, with the outermost first.
_PHRASES = (
    ("restrictions", "break_among"),
    ("line", "at"),
    ("line", "on_rail"),
    *(("groups", key) for key in load("en")["groups"]),
    *(("rail_sides", key) for key in load("en")["rail_sides"]),
)
_NESTED = ("defect", "rail")  # the blanks that hold a further phrase
_BLANKS = {"defect": ".+", "rail": r"\w+ rail", "position": ".+"}
_AMOUNT = r"\d[\d,.]*(?: \S+)?"


def recorded_cause(entry: Entry, words: Words) -> str:
    """An entry's cause. What a person has typed stays as it is, but a break is always named."""
    if words.language == "en":
        return entry.cause
    parts = [_translated(part, words) or part for part in entry.cause.split("; ")]
    cause = words["ui"]["semicolon"].join(parts)
    broken = words["groups"]["break"]
    if entry.is_break and broken not in cause:
        return f"{broken} ({cause})"
    return str(cause)


def _translated(text: str, words: Words) -> str | None:
    """A text in another language, if all of it is in our own phrases."""
    for section, key in _PHRASES:
        match = re.fullmatch(_as_pattern(load("en")[section][key]), text)
        if match is None:
            continue
        blanks = {
            name: _translated(value, words) if name in _NESTED else value
            for name, value in match.groupdict().items()
        }
        if all(blanks.values()):
            return str(words[section][key].format(**blanks))
    return None


def _as_pattern(phrase: str) -> str:
    pattern = ""
    for text, blank, _, _ in Formatter().parse(phrase):
        pattern += re.escape(text)
        if blank:
            pattern += f"(?P<{blank}>{_BLANKS.get(blank, _AMOUNT)})"
    return pattern
