"""Deals a model out among worker processes, and puts what they read back together."""

import math
import os
import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from statistics import median
from typing import Any

from ifcconncheck.errors import AuditError
from ifcconncheck.ifc.assemblies import assembled_by_mark
from ifcconncheck.ifc.base_plates import under_columns
from ifcconncheck.ifc.copies import without_copies
from ifcconncheck.ifc.requests import Request, Share
from ifcconncheck.ifc.settling import listed, settle
from ifcconncheck.ifc.skipped import Skipped
from ifcconncheck.ifc.source import Source
from ifcconncheck.loads.rows import LoadRow
from ifcconncheck.model import OUT_OF_SCALE, Bolt, GridLine, LeftOut, Model, ModelFile, Pad, Part, Weld
from ifcconncheck.processes import Shift, WorkerLostError
from ifcconncheck.settings import Settings
from ifcconncheck.workers import Crew, Workers, can_fork

LENGTH_UNITS = {"mm": 1.0, "cm": 10.0, "m": 1000.0, "inch": 25.4, "foot": 304.8}
LIKELY_SECTION = (15.0, 2500.0)  # mm, for the middle one of a model's parts
# A smaller file is read before a second worker would have started.
BYTES_A_WORKER, BYTES_A_SPAWNED_WORKER = 100_000, 1_000_000
BYTES_IN_ALL = 250_000_000  # each worker may come to hold the whole parse, so large files get fewer


class Reading:
    """A structure's files, being read. Its maker is free for other work until it asks for the model."""

    def __init__(
        self, sources: Sequence[Source], settings: Settings, length_unit: str | None, workers: Workers
    ) -> None:
        unit = LENGTH_UNITS.get(length_unit or "")
        self.sources, self._workers = sources, workers
        self._requests = [
            Request(source, index, settings.vocabulary, unit, settings.grades)
            for index, source in enumerate(sources)
        ]
        self._crew = _start(self._requests[0], workers)

    def model(self) -> Model:
        """Asked for once."""
        return _put_together(self._each_file())

    def close(self) -> None:
        self._crew.stop()

    def _each_file(self) -> Iterator[tuple[Source, list[Share]]]:
        for request in self._requests:
            if request.index:
                self._crew = _start(request, self._workers)
            try:
                yield request.source, self._crew.results()
            except WorkerLostError as error:
                raise AuditError(
                    f"{request.source.name}: IfcOpenShell {error} while reading it. "
                    "Export the model again, or export the steel alone."
                ) from None


def _put_together(read: Iterable[tuple[Source, list[Share]]]) -> Model:
    """Several files make one structure."""
    files: list[ModelFile] = []
    found: list[Any] = []
    grids: list[GridLine] = []
    rows: list[LoadRow] = []
    pads: list[Pad] = []
    for index, (source, shares) in enumerate(read):
        own = _by_entity(share.found for share in shares)
        _check_size(source, own, shares[0].length_unit)
        taken = {item.element.id for item in found}
        found += [_renamed(item, index) if item.element.id in taken else item for item in own]
        grids += shares[0].grids
        under = {pad.element.entity: pad for share in shares for pad in share.pads}
        pads += [under[number] for number in sorted(under)]
        notes = (*source.notes, *sorted({note for share in shares for note in share.notes}))
        for row in _by_entity(share.reactions for share in shares):
            rows.append(replace(row, member=f"{row.member}~f{index + 1}") if row.member in taken else row)
        header = source.sha256, source.schema, source.exporter, source.timestamp, shares[0].project
        path = source.path.as_posix() if source.path else ""
        files.append(ModelFile(source.name, path, *header, shares[0].length_unit, notes))

    def every(kind: type) -> tuple[Any, ...]:
        return tuple(item for item in found if isinstance(item, kind))

    parts, bolts, skipped = settle(every(Part), every(Bolt), every(Skipped))
    parts, copies = without_copies(_in_order(parts))
    parts = assembled_by_mark(parts)
    left_out = _in_order([*every(LeftOut), *listed(skipped, parts), *copies])
    return Model(
        tuple(files),
        tuple(parts),
        _in_order(bolts),
        every(Weld),
        left_out,
        tuple(grids),
        tuple(rows),
        under_columns(pads, parts),
    )


