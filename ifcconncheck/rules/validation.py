"""Holds a user's ruleset to the schema, and says in plain words what is wrong."""

from pathlib import Path
from typing import Any

from jsonschema import Draft202012Validator, ValidationError

from ifcconncheck.errors import AuditError
from ifcconncheck.resources import shipped
from ifcconncheck.rules.syntax import suggest

_TYPES = {
    "string": "text in quotes",
    "number": "a number",
    "boolean": "true or false",
    "array": "a list in [ ]",
    "object": "an object in { }",
    "null": "null",
}


def validate(path: Path, data: dict[str, Any]) -> None:
    errors = Draft202012Validator(shipped("schemas", "ruleset.schema")).iter_errors(data)
    # A misspelt key is also a missing one, and the misspelling is the more useful news.
    error = min(errors, key=lambda found: found.validator != "additionalProperties", default=None)
    if error is not None:
        raise AuditError(": ".join([str(path), *_place(data, list(error.absolute_path)), _fault(error)]))


def _place(data: dict[str, Any], steps: list[Any]) -> list[str]:
    words = [f"item {step + 1}" if isinstance(step, int) else step for step in steps]
    if len(steps) > 1 and steps[0] in ("rules", "actions"):
        entry = data[steps[0]][steps[1]]
        name = entry.get("id") if isinstance(entry, dict) else None
        words[:2] = [f"{steps[0][:-1]} {name or steps[1] + 1}"]
    return words


def _fault(error: ValidationError) -> str:
    schema: Any = error.schema
    found: Any = error.instance
    wanted: Any = error.validator_value
    match error.validator:
        case "additionalProperties":
            key = next(key for key in found if key not in schema["properties"])
            hint = suggest(key, schema["properties"]) or f" The keys are {', '.join(schema['properties'])}."
            return f"there is no key '{key}'.{hint}"
        case "required":
            return f"add the key '{next(key for key in wanted if key not in found)}'."
        case "enum":
            choices = ", ".join(filter(None, wanted))
            return f"{found!r:.60} is not one of {choices}.{suggest(str(found), wanted)}"
        case "type":
            kinds = [wanted] if isinstance(wanted, str) else wanted
            return f"write {' or '.join(_TYPES[kind] for kind in kinds)}, not {found!r:.60}."
        case "pattern":
            return f"{found!r:.60} will not do. {schema['description']}"
        case "minLength" | "minItems" | "minProperties":
            return "it is empty. Fill it in, or remove it."
    return f"{error.message:.200}."
