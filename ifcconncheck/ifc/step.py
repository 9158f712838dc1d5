"""The syntax of a STEP file, checked before IfcOpenShell sees it.

Its parser steps over stray text without a word, losing entities as it goes, and crashes on brackets nested
deeply enough. Regular expressions do the work here, as a Python loop would take minutes on a large model.
"""

import re
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import compress, tee
from operator import itemgetter

from ifcconncheck.errors import AuditError
from ifcconncheck.ifc.escapes import unescaped
from ifcconncheck.records import record

MAX_BRACKET_NESTING = 32
HEADER_NESTING = 4

_COMMENT = r"(?>/\*.*?\*/)"
# An alternative that starts with a plain character is ruled out far faster than a repeat.
_GAP = rf"\s*+(?:/\*(?>.*?\*/\s*+(?:{_COMMENT}\s*+)*)|)"
_STRING = r"'[^']*+'(?=\s*+[,)'/])"
_PLAIN = r"[^'()/;=\\]*+"
_END = "END-ISO-10303-21"
_FLAGS = re.ASCII | re.DOTALL

_START = re.compile(rf"{_GAP}ISO-10303-21\s*;", _FLAGS)
_SPACE = re.compile(_GAP, _FLAGS)
_DATA = re.compile(rf"{_GAP}ENDSEC{_GAP};{_GAP}DATA{_GAP};", _FLAGS)
_CLOSE = re.compile(rf"{_GAP}ENDSEC{_GAP};{_GAP}{_END}\s*;", _FLAGS)
_STATEMENT = re.compile(rf"{_GAP}(?:#0*(\d+))?[^'/;]*+(?>(?:(?:'[^']*+'|{_COMMENT})[^'/;]*+)*);", _FLAGS)
_TOKEN = re.compile(rf"'((?:[^']|'')*)'|{_COMMENT}|[(),]", _FLAGS)
_ENDS_INSIDE_A_WORD = re.compile(r"\n(?<=[\w.#+-]\n)", re.ASCII)
_NEITHER_QUOTE_NOR_BREAK = bytes(code for code in range(256) if code not in b"'\n")
_UP_TO_SEMICOLON = re.compile(rf"(?:[^'/;]++|'[^']*+'|{_COMMENT}|/)*+;", _FLAGS)
_BREAK = re.compile(rf"({_COMMENT})|'[^']*+'|(?<=[\w.#+-])\n(?=[\w.])|(?<=[\d.]E)\n(?=[+-])", _FLAGS)


@record
class Header:
    schema: str  # as the file spells it
    schema_span: tuple[int, int]
    exporter: str
    timestamp: str
    end: int  # where the entities start


@cache
def _patterns() -> tuple[re.Pattern[str], re.Pattern[str]]:
    """One entry of the header, and a run of entities. Runs are bounded so that matching needs no memory."""
    entry = rf"{_GAP}(!?\w++){_GAP}({_brackets(HEADER_NESTING)}){_GAP};"
    brackets = _brackets(MAX_BRACKET_NESTING)
    entities = rf"(?>{_GAP}#\d++\s*+={_GAP}\w++{_GAP}{brackets}{_GAP};){{1,500}}"
    return re.compile(entry, _FLAGS), re.compile(entities, _FLAGS)


def _brackets(depth: int) -> str:
    inner = _brackets(depth - 1) if depth > 1 else "(?!)"
    return rf"\({_PLAIN}(?>(?:(?:{inner}|{_STRING}|{_COMMENT}){_PLAIN})*)\)"


def is_step(text: str) -> bool:
    return _START.match(text) is not None


def line_at(text: str, offset: int) -> int:
    return text.count("\n", 0, offset) + 1


def unwrapped(text: str) -> str:
    """Line breaks count for nothing, even inside a name or number, but the parser would keep them.

    Those are moved to the end of their statement, so that every statement starts on the line where it did.
    """
    if not (_ENDS_INSIDE_A_WORD.search(text) or _ends_inside_quotes(text)):
        return text
    mended, position = [], 0
    while match := _UP_TO_SEMICOLON.match(text, position):
        statement, position = match[0], match.end()
        if "\n" in statement.lstrip():
            joined = _BREAK.sub(lambda part: part[1] or part[0].replace("\n", ""), statement)
            statement = joined + "\n" * (len(statement) - len(joined))
        mended.append(statement)
    return "".join(mended) + text[position:]


