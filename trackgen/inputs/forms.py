"""Checked TOML: pydantic models whose first fault becomes one plain line."""

from collections.abc import Iterable, Mapping
from functools import partial
from typing import Any, Self

from pydantic import BaseModel, BeforeValidator, ConfigDict, ValidationError, model_validator

from trackgen.errors import InputError, quoted, spelled
from trackgen.inputs.units import Measure


def measured(measure: Measure) -> BeforeValidator:
    """The annotation of a key that takes a number with its unit, and holds it in SI units."""
    return BeforeValidator(measure.read)


def keyword(kind: str, valid: Iterable[str]) -> BeforeValidator:
    """The annotation of a key that takes one of some words, in any letter case."""
    return BeforeValidator(partial(spelled, kind, valid=tuple(valid)))


class Form(BaseModel):
    """A table of a TOML file. An unknown key is refused, with the nearest right spelling."""

    model_config = ConfigDict(frozen=True, strict=True, allow_inf_nan=False, defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _spell_keys(cls, given: Any) -> Any:
        """Keys may be in any letter case. None, from Python, leaves out an optional value."""
        if not isinstance(given, Mapping) or cls.model_config.get("extra") == "allow":
            return given
        content: dict[str, Any] = {}
        for written, value in given.items():
            key = spelled("key", written, cls.model_fields)
            if key in content:
                raise InputError(f"{key} is given twice")
            field = cls.model_fields[key]
            if value is not None:
                content[key] = value
            elif field.default is not None and not field.is_required():
                raise InputError(f"{key} is None; give it a value, or leave the key out")
        return content

    @classmethod
    def read(cls, content: Mapping[str, Any], source: object) -> Self:
        """The form filled in from `content`. `source` names the file in an error."""
        try:
            return cls.model_validate(content)
        except ValidationError as faults:
            fault = faults.errors()[0]
        steps = (f" {step + 1}" if isinstance(step, int) else f", {step}" for step in fault["loc"])
        if fault["type"] == "value_error":
            cause = str(fault["ctx"]["error"])
        elif fault["type"] == "missing":
            cause = "this key is missing"
        elif fault["type"] == "model_type":
            cause = f"{quoted(fault['input'])} is not a table of keys and values"
        else:
            rule = fault["msg"][0].lower() + fault["msg"][1:]
            cause = f"{quoted(fault['input'])} is not valid: {rule}"
        raise InputError(f"{source}{''.join(steps)}: {cause}")

    def one_of(self, *keys: str) -> str:
        """The one of these keys that is given."""
        given = [key for key in keys if getattr(self, key) is not None]
        if len(given) != 1:
            found = f", not {' and '.join(given)}" if given else ""
            raise InputError(f"give one of {', '.join(keys)}{found}")
        return given[0]


def one_of_kinds(key: str, forms: Iterable[type[Form]]) -> BeforeValidator:
    """The annotation of a table that is one of several forms. Each has its own default `key`."""
    kinds = {form.model_fields[key].default: form for form in forms}

    def read(given: Any) -> Any:
        if not isinstance(given, Mapping):
            raise InputError(f"{quoted(given)} is not a table of keys and values")
        content = {str(name).lower(): value for name, value in given.items()}
        if key not in content:
            raise InputError(f"give its {key}, one of {', '.join(kinds)}")
        kind = spelled(key, content[key], kinds)
        fields = kinds[kind].model_fields
        needed = [name for name, field in fields.items() if field.is_required()]
        if missing := [name for name in needed if content.get(name.lower()) is None]:
            raise InputError(f"{key} {kind!r} needs {' and '.join(missing)}")
        rest = {name: value for name, value in given.items() if str(name).lower() != key}
        return kinds[kind].model_validate(rest)

    return BeforeValidator(read)
