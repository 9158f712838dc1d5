"""Finds and reads a ruleset's file, and the files that it extends."""

from collections.abc import Iterator
from pathlib import Path
from types import ModuleType
from typing import Any

from ifcconncheck.errors import AuditError
from ifcconncheck.records import record
from ifcconncheck.resources import folder, shipped
from ifcconncheck.rules.syntax import suggest

ENTRY_POINTS = "ifcconncheck.rulesets"
FORMAT_VERSION = 2
MAX_EXTENDS = 16


@record
class Source:
    path: Path
    data: dict[str, Any]
    built_in: bool = False


def built_in_rulesets() -> tuple[str, ...]:
    return tuple(sorted(path.stem for path in folder("rulesets").glob("*.json")))


def installed_rulesets() -> tuple[str, ...]:
    from importlib.metadata import entry_points

    return tuple(sorted(entry_points(group=ENTRY_POINTS).names))


def read_sources(name_or_path: str) -> list[Source]:
    """The ruleset's file, after all that it extends."""
    return list({source.path: source for source in _with_bases(name_or_path, ())}.values())


def _with_bases(name: str, wanted_by: tuple[Path, ...]) -> Iterator[Source]:
    if name in built_in_rulesets():
        # The tests hold these to the schema, which spares every run the import of jsonschema.
        source = Source(folder("rulesets") / f"{name}.json", shipped("rulesets", name), built_in=True)
    else:
        source = _read(_locate(name, wanted_by[-1] if wanted_by else None))
    if source.path in wanted_by:
        raise AuditError(f"{wanted_by[-1]}: extends '{name}', which leads back to itself. Remove the loop.")
    if len(wanted_by) > MAX_EXTENDS:
        raise AuditError(f"{wanted_by[0]}: extends more than {MAX_EXTENDS} files deep. Merge some of them.")
    bases = source.data.get("extends", [])
    for base in [bases] if isinstance(bases, str) else bases:
        yield from _with_bases(base, (*wanted_by, source.path))
    yield source


def _locate(name: str, wanted_by: Path | None) -> Path:
    path = wanted_by.parent / name if wanted_by else Path(name)
    try:
        if path.is_file():
            return path.resolve()
    except (OSError, ValueError):
        pass  # not a usable path, which the message below covers
    installed = installed_rulesets()
    if name in installed:
        return _from_package(name)
    known = [*built_in_rulesets(), *installed]
    where = f"{wanted_by}: extends: there" if wanted_by else "There"
    raise AuditError(
        f"{where} is no ruleset or file '{name}'.{suggest(name, known)} "
        f"Name a JSON file, or one of {', '.join(known)}."
    )


def _from_package(name: str) -> Path:
    """An entry point names a package that holds NAME.json, or the path of the file."""
    from importlib.metadata import entry_points

    point = entry_points(group=ENTRY_POINTS)[name]
    try:
        target = point.load()
        is_package = isinstance(target, ModuleType)
        path = Path(next(iter(target.__path__))) / f"{name}.json" if is_package else Path(target)
    except Exception as error:
        raise AuditError(
            f"The installed ruleset '{name}' ({point.value}) cannot be loaded: {error}. Its entry point "
            f"must name a package that holds {name}.json, or a path."
        ) from None
    if not path.is_file():
        raise AuditError(f"The installed ruleset '{name}' has no file {path}. Add it to the package's data.")
    return path.resolve()


def _read(path: Path) -> Source:
    from ifcconncheck.inputs.text import read_json
    from ifcconncheck.rules.validation import validate

    data = read_json(path)
    if not isinstance(data, dict) or "format_version" not in data:
        raise AuditError(f'{path}: a ruleset is a JSON object with "format_version": {FORMAT_VERSION}.')
    if data["format_version"] not in (1, FORMAT_VERSION):
        raise AuditError(
            f"{path}: format_version is {data['format_version']!r}, and this ifcconncheck reads "
            f"1 and {FORMAT_VERSION}. Correct it, or upgrade ifcconncheck."
        )
    validate(path, data)
    return Source(path, data)