def _ends_inside_quotes(text: str) -> bool:
    """Some line holds an odd number of them."""
    blocks = (text[start : start + 2**20].encode("latin-1") for start in range(0, len(text), 2**20))
    quotes = b"".join(block.translate(None, _NEITHER_QUOTE_NOR_BREAK) for block in blocks)
    return b"'" in quotes.replace(b"''", b"")


def read_header(text: str, name: str) -> Header:
    """The header of text for which `is_step` holds."""
    if text.rfind(_END) < 0:
        raise _cut_short(text, name)
    opening = re.compile(rf"{_START.pattern}(?:{_GAP}HEADER{_GAP};)?", _FLAGS).match(text)
    position = opening.end() if opening else 0
    entries = {}
    while entry := _patterns()[0].match(text, position):
        entries[entry[1].upper()] = _arguments(text, *entry.span(2))
        position = entry.end()
    data = _DATA.match(text, position)
    if not data:
        raise _fault(text, position, name)
    schema = entries.get("FILE_SCHEMA", {}).get(0)
    if not schema:
        raise AuditError(f"{name}: its header names no schema (FILE_SCHEMA). Export the model again.")
    said = {place: unescaped(word[1]).strip() for place, word in entries.get("FILE_NAME", {}).items()}
    # The sixth argument is the authoring program, and the fifth the library that wrote the file.
    return Header(schema[1], schema.span(1), said.get(5) or said.get(4, ""), said.get(1, ""), data.end())


def _arguments(text: str, start: int, end: int) -> dict[int, re.Match[str]]:
    """The first string in each argument, by its place."""
    found: dict[int, re.Match[str]] = {}
    depth = place = 0
    for token in _TOKEN.finditer(text, start, end):
        depth += (token[0] == "(") - (token[0] == ")")
        place += token[0] == "," and depth == 1
        if token[1] is not None:
            found.setdefault(place, token)
    return found


def check_entities(text: str, position: int, name: str) -> int:
    """Refuses all but whole entities from here to the closing line, and returns where that line ends."""
    entities = _patterns()[1]
    while run := entities.match(text, position) or _DATA.match(text, position):
        position = run.end()
    close = _CLOSE.match(text, position)
    if not close:
        raise _fault(text, position, name)
    if more := re.compile(r"#\d+\s*=\s*IFC", re.IGNORECASE).search(text, close.end()):
        raise AuditError(
            f"{name} line {line_at(text, more.start())}: more entities follow the end of the model, "
            "as if two files were joined. Export each model to a file of its own."
        )
    return close.end()


def definitions(text: str, entity_ids: Iterable[int]) -> Iterator[tuple[int, int]]:
    """Each of these entities with its line, in the file's order."""
    wanted = {str(entity_id) for entity_id in entity_ids}
    if not wanted:
        return
    statements, again = tee(_STATEMENT.finditer(text))
    line, position = 1, 0
    for statement in compress(statements, map(wanted.__contains__, map(itemgetter(1), again))):
        line += text.count("\n", position, statement.start(1))
        position = statement.start(1)
        yield int(statement[1]), line


def _cut_short(text: str, name: str) -> AuditError:
    return AuditError(
        f"{name}: the file is cut short at line {line_at(text, len(text) - 1)}, with no closing "
        f"'{_END};'. Copy or export it again."
    )


def _fault(text: str, position: int, name: str) -> AuditError:
    """Says what is wrong with the statement that starts here."""
    if space := _SPACE.match(text, position):
        position = space.end()
    ahead = text[position : position + 100_000]
    if re.fullmatch(rf"ENDSEC;\s*{_END}\s*", ahead):
        return _cut_short(text, name)
    place = f"{name} line {line_at(text, position)}"
    if ahead.startswith(("<<<<<<<", "=======", ">>>>>>>")):
        return AuditError(f"{place}: a merge conflict is left in it. Keep one version of the whole file.")
    depth = 0
    for token in _TOKEN.finditer(ahead.partition(";")[0]):
        depth += (token[0] == "(") - (token[0] == ")")
        if depth > MAX_BRACKET_NESTING:
            return AuditError(
                f"{place}: brackets nest more than {MAX_BRACKET_NESTING} deep, which no IFC entity needs. "
                "Export the model again."
            )
    excerpt = ahead.partition("\n")[0][:50]
    return AuditError(f"{place}: the file is damaged at {excerpt!r}. Copy or export it again.")
