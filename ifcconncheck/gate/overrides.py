"""Finds the names in the settings' overrides that change nothing."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from ifcconncheck.results import Audit


def note_unused_overrides(audits: Sequence[Audit]) -> list[Audit]:
    """A name is unused if no model under its settings has a connection that it applies to."""
    used: dict[Path | None, set[str]] = defaultdict(set)
    for audit in audits:
        used[audit.settings.path].update(audit.overridden)
    return [_noted(audit, used[audit.settings.path]) for audit in audits]


def _noted(audit: Audit, used: set[str]) -> Audit:
    notes = (
        f"The override for {name} is unused: no connection's supported member has that mark, name or "
        "GlobalId. Letter case counts."
        for name in audit.settings.override_names
        if name not in used
    )
    return replace(audit, gate=replace(audit.gate, notes=(*audit.gate.notes, *notes)))
