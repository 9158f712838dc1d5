import codecs

import pytest

from ifcconncheck.errors import AuditError
from ifcconncheck.inputs.text import read_json, read_text

TEXT = "Träger – B1\nStütze €2\n"


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_text_reads_the_same_however_it_was_saved(tmp_path, encoding, line_end):
    path = tmp_path / "भार.txt"
    path.write_bytes(TEXT.replace("\n", line_end).encode(encoding))
    assert read_text(path) == TEXT


@pytest.mark.parametrize(
    ("data", "words"),
    [(codecs.BOM_UTF16_LE + b"a\x00b", "cut short"), (b"\x89PNG\r\n\x00\x00\x00\rIHDR", "not a text file")],
)
def test_what_is_not_text_is_refused(tmp_path, data, words):
    (tmp_path / "a.txt").write_bytes(data)
    with pytest.raises(AuditError, match=words):
        read_text(tmp_path / "a.txt")


def test_one_stray_byte_spoils_no_other_letter(tmp_path):
    (tmp_path / "a.txt").write_bytes("Träger ".encode() + "Größe".encode("cp1252"))
    assert read_text(tmp_path / "a.txt") == "Träger Größe"


def test_the_code_page_of_another_alphabet_is_not_guessed(tmp_path):
    (tmp_path / "a.txt").write_bytes("member\r\nБалка".encode("cp1251"))
    with pytest.raises(AuditError, match=r"line 2: .*Save it as UTF-8"):
        read_text(tmp_path / "a.txt")


def test_a_missing_file_and_a_folder_are_named(tmp_path):
    with pytest.raises(AuditError, match=r"gone\.json: no such file"):
        read_json(tmp_path / "gone.json")
    with pytest.raises(AuditError, match="is a folder"):
        read_json(tmp_path)


def test_json_text_may_hold_what_looks_like_a_fault(tmp_path):
    path = tmp_path / "a.json"
    path.write_text(
        '{"a": {"a": "NaN, ]"}, "b": [{"a": 1}, {"a": -2.5e3}], "c": "“\\"' + "[" * 99 + '"}', "utf-16"
    )
    assert read_json(path) == {"a": {"a": "NaN, ]"}, "b": [{"a": 1}, {"a": -2500}], "c": '“"' + "[" * 99}


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ('{\n"a": 1,\n}', 2, "comma follows the last"),
        ("[1,\n2,\n\n]", 2, "comma follows the last"),
        ("{\n“a”: 1}", 2, "curly quotes"),
        ('{"a": "b”,\n"c": 1}', 1, "curly quotes"),
        ("{'a': 1}", 1, "single quotes"),
        ('{"a": 1,\n"b": {},\n"a": 2}', 3, '"a" is given twice'),
        ('{\n"a": NaN}', 2, "NaN is not a usable number"),
        ("[-Infinity]", 1, "not a usable number"),
        ("[1e999]", 1, "not a usable number"),
        ("[" + "9" * 5000 + "]", 1, "not a usable number"),
        ("\n" + "[" * 100_000, 2, "nest more than 64"),
        ('{\n// why\n"a": 1}', 2, "no comments"),
        ('{"a": "C:\\jobs"}', 1, "backslash"),
        ('{"a": True}', 1, "lower case"),
        ('{"a": 0,5}', 1, "decimal comma"),
        ('{"a": 1\n"b": 2}', 2, "comma or closing bracket is missing"),
        ('{"a": [1,\n2', 2, "ends before"),
        ('{"a": machine}', 1, "not a JSON value"),
        ('["\\ud800"]', 1, "half of a character"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_bad_json_gets_its_line_and_cure(tmp_path, text, line, words):
    path = tmp_path / "a.json"
    path.write_text(text, "utf-8")
    with pytest.raises(AuditError, match=rf"a\.json line {line}: .*{words}"):
        read_json(path)
