"""Reads whole columns of a table as names or as quantities."""

from collections.abc import Sequence
from functools import cache
from itertools import chain
from typing import Any, cast

import numpy as np

from ifcconncheck.errors import AuditError
from ifcconncheck.geometry.vectors import Array
from ifcconncheck.inputs.cells import Cell, Row, Table, Unusable, as_text, column_of
from ifcconncheck.inputs.quantities import Dimension, decimal_mark, is_blank, read_number, unit_size
from ifcconncheck.loads.rows import LARGEST
from ifcconncheck.records import record

_PLAIN = str.maketrans("", "", "0123456789.,eE+-")


@record
class Column:
    index: int
    heading: str
    size: float = 1  # of its unit, in N and mm
    dimension: Dimension | None = None

    def refusal(self, table: Table, number: int, problem: str) -> AuditError:
        return AuditError(f"{table.place(number, self.index)} ({self.heading}): {problem}")


def names_in(table: Table, rows: list[Row], column: Column | None) -> list[str]:
    if column is None:
        return [""] * len(rows)
    cells = column_of(rows, column.index)
    if set(map(type, cells)) <= {str}:
        return cast("list[str]", cells)
    for (number, _), cell in zip(rows, cells, strict=True):
        if isinstance(cell, Unusable):
            raise column.refusal(table, number, cell.problem)
    return list(map(as_text, cells))


def quantities_in(table: Table, rows: list[Row], columns: Sequence[Column]) -> Array:
    """(rows, columns) in N and mm, with NaN for an empty cell. All share one decimal mark."""
    cells = [column_of(rows, column.index) for column in columns]
    values = _all_plain(cells, table.delimiter)
    if values is not None:
        values *= [column.size for column in columns]
        if not (np.abs(values) >= LARGEST).any():
            return values + 0.0
    mark = decimal_mark({cell for cell in chain(*cells) if isinstance(cell, str)})
    read = cache(read_number)

    def quantity(number: int, column: Column, cell: Cell) -> float:
        if isinstance(cell, Unusable):
            raise column.refusal(table, number, cell.problem)
        if isinstance(cell, str) and is_blank(cell):
            return np.nan
        value, unit = cell, ""
        if isinstance(value, str):
            # With nothing else to go by, commas between cells leave the point as the decimal mark.
            usual = "." if mark == "" and table.delimiter == "," and "," not in value else mark
            try:
                value, unit = read(value, usual)
            except ValueError as error:
                raise column.refusal(table, number, str(error)) from None
        size = column.dimension and unit_size(unit, column.dimension) if unit else column.size
        if size is None or not abs(value * size) < LARGEST:
            problem = f"{as_text(cell)[:40]!r} is not a usable number. Type a plain one."
            raise column.refusal(table, number, problem)
        return value * size + 0.0

    by_row = zip(rows, zip(*cells, strict=True), strict=True)
    found = [[quantity(n, *pair) for pair in zip(columns, own, strict=True)] for (n, _), own in by_row]
    return np.reshape(found, (len(rows), len(columns)))


def _all_plain(cells: list[list[Cell]], delimiter: str) -> Array | None:
    """The usual table at speed: bare numbers, with a decimal mark that is in no doubt. Otherwise None."""
    if not delimiter:  # a workbook's numbers are not text
        texts = [cell for cell in chain(*cells) if isinstance(cell, str)]
    else:
        texts = cast("list[str]", list(chain(*cells)))
    try:
        joined = "".join(texts)
    except TypeError:
        return None
    if joined.translate(_PLAIN) or ("," in joined and "." in joined):
        return None
    mark = "," if "," in joined else "."
    marked = (text for text in texts if mark in text)
    if mark in joined and (mark, delimiter) != (".", ",") and all(decimal_mark([t]) != mark for t in marked):
        return None
    if mark == ",":
        cells = [[cell.replace(",", ".") if isinstance(cell, str) else cell for cell in own] for own in cells]
    try:
        return np.column_stack([_floats(own) for own in cells]) if cells else None
    except (ValueError, TypeError):
        return None


def _floats(cells: list[Any]) -> Array:
    try:
        return np.fromiter(map(float, cells), float, len(cells))
    except ValueError:
        return np.array([np.nan if cell == "" else float(cell) for cell in cells])
