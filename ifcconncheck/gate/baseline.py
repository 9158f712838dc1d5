"""The baseline file: each model's issues on the day that it was recorded."""

import json
import os
import unicodedata
from collections.abc import Iterable, Mapping
from dataclasses import asdict, field
from pathlib import Path
from typing import Any

from ifcconncheck.errors import AuditError
from ifcconncheck.geometry.vectors import Triple
from ifcconncheck.inputs.schema_check import checked
from ifcconncheck.inputs.text import read_json
from ifcconncheck.records import record
from ifcconncheck.resources import shipped
from ifcconncheck.results import Audit, Issue, Recorded

FORMAT_VERSION = 1
Files = tuple[str, ...]  # of one structure, from the baseline's folder


@record
class Entry:
    ruleset: str
    digest: str  # changes when the ruleset's rules do
    issues: tuple[Recorded, ...]


@record
class Baseline:
    path: Path
    models: Mapping[Files, Entry] = field(default_factory=dict)

    def files_of(self, audit: Audit) -> Files:
        return tuple(sorted(self._relative(Path(file.path)) for file in audit.model.files))

    def exists(self, files: Files) -> bool:
        return all((self.path.parent / name).exists() for name in files)

    def _relative(self, model: Path) -> str:
        # A model that is a link keeps its own name, as what it points to may change with each revision.
        place = model.parent.resolve() / model.name
        try:
            name = Path(os.path.relpath(place, self.path.parent.resolve())).as_posix()
        except ValueError:  # on another Windows drive
            name = place.as_posix()
        return unicodedata.normalize("NFC", name).encode(errors="replace").decode()


def read_baseline(path: Path) -> Baseline:
    if not path.exists():
        raise AuditError(f"{path}: no such file. Record it with `ifcconncheck baseline MODEL -o {path}`.")
    given = read_json(path)
    if not isinstance(given, dict) or not isinstance(given.get("models"), list) or "issues" in given:
        raise AuditError(f"{path}: this is not a baseline. Name the file that `ifcconncheck baseline` wrote.")
    models = checked(given, shipped("schemas", "baseline.schema"), str(path))["models"]
    return Baseline(
        path,
        {
            tuple(sorted(model["files"])): Entry(
                model["ruleset"], model["digest"], tuple(map(_from_json, model["issues"]))
            )
            for model in models
        },
    )


def _from_json(issue: dict[str, Any]) -> Recorded:
    fields: dict[str, Any] = {key: tuple(v) if isinstance(v, list) else v for key, v in issue.items()}
    return Recorded(**fields)


def entry_of(audit: Audit) -> Entry:
    """A waived issue is not recorded, or it would still pass after its waiver had expired."""
    ruleset = audit.rulesets[0]
    issues = (recorded(audit, issue) for issue in audit.issues if issue.waiver is None)
    order = sorted(issues, key=lambda one: (one.connection or "", one.rule, one.id, one.message))
    return Entry(ruleset.id, ruleset.digest[:12], tuple(order))


def recorded(audit: Audit, issue: Issue) -> Recorded:
    connection = audit.by_id[issue.connection] if issue.connection else None
    return Recorded(
        id=issue.id,
        rule=issue.rule,
        severity=issue.severity,
        message=issue.message,
        where=connection.title if connection else "",
        position=None if issue.position is None else _whole(issue.position),
        members=tuple(part.id for part in connection.members[:2]) if connection else (),
        utilisation=None if issue.utilisation is None else round(issue.utilisation, 3),
        count=len(issue.bolts) if connection else len(issue.bolts or issue.offenders),
        connection=issue.connection,
        centre=_whole(connection.members[0].centre) if connection else None,
    )


def _whole(point: Iterable[float]) -> Triple:
    x, y, z = (round(float(value)) for value in point)
    return x, y, z


def baseline_bytes(models: Mapping[Files, Entry]) -> bytes:
    """One issue to a line, in an order that a fix elsewhere does not change."""
    blocks = []
    for files, entry in sorted(models.items()):
        head = {"files": files, "ruleset": entry.ruleset, "digest": entry.digest}
        lines = [f"      {_json(key)}: {_json(value)}," for key, value in head.items()]
        issues = ",".join(f"\n        {_json(_given(issue))}" for issue in entry.issues)
        blocks.append("\n".join(("    {", *lines, f'      "issues": [{issues}', "      ]", "    }")))
    body = ",\n".join(blocks)
    return f'{{\n  "format_version": {FORMAT_VERSION},\n  "models": [\n{body}\n  ]\n}}\n'.encode(
        errors="replace"
    )


def _given(issue: Recorded) -> dict[str, object]:
    return {key: value for key, value in asdict(issue).items() if value not in (None, "", (), 0)}


def _json(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)
