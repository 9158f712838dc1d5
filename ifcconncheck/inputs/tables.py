"""The cells of a CSV or XLSX file, however it was saved."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ifcconncheck.errors import AuditError
from ifcconncheck.inputs.text import decode, read_bytes
from ifcconncheck.spreadsheets import unguarded

MAX_WORKBOOK_BYTES = 200_000_000  # once unzipped
MAX_SHEET_CELLS = 10_000_000

_END = "\0"  # a last line of our own, which an open quote swallows
_SAVE = "Save it from Excel as .xlsx or .csv"
_ERRORS = re.compile(r"#(REF!|NAME\?|VALUE!|DIV/0!|N/A|NUM!|NULL!|SPILL!|CALC!|###+)")


@dataclass(frozen=True)
class Unusable:
    """A cell that holds neither text nor a number. It matters only if its column is read."""

    problem: str


Cell = str | float | Unusable


@dataclass(frozen=True)
class Table:
    path: Path
    rows: list[tuple[int, list[Cell]]]  # those that are not empty, each with its line or row number
    sheet: str = ""  # of a workbook
    delimiter: str = ""  # of a text file

    def place(self, number: int, column: int) -> str:
        letters = ""
        while column >= 0:
            letters, column = chr(ord("A") + column % 26) + letters, column // 26 - 1
        if self.sheet:
            return f"{self.path} sheet {self.sheet!r} cell {letters}{number}"
        return f"{self.path} line {number}, column {letters}"


def read_tables(path: Path, is_header: Callable[[list[Cell]], bool]) -> list[Table]:
    """Each visible sheet that has a header, from that row on. The header shows a text file's delimiter."""
    data = read_bytes(path)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise AuditError(f"{path}: this is an old .xls workbook, or has a password. {_SAVE}, with none.")
    found = []
    for table in _sheets(data, path) if data.startswith(b"PK\x03\x04") else _splittings(data, path):
        start = next((index for index, (_, cells) in enumerate(table.rows) if is_header(cells)), None)
        if start is not None:
            found.append(Table(path, table.rows[start:], table.sheet, table.delimiter))
    if found and found[0].delimiter:
        best = max(found, key=lambda table: len(table.rows[0][1]))
        line, cells = best.rows[-1]
        if cells != [_END]:
            raise AuditError(
                f'{path} line {line}: a quote (") is opened and never closed. Close or remove it.'
            )
        return [Table(path, best.rows[:-1], delimiter=best.delimiter)]
    return found


def _splittings(data: bytes, path: Path) -> Iterator[Table]:
    text = decode(data, str(path))
    if not text.strip():
        raise AuditError(f"{path}: the file is empty. It should hold a header and a row for each member.")
    declared = re.match(r'(?i)\s*"?sep=([^\w"\n])', text)
    for delimiter in declared[1] if declared else ",;\t|":
        reader = csv.reader(io.StringIO(f"{text}\n{_END}"), delimiter=delimiter, skipinitialspace=True)
        rows, line = [], 1
        try:
            for record in reader:
                if any(cells := [_text(unguarded(cell)) for cell in record]):
                    rows.append((line, cells))
                line = reader.line_num + 1
        except csv.Error:  # a cell too long to be one, so an open quote again
            rows.append((line, [""]))
        yield Table(path, rows, delimiter=delimiter)


def _text(text: str) -> Cell:
    text = re.sub("[\u200b\u200e\u200f\u2060\ufeff]", "", text).replace("\xa0", " ").strip()
    if _ERRORS.fullmatch(text):
        return Unusable(f"it shows the spreadsheet error {text}. Mend the formula, or type the value.")
    return text


def _sheets(data: bytes, path: Path) -> Iterator[Table]:
    from openpyxl import load_workbook

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            size = sum(entry.file_size for entry in archive.infolist())
        if size > MAX_WORKBOOK_BYTES:
            limit = f"{MAX_WORKBOOK_BYTES // 10**6} MB"
            raise AuditError(f"{path}: it unzips to more than {limit}. Save the one sheet by itself.")
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which are not read
            values, formulas = (load_workbook(io.BytesIO(data), data_only=only) for only in (True, False))
    except AuditError:
        raise
    except Exception:  # openpyxl passes on whatever its zip and XML readers raise
        raise AuditError(f"{path}: this is not an .xlsx workbook, or it is damaged. {_SAVE}.") from None
    for sheet in values.worksheets:
        if sheet.sheet_state != "visible":
            continue
        if sheet.max_row * sheet.max_column > MAX_SHEET_CELLS:
            raise AuditError(
                f"{path} sheet {sheet.title!r}: it spans {sheet.dimensions}, over the limit of "
                f"{MAX_SHEET_CELLS:,} cells. Copy the table to a new workbook."
            )
        pairs = zip(sheet.iter_rows(), formulas[sheet.title].iter_rows(), strict=True)
        grid = [list(map(_cell, shown, typed)) for shown, typed in pairs]
        for merged in sheet.merged_cells.ranges:  # a mark or case merged over rows holds for each of them
            for cells in grid[merged.min_row : merged.max_row]:
                cells[merged.min_col - 1] = grid[merged.min_row - 1][merged.min_col - 1]
        rows = [(number, cells) for number, cells in enumerate(grid, 1) if any(cell != "" for cell in cells)]
        yield Table(path, rows, sheet=sheet.title)


def _cell(shown: Any, typed: Any) -> Cell:
    value = shown.value
    if value is None:
        # A formula that gave empty text is marked as text, and one never worked out as a number.
        if typed.data_type == "f" and shown.data_type == "n":
            return Unusable("its formula has no saved result. Open the file in Excel and save it again.")
        return ""
    if isinstance(value, str):
        return _text(value)
    if isinstance(value, bool) or not isinstance(value, int | float):
        return Unusable(
            f"Excel holds it as {value}, not as text or a number. Format it as text and retype it."
        )
    if "%" in shown.number_format:
        return Unusable("it is a percentage. Give the value itself.")
    if re.fullmatch("00+", shown.number_format) and isinstance(value, int):
        return str(value).zfill(len(shown.number_format))  # a mark such as 007
    return float(value) if abs(value) < 1e300 else str(value)
