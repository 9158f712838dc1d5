"""A model file as people have it, made into clean STEP text. Nothing here needs IfcOpenShell."""

import codecs
import hashlib
import re
from collections.abc import Iterable
from dataclasses import field, replace
from pathlib import Path

from ifcconncheck.errors import AuditError
from ifcconncheck.ifc import step
from ifcconncheck.ifc.archive import MAX_BYTES, unzipped
from ifcconncheck.ifc.escapes import escaped
from ifcconncheck.inputs.text import decode, read_bytes, wide_encoding
from ifcconncheck.records import record

# IfcOpenShell knows each schema by one name only.
_PARSER_SCHEMAS = {"IFC2X3": "IFC2X3", "IFC4": "IFC4", "IFC4X3": "IFC4X3_ADD2"}
_SCHEMA = re.compile(r"(IFC2X3|IFC4X[123]|IFC4)(?:[_ ]?(?:ADD|TC)\d)*")
# It knows neither of these. They are read as IFC4X3, or as IFC4 when they use a class that IFC4X3 dropped.
NEIGHBOURED = ("IFC4X1", "IFC4X2")
_DROPPED = r"(?i)=\s*IFC((?!WALLS)[A-Z]+(STANDARD|ELEMENTED)CASE|(DOOR|WINDOW)STYLE|[A-Z]+STYLEASSIGNMENT)"
_EXPORT = "Export the model as IFC (.ifc or .ifczip)."
_NOT_STEP = (
    (
        r"version https://git-lfs",
        "this is a Git LFS pointer, not the model. Run 'git lfs pull', or turn LFS on in the CI checkout.",
    ),
    (r"(?is)\s*<(?:!doctype html|html)", "this is a web page, not a model. Download the file itself."),
    (r"(?is)\s*<.*(?:ifcxml|iso_10303_28|buildingsmart|iai-tech)", f"ifcXML is not read. {_EXPORT}"),
    (r"\x1f\x8b|7z\xbc\xaf|Rar!", "this kind of archive is not read. Unpack the model first."),
    (r"\s*\Z", "the file is empty. Copy or export it again."),
)


@record
class Source:
    name: str
    path: Path | None
    sha256: str  # of the file as it is on disk
    schema: str  # IFC2X3, IFC4 or IFC4X1 to IFC4X3, whichever addendum the file names
    text: str = field(repr=False)  # ASCII, with every entity on the line where the file has it
    exporter: str = ""
    timestamp: str = ""
    notes: tuple[str, ...] = ()
    zipped: bool = False  # so its lines are not those of the file on disk

    def lines(self, entity_ids: Iterable[int]) -> dict[int, int]:
        """The line where each entity starts. Each call reads the whole text, so ask for all at once."""
        return dict(step.definitions(self.text, entity_ids))


def load_source(path: Path) -> Source:
    label = str(path)
    data = read_bytes(path, MAX_BYTES)
    sha256 = hashlib.sha256(data).hexdigest()
    data, inner = unzipped(data, label)
    if wide_encoding(data) and re.match(rb"[\xff\xfe\0]{0,4}[\s/<Iv]", data):
        data = decode(data, label).encode()
    text = data.removeprefix(codecs.BOM_UTF8).decode("latin-1")
    del data  # a large model should not be held twice
    notes = (f"Line numbers are those of {inner} inside the zip.",) if inner else ()
    return replace(_source(text, path.name, path, sha256, notes), zipped=bool(inner))


def source_from_text(text: str, name: str) -> Source:
    data = text.removeprefix("\ufeff").encode(errors="replace")
    return _source(data.decode("latin-1"), name, None, hashlib.sha256(data).hexdigest(), ())


def _source(text: str, name: str, path: Path | None, sha256: str, notes: tuple[str, ...]) -> Source:
    """`text` holds one character for each byte, so that each name's encoding can be judged by itself."""
    label = str(path or name)
    if not step.is_step(text):
        problems = (problem for pattern, problem in _NOT_STEP if re.match(pattern, text[:4000]))
        fallback = f"this is not an IFC file: it does not start with 'ISO-10303-21;'. {_EXPORT}"
        raise AuditError(f"{label}: {next(problems, fallback)}")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    text, guesses = escaped(step.unwrapped(text))
    header = step.read_header(text, label)
    known = _SCHEMA.fullmatch(header.schema.strip().upper())
    if not known:
        raise AuditError(
            f"{label}: its schema {header.schema[:60]!r} is not read. "
            "Export the model as IFC2X3, IFC4 or IFC4X3."
        )
    end = step.check_entities(text, header.end, label)
    if (zero := text.find("\0", 0, end)) >= 0:
        raise AuditError(
            f"{label} line {step.line_at(text, zero)}: the file is damaged by zero bytes. "
            "Copy or export it again."
        )
    if text[end:].strip():
        text = text[:end]
    read_as = known[1]
    if read_as in NEIGHBOURED:
        read_as = "IFC4" if re.search(_DROPPED, text) else "IFC4X3"
        notes += (f"Its schema, {known[1]}, was read as {read_as}.",)
    if header.schema != (spelling := _PARSER_SCHEMAS[read_as]):
        text = "".join((text[: header.schema_span[0]], spelling, text[header.schema_span[1] :]))
    return Source(name, path, sha256, known[1], text, header.exporter, header.timestamp, notes + guesses)
