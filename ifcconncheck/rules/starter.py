"""Writes a first ruleset for a user to edit."""

import json
import os
import re
from pathlib import Path

from ifcconncheck.errors import AuditError
from ifcconncheck.resources import folder
from ifcconncheck.rules.sources import built_in_rulesets, read_sources

SCHEMA = "ruleset.schema.json"


def write_starter(path: Path, base: str) -> Path:
    """Writes the ruleset, and the schema beside it. Returns the schema's path."""
    if path.suffix.lower() != ".json" or path.name.lower() == SCHEMA:
        raise AuditError(f"{path}: give the ruleset a name that ends in .json, such as house.json.")
    name = re.sub(r"[^a-z0-9]+", "-", path.stem.lower()).strip("-") or "house"
    if name in {*built_in_rulesets(), *(source.data["id"] for source in read_sources(base))}:
        name += "-house"
    schema = path.with_name(SCHEMA)
    try:
        if base not in built_in_rulesets() and Path(base).is_file():
            base = Path(os.path.relpath(base, path.parent)).as_posix()  # `extends` starts from the new file
        text = Path(__file__).with_name("starter.json").read_text(encoding="utf-8")
        with path.open("x", encoding="utf-8") as file:
            file.write(text.replace('"house', f'"{name}').replace('"is800"', json.dumps(base)))
        schema.write_bytes((folder("schemas") / SCHEMA).read_bytes())
    except FileExistsError:
        raise AuditError(f"{path}: it already exists. Choose another name.") from None
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", error)
        raise AuditError(f"{path}: cannot be written ({cause}). Check the folder.") from None
    return schema