def _in_order(items: Sequence[Any]) -> tuple[Any, ...]:
    return tuple(sorted(items, key=lambda item: (item.element.source, item.element.entity)))


def _by_entity(shares: Iterable[Mapping[int, Sequence[Any]]]) -> list[Any]:
    """In the file's order, and only once where two workers read the same element."""
    merged = {number: items for share in shares for number, items in share.items()}
    return [item for number in sorted(merged) for item in merged[number]]


def _start(request: Request, workers: Workers) -> Crew[Share]:
    size, hands = len(request.source.text), 1
    if workers.jobs > 1:
        worthwhile = 1 + size // (BYTES_A_WORKER if can_fork() else BYTES_A_SPAWNED_WORKER)
        hands = max(1, min(workers.jobs, worthwhile, BYTES_IN_ALL // size))
    return workers.start(_read, (request, os.getpid()), hands, "Reading")


def _read(task: tuple[Request, int], shift: Shift) -> Share:
    request, caller = task
    if os.getpid() != caller:
        _hasten_import()
    from ifcconncheck.ifc.reader import read_share  # only a worker needs IfcOpenShell

    return read_share(request, shift)


def _hasten_import() -> None:
    """Halves the time that IfcOpenShell takes to load. It changes the process, so is for a worker only."""
    sys.modules.setdefault("lark", None)  # type: ignore[arg-type]  # for a grammar that is never used
    if sys.platform != "win32":
        sys.setdlopenflags(os.RTLD_LAZY)  # few of its functions are ever called


def _renamed(item: Any, index: int) -> Any:
    """Its GlobalId is already in use in an earlier file."""
    element = replace(item.element, id=f"{item.element.id}~f{index + 1}")
    if isinstance(item, Bolt):
        return replace(item, element=element, id=item.id.replace(item.element.id, element.id))
    if isinstance(item, Skipped):
        return replace(item, element=element, taken_as=tuple(_renamed(own, index) for own in item.taken_as))
    return replace(item, element=element)


def _check_size(source: Source, found: list[Any], unit: float) -> None:
    vast = [item.taken_as[0] for item in found if isinstance(item, Skipped) and item.reason == OUT_OF_SCALE]
    # A hollow shape that is no longer than it is wide may be a tank or a whole building, in the right unit.
    parts = [
        part
        for part in (*found, *vast)
        if isinstance(part, Part)
        and not part.hint
        and (
            part.section.kind in ("plate", "bar")
            or part.shape.length > 2 * part.section.size
            or part.section.size <= LIKELY_SECTION[1]
        )
    ]
    if not parts:
        return
    size = median(part.section.size for part in parts)
    if LIKELY_SECTION[0] <= size <= LIKELY_SECTION[1] or (
        size < 15 and max(p.shape.length for p in parts) > 500
    ):
        return
    # In the wrong unit a bolt is no longer known for one, so the unit is guessed from the long parts alone.
    longest = max(part.shape.length for part in parts)
    size = median(part.section.size for part in parts if part.shape.length > longest / 10)
    likely = min(LENGTH_UNITS, key=lambda name: abs(math.log(size / unit * LENGTH_UNITS[name] / 200)))
    read_as = next((name for name, mm in LENGTH_UNITS.items() if abs(mm / unit - 1) < 1e-6), f"{unit:g} mm")
    if likely == read_as:
        return
    depth = f"{size / 1000:.4g} m" if size > 1000 else f"{size:.2g} mm"
    raise AuditError(
        f"{source.name}: its sections are about {depth} deep when lengths are read in {read_as}, "
        f"so they are probably in {likely}. Run again with --length-unit {likely}."
    )
