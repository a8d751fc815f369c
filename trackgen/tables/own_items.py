"""A user's own rails and vehicles, given from Python as mappings among an axis's values."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from trackgen.design.schema.library import OwnRail, OwnVehicle, UserLibrary
from trackgen.errors import InputError, Notice
from trackgen.numerics.arrays import Array
from trackgen.quoting import quoted
from trackgen.spelling import caseless, folded
from trackgen.tables.axes import LibraryAxis, as_list


def read_with_own_items(axis: LibraryAxis, given: object, notices: list[Notice]) -> Array:
    """Read an axis of rails or vehicles, on which each is a built-in name or a mapping.

    A mapping has the keys of an edition's [[rail]] or [[vehicle]]. Without a name, it is called
    by its place in the list, as in "rail 2". An axle list is looked for from the working folder.

    Args:
        axis: the axis `rail` or `vehicle`.
        given: a name, a mapping, or a list of either.
        notices: receives what is unusual about the mappings.
    """
    names = []
    rails = []
    vehicles = []
    for number, item in enumerate(as_list(given), 1):
        if not isinstance(item, Mapping):
            names.append(item)
            continue
        label = f"{axis.name} {number}"
        keys = _with_name(item, default=label)
        if axis.name == "rail":
            rails.append(OwnRail.read(keys, label))
            names.append(rails[-1].name)
        else:
            vehicles.append(OwnVehicle.read(keys, label))
            names.append(vehicles[-1].name)
    if not rails and not vehicles:
        return axis.read(names)

    library = UserLibrary.read(rails, vehicles, Path(), notices)
    own = getattr(library, axis.name)
    values = replace(axis, own=own).read(names)
    _refuse_shared_names(axis, own, values)
    return values


def _with_name(keys: Mapping[str, Any], default: str) -> dict[str, Any]:
    """The keys, with the default name if they have none."""
    named = {"name": default}
    for key, value in keys.items():
        if caseless(key) != "name":
            named[key] = value
        elif value is not None:
            named["name"] = value
    return named


def _refuse_shared_names(axis: LibraryAxis, own_names: Iterable[str], values: Array) -> None:
    """Refuse a mapping and a name that read the same, since the mapping would stand for both."""
    listed = [folded(value) for value in values]
    for name in own_names:
        if listed.count(folded(name)) > 1:
            raise InputError(
                f"{axis.name}: two are called {quoted(name)}; give your own another name"
            )
