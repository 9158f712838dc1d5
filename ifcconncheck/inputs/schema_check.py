"""Holds a hand-written JSON file to its schema, forgiving its spelling and explaining its faults."""

import json
import re
from collections.abc import Iterable, Iterator
from difflib import get_close_matches
from typing import TYPE_CHECKING, Any

from ifcconncheck.errors import AuditError

if TYPE_CHECKING:
    from jsonschema import ValidationError

Place = tuple[str | int, ...]

_KINDS = {
    "string": "text in double quotes",
    "number": "a number with no quotes or unit",
    "boolean": "true or false with no quotes",
    "array": "a list in [ ]",
    "object": "keys and values in { }",
    "null": "null",
}
_BOUNDS = {"minimum": "at least", "maximum": "at most", "exclusiveMinimum": "more than"}


def checked(value: Any, schema: dict[str, Any], name: str) -> Any:
    """The value with its keys and choices spelled as the schema spells them."""
    from jsonschema import Draft202012Validator

    value = _respelled(value, schema, schema, name, ())
    errors = Draft202012Validator(schema).iter_errors(value)
    # A misspelt key also shows as a missing one, and the spelling is the more useful to hear about.
    error = min(errors, key=lambda error: error.validator != "additionalProperties", default=None)
    if error:
        raise fault(name, tuple(error.absolute_path), _explained(error, schema))
    return value


def fault(name: str, place: Place, problem: str) -> AuditError:
    steps = (f", entry {step + 1}" if isinstance(step, int) else f", {step}" for step in place)
    return AuditError(f"{name}{''.join(steps).replace(', ', ': in ', 1)}: {problem}")


def spelled(word: str, known: Iterable[str]) -> str:
    """The known word that differs from this one only in letter case and spacing, or else the word itself."""
    return next((other for other in known if _plain(other) == _plain(word)), word)


def suggestion(word: str, known: Iterable[str]) -> str:
    words = {_plain(other): other for other in known}
    if close := get_close_matches(_plain(word), words, n=1):
        return f"Did you mean {words[close[0]]!r}?"
    return f"Choose from {', '.join(words.values())}."


def _plain(word: str) -> str:
    return re.sub(r"[\s_-]", "", word).casefold()


def _resolved(schema: dict[str, Any], root: dict[str, Any]) -> dict[str, Any]:
    return dict(root["$defs"][schema["$ref"].rpartition("/")[2]]) if "$ref" in schema else schema


def _respelled(value: Any, schema: dict[str, Any], root: dict[str, Any], name: str, place: Place) -> Any:
    schema = _resolved(schema, root)
    if isinstance(value, dict):
        known, found = schema.get("properties", {}), {}
        for given, inner in value.items():
            if (key := spelled(given, known)) in found:
                raise fault(name, place, f"the key {key!r} is given twice. Keep one.")
            found[key] = _respelled(inner, known.get(key, {}), root, name, (*place, key))
        return found
    if isinstance(value, list):
        items = schema.get("items", {})
        return [_respelled(inner, items, root, name, (*place, index)) for index, inner in enumerate(value)]
    if isinstance(value, str) and schema:
        return spelled(
            value.strip(), (choice for choice in schema.get("enum", ()) if isinstance(choice, str))
        )
    return value


def _homes(schema: dict[str, Any], root: dict[str, Any]) -> Iterator[tuple[str, str]]:
    """Each key of a nested object, with the key that holds it."""
    for holder, inner in schema.get("properties", {}).items():
        yield from ((key, holder) for key in _resolved(inner, root).get("properties", {}))


def _explained(error: "ValidationError", root: dict[str, Any]) -> str:
    wanted: Any = error.validator_value
    schema: Any = error.schema
    value: Any = error.instance
    given = json.dumps(value, ensure_ascii=False)
    given = given if len(given) < 50 else f"{given[:45]} ..."
    match error.validator:
        case "additionalProperties":
            key = next(key for key in value if key not in schema["properties"])
            homes = dict(_homes(schema, root))
            if home := homes.get(spelled(key, homes)):
                return f"{key!r} belongs inside {home!r}. Move it there."
            return f"{key!r} is not a key here. {suggestion(key, schema['properties'])}"
        case "required":
            return f"{next(key for key in wanted if key not in value)!r} is missing. Add it."
        case "anyOf":
            return f"give at least one of {', '.join(option['required'][0] for option in wanted)}."
        case "enum" if isinstance(value, str) and isinstance(wanted[0], str):
            return f"{given} is not a choice. {suggestion(value, wanted)}"
        case "enum":
            return f"{given} is not a choice. Choose from {', '.join(map(json.dumps, wanted))}."
        case "const":
            return f"{given} is not read by this version of ifcconncheck, which takes {wanted}."
        case "type":
            kinds = [wanted] if isinstance(wanted, str) else wanted
            return f"{given} should be {', or '.join(_KINDS[kind] for kind in kinds)}."
        case "minLength" | "minItems":
            return "this is empty. Fill it in."
        case str(bound) if bound in _BOUNDS:
            return f"{given} should be {_BOUNDS[bound]} {wanted}. {schema['description']}"
    return f"{error.message}."
