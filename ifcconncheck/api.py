"""The audit for scripts."""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import Protocol, cast

from ifcconncheck.errors import AuditError
from ifcconncheck.gate.auditor import Auditor, Options
from ifcconncheck.ifc.shares import LENGTH_UNITS
from ifcconncheck.ifc.source import Source, load_source, source_from_text
from ifcconncheck.output import check_outputs, write_whole
from ifcconncheck.results import Audit
from ifcconncheck.workers import Workers

FilePath = str | os.PathLike[str]
_KINDS = {
    ".json": "json",
    ".html": "html",
    ".bcf": "bcf",
    ".xlsx": "schedule",
    ".csv": "schedule",
    ".graphml": "graph",
}


class OpenModel(Protocol):
    """An `ifcopenshell.file`."""

    def to_string(self) -> str: ...


def check(
    model: FilePath | OpenModel | Iterable[FilePath | OpenModel],
    *,
    ruleset: FilePath | None = None,
    loads: FilePath | None = None,
    config: FilePath | None = None,
    jobs: int = 1,
    length_unit: str | None = None,
) -> Audit:
    """Audits a path or an open `ifcopenshell.file`, or several of them as one structure.

    An open model is not changed. Raises `AuditError` when the audit cannot be made.
    """
    if jobs < 1:
        raise ValueError(f"jobs must be at least 1, not {jobs}.")
    if length_unit is not None and length_unit not in LENGTH_UNITS:
        raise ValueError(f"length_unit must be one of {', '.join(LENGTH_UNITS)}, not {length_unit!r}.")
    # An open model is iterable too, over its entities.
    several = isinstance(model, Iterable) and not isinstance(model, str | bytes) and not _is_open(model)
    given: list[object] = list(model) if several and isinstance(model, Iterable) else [model]
    if not given:
        raise ValueError("No model was given.")
    options = Options(
        ruleset=None if ruleset is None else os.fspath(ruleset),
        loads=None if loads is None else Path(loads),
        config=None if config is None else Path(config),
        length_unit=length_unit,
    )
    auditor = Auditor(options, Workers(jobs))
    plan = auditor.plan([Path(one) for one in given if isinstance(one, str | os.PathLike)])
    names = [f"model{n}.ifc" for n in range(1, len(given) + 1)] if len(given) > 1 else ["model.ifc"]
    sources = [_source(one, name) for one, name in zip(given, names, strict=True)]
    return auditor.judge([(auditor.audit(auditor.read(sources, plan), plan), plan)])[0]


def write_report(audit: Audit, path: FilePath) -> None:
    """Writes the report that the name's ending asks for: .json, .html, .bcf, .xlsx, .csv or .graphml."""
    target = Path(path)
    if (kind := _KINDS.get(target.suffix.lower())) is None:
        raise AuditError(
            f"{target}: no report has this ending. End the name with one of {', '.join(_KINDS)}."
        )
    check_outputs(report_paths(kind, target), audit.gate.inputs)
    save_report(audit, kind, target)


def report_paths(kind: str, path: Path) -> list[Path]:
    """All the files that a report of this name takes."""
    if kind != "schedule":
        return [path]
    from ifcconncheck.reports.schedule import schedule_paths

    return schedule_paths(path)


def save_report(
    audit: Audit, kind: str, path: Path, bcf_3: bool = False, bcf_by_detail: bool = False
) -> None:
    """Each writer is imported only when it is wanted, as some are slow to load."""
    if kind == "json":
        from ifcconncheck.reports.json_report import json_chunks

        write_whole(path, json_chunks(audit))
    elif kind == "bcf":
        from ifcconncheck.reports.bcf import bcf_bytes

        write_whole(path, bcf_bytes(audit, "3.0" if bcf_3 else "2.1", bcf_by_detail))
    elif kind == "html":
        from ifcconncheck.reports.html import html_bytes

        write_whole(path, html_bytes(audit))
    elif kind == "graph":
        from ifcconncheck.reports.graphml import graphml_bytes

        write_whole(path, graphml_bytes(audit))
    else:
        from ifcconncheck.reports.schedule import schedule_files

        for each, content in schedule_files(audit, path).items():
            write_whole(each, content)


def _is_open(model: object) -> bool:
    return hasattr(model, "to_string") and hasattr(model, "by_type")


def _source(model: object, name: str) -> Source:
    if isinstance(model, str | os.PathLike):
        return load_source(Path(model))
    if _is_open(model):
        return source_from_text(cast("OpenModel", model).to_string(), name)
    raise TypeError(f"A model is a path or an ifcopenshell.file, not {type(model).__name__}.")
