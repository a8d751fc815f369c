"""The keys of `[forms.NAME]`, which are laid over those of the case."""

from collections.abc import Mapping
from typing import Any

from trackgen import limits
from trackgen.design.model.parameters import parameters_of
from trackgen.design.model.rails import Rail
from trackgen.design.model.substructure import Sleeper
from trackgen.design.schema.keys import one_line
from trackgen.design.schema.train_keys import checked_name
from trackgen.errors import InputError
from trackgen.inputs.forms import Form
from trackgen.inputs.headings import key
from trackgen.quoting import quoted
from trackgen.spelling import caseless

Key = tuple[str, str]  # a table, and a key of it in lower case
Tables = dict[str, Any]


class FormKeys(Form):
    """One form of track. Its values are checked once they are a part of a whole case."""

    track: dict[str, Any] | None = None
    sleeper: dict[str, Any] | None = None
    ballast: dict[str, Any] | None = None
    subgrade: dict[str, Any] | None = None
    limits: dict[str, Any] | None = None


def _keys(table: str, *names: str) -> frozenset[Key]:
    return frozenset((table, caseless(name)) for name in names)


def _keys_of(table: str, model: type) -> frozenset[Key]:
    return _keys(table, *(parameter.key for parameter in parameters_of(model).values()))


_RAIL = _keys("track", "rail", "EI", "I")
_D = _keys("track", "stiffness", "track_modulus")
_SHEAR = _keys("track", "shear", "shear_stiffness")
_CONE = _keys("ballast", "modulus") | _keys("subgrade", "modulus")
_BEDDING = _keys("ballast", "bedding_modulus")
_LAYERS = _keys("track", "pad") | _keys("sleeper", "pad") | _CONE | _BEDDING
# If a form has one of the first keys, the case's values for the second no longer hold. A worn
# rail's section modulus, say, must not pass to another rail.
_REPLACES = (
    (_RAIL, _RAIL | _keys_of("track", Rail)),
    (_D, _D | _LAYERS),
    (_LAYERS, _D),
    (_SHEAR, _SHEAR),
    (_CONE, _BEDDING),
    (_BEDDING, _CONE),
    (_keys("sleeper", "type"), _keys_of("sleeper", Sleeper) - _LAYERS),
)


def files_of_forms(content: Mapping[str, Any], forms: Tables, source: str) -> dict[str, Tables]:
    """For each form's name, the content of a case file for that form.

    Args:
        content: that of the file, which has been checked.
        source: what an error calls the file.
    """
    if len(forms) > limits.FORMS:
        raise InputError(f"{source}, forms: {len(forms):,} are over the limit of {limits.FORMS}")
    files: dict[str, Tables] = {}
    for written, tables in forms.items():
        try:
            name = checked_name(one_line(written))
            if key(name) in map(key, files):
                raise InputError(f"two forms have the name {quoted(name)}")
        except InputError as error:
            raise InputError(f"{source}, forms: {error}") from None
        files[name] = _laid_over(content, FormKeys.read(tables, f"{source}, forms.{name}"))
    return files


def _laid_over(content: Mapping[str, Any], form: FormKeys) -> Tables:
    file = {caseless(name): table for name, table in content.items()}
    own = {name: table for name, table in form if table is not None}
    given = {(name, caseless(written)) for name, table in own.items() for written in table}
    replaced = set(given)
    for keys, alternatives in _REPLACES:
        if keys & given:
            replaced |= alternatives

    for name in FormKeys.model_fields:
        kept = {}
        for written, value in (file.pop(name, None) or {}).items():
            if (name, caseless(written)) not in replaced:
                kept[caseless(written)] = value
        if name == "track" and _RAIL & given and kept.pop("shear_stiffness", None):
            kept["shear"] = True  # that κGA was the other rail's
        if kept or name in own:
            file[name] = kept | own.get(name, {})
    return file
