"""Puts a table's case into words.

The [phrases] of a language give each axis a pattern, or one pattern for each of its values, in the
order in which they are read. A pattern may name another axis, which then shows only there: so η
is left out with a uniform load. An axis without a pattern is given by its symbol, as in "μ = 0.5".
"""

import math
import re
from collections.abc import Collection, Mapping
from string import Formatter
from typing import Any

from trackgen.design.model.quantities import System
from trackgen.reports.layout.amounts import Printer
from trackgen.reports.layout.blocks import axis_text, symbol
from trackgen.reports.layout.table_units import QUANTITY_OF, point_text
from trackgen.reports.text.words import Words
from trackgen.tables.axes import Axis
from trackgen.tables.table import AxisValues, Table

# By axis, and then by value. The key "other" serves every value that has no pattern of its own.
Patterns = Mapping[str, Mapping[str, str]]


def describe(table: Table, case: AxisValues, words: Words) -> str:
    """Give a case in its symbols, for a legend: "K = 0.05, μ = 0.5"."""
    equations = [_equation(table, name, value, words) for name, value in case.items()]
    return str(words["ui"]["separator"].join(equations))


def caption(table: Table, case: AxisValues, words: Words, system: System = System.SI) -> str:
    """Give a case as a phrase: "Five spans, pinned ends, W at the quarter point of span 3"."""
    whole, _ = captions(table, case, words, varying=case, system=system)
    return whole


def captions(
    table: Table,
    case: AxisValues,
    words: Words,
    varying: Collection[str],
    system: System = System.SI,
) -> tuple[str, str]:
    """Give a case as two phrases: what depends on the `varying` axes, and the rest."""
    patterns = _patterns(table, words)
    axes_within: dict[str, set[str]] = {}
    for name in case:
        axes_within[name] = _axes_named_in(" ".join(patterns.get(name, {}).values()))
    shown_within_another = set().union(*axes_within.values())

    changing = []
    constant = []
    for name in dict.fromkeys([*patterns, *case]):
        if name not in case or name in shown_within_another:
            continue
        phrase = _phrase(table, name, case, patterns, words)
        phrase = _in_units(phrase, table.axis(name), case[name], Printer(words, system))
        if name in varying or not axes_within[name].isdisjoint(varying):
            changing.append(phrase)
        else:
            constant.append(phrase)
    return _sentence(changing, words), _sentence(constant, words)


def naming(
    table: Table, name: str, case: AxisValues, words: Words, system: System = System.SI
) -> str:
    """Name one axis of a case on its own: "dynamic factor 1.5", or failing that "K = ∞"."""
    patterns = _patterns(table, words)
    needs_other_axes = _axes_named_in(" ".join(patterns.get(name, {}).values()))
    phrase = ""
    if not needs_other_axes:
        phrase = _phrase(table, name, case, patterns, words)
    phrase = phrase or _equation(table, name, case[name], words)
    return _in_units(phrase, table.axis(name), case[name], Printer(words, system))


def by_its_symbol(table: Table, name: str, words: Words) -> bool:
    """Tell whether captions show an axis by its symbol, which the key must then explain."""
    patterns = _patterns(table, words).get(name)
    if not patterns:
        return True
    sign = re.escape(symbol(table.axis(name), words))
    return bool(re.search(rf"{sign} = |{{value}} ?{sign}", "\n".join(patterns.values())))


def _phrase(table: Table, name: str, case: AxisValues, patterns: Patterns, words: Words) -> str:
    """Put one axis of a case into words, with any other axes that its pattern names."""
    value = case[name]
    text = axis_text(value, words)
    key = value if isinstance(value, str) else text.replace("∞", "inf")
    by_value = patterns.get(name, {})
    pattern = by_value.get(key, by_value.get("other"))
    if pattern is None:
        return _equation(table, name, value, words)
    blanks = {"value": text}
    for other in _axes_named_in(pattern):
        blanks[other] = _phrase(table, other, case, patterns, words)
    return pattern.format(**blanks)


def _in_units(phrase: str, axis: Axis, value: Any, printer: Printer) -> str:
    """Convert the amount in an axis's phrase. Its number and its unit only ever change together."""
    if printer.system is System.SI or axis.unit not in QUANTITY_OF or value == math.inf:
        return phrase
    quantity = QUANTITY_OF[axis.unit]
    as_declared = f"{axis_text(value, printer.words)} {axis.unit}"
    as_printed = f"{point_text(value, quantity, printer)} {printer.unit(quantity)}"
    return phrase.replace(as_declared, as_printed)


def _axes_named_in(pattern: str) -> set[str]:
    return {field for _, field, _, _ in Formatter().parse(pattern) if field} - {"value"}


def _sentence(phrases: list[str], words: Words) -> str:
    """Join phrases, and give them a capital unless they start with a symbol."""
    text: str = words["ui"]["separator"].join(filter(None, phrases))
    if re.match("[a-z]{2}|a ", text):
        return text[0].upper() + text[1:]
    return text


def _patterns(table: Table, words: Words) -> Patterns:
    """Gather a table's own patterns, and after them those that all tables share."""
    phrases: dict[str, Any] = dict(words["tables"][table.name].get("phrases", {}))
    for name, shared in words["phrases"].items():
        phrases.setdefault(name, shared)
    for name, phrase in phrases.items():
        if isinstance(phrase, str):
            phrases[name] = {"other": phrase}
    return phrases


def _equation(table: Table, name: str, value: Any, words: Words) -> str:
    axis = table.axis(name)
    text = axis_text(value, words)
    if axis.absolute:
        text += f" {axis.unit}"
    pattern = words["ui"]["named" if isinstance(value, str) else "equals"]
    return str(pattern.format(name=symbol(axis, words), value=text))
