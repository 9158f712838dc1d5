"""A table's cells, whatever file they came from."""

import re
from pathlib import Path

from ifcconncheck.records import record

_INVISIBLE = re.compile("[\u200b\u200e\u200f\u2060\ufeff]")
_ERRORS = re.compile(r"#(REF!|NAME\?|VALUE!|DIV/0!|N/A|NUM!|NULL!|SPILL!|CALC!|###+)")


@record
class Unusable:
    """A cell that holds neither text nor a number. It matters only if its column is read."""

    problem: str


Cell = str | float | Unusable
Row = tuple[int, list[Cell]]  # with its line or row number


@record
class Table:
    path: Path
    rows: list[Row]  # those that are not empty, from the header on
    sheet: str = ""  # of a workbook
    delimiter: str = ""  # of a text file
    above: tuple[Cell, ...] = ()  # the row before the header

    def place(self, number: int, column: int) -> str:
        letters = ""
        while column >= 0:
            letters, column = chr(ord("A") + column % 26) + letters, column // 26 - 1
        if self.sheet:
            return f"{self.path} sheet {self.sheet!r} cell {letters}{number}"
        return f"{self.path} line {number}, column {letters}"


def text_cell(text: str) -> Cell:
    text = (text if text.isascii() else _INVISIBLE.sub("", text).replace("\xa0", " ")).strip()
    if text.startswith("#") and _ERRORS.fullmatch(text):
        return Unusable(f"it shows the spreadsheet error {text}. Mend the formula, or type the value.")
    return text


def as_text(cell: Cell) -> str:
    """A name that Excel holds as a number has no decimals. An unusable cell has no text."""
    return cell if isinstance(cell, str) else "" if isinstance(cell, Unusable) else f"{cell:.15g}"


def column_of(rows: list[Row], index: int) -> list[Cell]:
    try:
        return [cells[index] for _, cells in rows]
    except IndexError:  # a row stops at its last filled cell
        return [cells[index] if index < len(cells) else "" for _, cells in rows]
