"""CSV and XLSX files in which text stays text: nothing from a model can run as a formula."""

import csv
import io
import math
import re
import zipfile
from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime

Cell = str | int | float | None
Row = Sequence[Cell]

# Excel reads a CSV cell as a formula if it starts with one of these. An apostrophe stops that, so text
# that starts with an apostrophe gets another, and `unguarded` can undo either.
_FORMULA = r"[\s']*[=+\-@＝＋－＠]|'*[\t\r\n]"
# Where the list separator is a semicolon or a tab, Excel splits a cell there, inside quotes or not.
_SPLIT_FORMULA = r"(?<=[;\t\r\n])(?=[ '\"]*[=+\-@＝＋－＠])"
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_LONGEST_CELL = 32_767
_STAMP = (2000, 1, 1, 0, 0, 0)  # the same rows give the same bytes


def csv_bytes(rows: Iterable[Row]) -> bytes:
    """UTF-8 with a byte-order mark, without which Excel takes it for a code page."""
    text = io.StringIO()
    writer = csv.writer(text)
    for row in rows:
        writer.writerow(_guarded(cell) if isinstance(cell, str) else cell for cell in map(_clean, row))
    return text.getvalue().encode("utf-8-sig")


def unguarded(text: str) -> str:
    """The text that was given for a cell of `csv_bytes`."""
    text = re.sub(r"(?<=[;\t\r\n])'(?=[ '\"]*[=+\-@＝＋－＠])", "", text)
    return text[1:] if text.startswith("'") and re.match(_FORMULA, text[1:]) else text


def xlsx_bytes(sheets: Mapping[str, Iterable[Row]]) -> bytes:
    """A workbook with a sheet for each title. Each sheet's first row is its header."""
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter
    from openpyxl.writer.excel import ExcelWriter

    book, bold = Workbook(write_only=True), Font(bold=True)
    book.properties.creator = "ifcconncheck"
    book.properties.created = book.properties.modified = datetime(*_STAMP)
    for title, given in sheets.items():
        rows = [[_clean(cell) for cell in row] for row in given]
        sheet = book.create_sheet(re.sub(r"[\\/*?:\[\]']", " ", _NOT_XML.sub("", title))[:31])
        sheet.freeze_panes = "A2"
        for column in range(max(map(len, rows), default=0)):
            longest = max((len(str(row[column] or "")) for row in rows[:500] if column < len(row)), default=0)
            sheet.column_dimensions[get_column_letter(column + 1)].width = min(max(longest + 2, 10), 60)
        for number, row in enumerate(rows):
            cells = [WriteOnlyCell(sheet, value) for value in row]
            for cell, value in zip(cells, row, strict=True):
                if isinstance(value, str):
                    cell.data_type = "s"
                    if re.match(_FORMULA, value):  # so that it stays text when it is edited too
                        cell.quotePrefix = True
                if not number:
                    cell.font = bold
            sheet.append(cells)
    written = io.BytesIO()
    ExcelWriter(book, zipfile.ZipFile(written, "w")).save()  # Workbook.save would stamp the time in it
    return _restamped(written)


def _guarded(text: str) -> str:
    return re.sub(_SPLIT_FORMULA, "'", "'" + text if re.match(_FORMULA, text) else text)


def _clean(cell: Cell) -> Cell:
    if isinstance(cell, str):
        return _NOT_XML.sub("", cell)[:_LONGEST_CELL] or None
    return cell if cell is None or math.isfinite(cell) else None


def _restamped(written: io.BytesIO) -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(written) as source, zipfile.ZipFile(packed, "w") as target:
        for name in source.namelist():
            target.writestr(zipfile.ZipInfo(name, _STAMP), source.read(name), zipfile.ZIP_DEFLATED)
    return packed.getvalue()
