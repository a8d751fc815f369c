"""Checked TOML: pydantic models whose first fault becomes one plain line."""

from collections.abc import Mapping
from typing import Any, Self

from pydantic import BaseModel, ConfigDict, ValidationError, model_validator

from trackgen.errors import InputError, quoted, unknown


class Form(BaseModel):
    """A table of a TOML file. An unknown key is refused, with the nearest right spelling."""

    model_config = ConfigDict(frozen=True, strict=True, allow_inf_nan=False, defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _refuse_unknown_keys(cls, given: Any) -> Any:
        if isinstance(given, Mapping) and cls.model_config.get("extra") != "allow":
            for key in given:
                if key not in cls.model_fields:
                    raise unknown("key", key, cls.model_fields)
        return given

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

    def needs(self, what: str, keys: tuple[str, ...], optional: tuple[str, ...] = ()) -> None:
        """Refuse a table that lacks one of `keys`, or has a key that does not belong with them."""
        given = self.model_fields_set
        if missing := [key for key in keys if key not in given]:
            raise InputError(f"{what} needs {' and '.join(missing)}")
        if stray := sorted(given - {*keys, *optional}):
            raise InputError(f"{what} takes no {stray[0]}; it needs {' and '.join(keys[1:])}")
