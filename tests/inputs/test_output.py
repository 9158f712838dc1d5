import errno
import io
import zipfile
from pathlib import Path

import openpyxl
import pytest

from ifcconncheck.errors import AuditError
from ifcconncheck.output import check_outputs, write_whole
from ifcconncheck.spreadsheets import csv_bytes, xlsx_bytes


def test_pieces_are_written_as_one_file_through_a_link(tmp_path):
    (tmp_path / "link").symlink_to(tmp_path / "a.json")
    write_whole(tmp_path / "link", iter([b"a", b"b"]))
    assert (tmp_path / "a.json").read_bytes() == b"ab"
    assert sorted(path.name for path in tmp_path.iterdir()) == ["a.json", "link"]


def test_an_interruption_leaves_the_earlier_file_and_nothing_else(tmp_path):
    def pieces():
        yield b"half"
        raise KeyboardInterrupt

    path = tmp_path / "a.json"
    path.write_bytes(b"earlier")
    with pytest.raises(KeyboardInterrupt):
        write_whole(path, pieces())
    assert (list(tmp_path.iterdir()), path.read_bytes()) == ([path], b"earlier")


@pytest.mark.parametrize(
    ("code", "words"), [(errno.EACCES, "open in Excel"), (errno.EROFS, "read-only"), (errno.ENOSPC, "space")]
)
def test_a_refusal_by_the_system_gets_a_cure(tmp_path, monkeypatch, code, words):
    def refuse(*_):
        raise OSError(code, "refused")

    monkeypatch.setattr(Path, "replace", refuse)
    with pytest.raises(AuditError, match=rf"a\.xlsx: cannot be written.*{words}"):
        write_whole(tmp_path / "a.xlsx", b"")
    assert list(tmp_path.iterdir()) == []


def test_a_missing_folder_is_named(tmp_path):
    with pytest.raises(AuditError, match="gone does not exist"):
        write_whole(tmp_path / "gone" / "a.json", b"")


@pytest.mark.parametrize(
    ("outputs", "words"),
    [
        (["loads.csv"], "overwrite the input"),
        (["LOADS.csv"], "overwrite the input"),
        (["soft"], "overwrite the input"),
        (["hard"], "overwrite the input"),
        (["other.IFC"], "an IFC model"),
        (["model.txt"], "an IFC model"),
        (["model.zip"], "an IFC model"),
        (["new.json", "sub/../New.json"], "two outputs"),
        (["sub"], "is a folder"),
        (["gone/a.json"], "does not exist"),
    ],
)
def test_an_output_that_would_destroy_something_is_refused(tmp_path, outputs, words):
    loads = tmp_path / "loads.csv"
    for name in ("loads.csv", "other.IFC", "old.json"):
        (tmp_path / name).touch()
    (tmp_path / "sub").mkdir()
    (tmp_path / "soft").symlink_to(loads)
    (tmp_path / "hard").hardlink_to(loads)
    (tmp_path / "model.txt").write_text("ISO-10303-21;", "utf-16")
    with zipfile.ZipFile(tmp_path / "model.zip", "w") as archive:
        archive.writestr("a.ifc", "")
    check_outputs([tmp_path / "old.json", tmp_path / "new.json"], [loads])
    with pytest.raises(AuditError, match=words):
        check_outputs([tmp_path / name for name in outputs], [loads])


def test_csv_guards_text_and_leaves_numbers():
    row = ["=A1", " @x", "a;=b", "-5", -5, 2.5, None, float("inf"), "é\x07"]
    assert csv_bytes([row]) == "\ufeff'=A1,' @x,a;'=b,'-5,-5,2.5,,,é\r\n".encode()


def test_xlsx_keeps_text_as_text_and_numbers_as_numbers():
    sheets = {"Bolts: M20/M24": [["mark", "count"], ["=A1", 4], ["#N/A", 2.5], ["a\x07b", None]], "Empty": []}
    data = xlsx_bytes(sheets)
    book = openpyxl.load_workbook(io.BytesIO(data))
    assert book.sheetnames == ["Bolts  M20 M24", "Empty"]
    cells = [(cell.value, cell.data_type) for row in book.active.iter_rows(min_row=2) for cell in row]
    assert cells == [("=A1", "s"), (4, "n"), ("#N/A", "s"), (2.5, "n"), ("ab", "s"), (None, "n")]
    assert book.properties.modified.year == 2000
    assert data == xlsx_bytes(sheets)
