"""Tells by its content what a file of forces is, and reads it."""

from functools import partial
from pathlib import Path

from ifcconncheck.errors import AuditError
from ifcconncheck.inputs.cells import Table
from ifcconncheck.inputs.tables import Content, find_table
from ifcconncheck.inputs.text import decode, read_bytes
from ifcconncheck.inputs.workbooks import open_workbook
from ifcconncheck.loads.analysis.csi import csi_tables, has_geometry, read_csi
from ifcconncheck.loads.analysis.saf import is_saf, read_saf
from ifcconncheck.loads.analysis.staad import read_staad, staad_text
from ifcconncheck.loads.case_names import case_notes
from ifcconncheck.loads.columns import ColumnError, is_header
from ifcconncheck.loads.combining import Combinations
from ifcconncheck.loads.given import Given
from ifcconncheck.loads.mapped import is_foreign_header, is_mapped_header, map_advice, read_mapped
from ifcconncheck.loads.table import read_rows
from ifcconncheck.settings import AnalysisSettings


def read_forces(path: Path, settings: AnalysisSettings, combinations: Combinations) -> Given:
    data = read_bytes(path)
    book = open_workbook(data, path)
    if book is None and (text := staad_text(data, path)):
        return Given(read_staad(path, text))
    if book and is_saf(book):
        return Given(read_saf(book))
    tables = csi_tables(book) if book else {}
    if book and has_geometry(tables):
        return Given(read_csi(book, tables))
    content: Content = book or decode(data, str(path))
    if settings.table and (table := find_table(path, content, partial(is_mapped_header, settings.table))):
        return Given(*read_mapped(table, settings.table, settings, combinations))
    if table := find_table(path, content, is_header):
        return _plain(table)
    if book and tables:
        return Given(read_csi(book, tables))  # which says what it lacks
    if table := find_table(path, content, is_foreign_header):
        raise AuditError(f"{path}: this table has member numbers but no geometry: {map_advice(table)}")
    raise AuditError(
        f"{path}: no header was found. One row must name the columns: member, and any of axial_kN, shear_kN "
        "and moment_kNm. Or give a STAAD.Pro output file, or a SAP2000, ETABS or SAF workbook."
    )


def _plain(table: Table) -> Given:
    try:
        rows = read_rows(table)
    except ColumnError as error:
        if is_foreign_header(table.rows[0][1]) and table.rows[1:]:
            raise AuditError(f"{error} If it is a program's own table: {map_advice(table)}") from None
        raise
    empty = f"{table.path.name} holds no forces, so it was not used. Fill in its rows."
    return Given(rows, case_notes(rows) if rows else (empty,))
