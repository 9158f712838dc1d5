"""Letters outside ASCII in STEP strings.

IfcOpenShell drops raw UTF-8 and code-page bytes without a word, empties a string that holds a surrogate
pair, and gives up on the whole file at a lone backslash. Exporters write all three.
"""

import re

from ifcconncheck.inputs.text import LEGACY, decode_narrow

_ESCAPE = re.compile(
    r"\\(?:\\|P[A-I]\\"
    r"|X\\(?P<byte>[0-9A-Fa-f]{2})"
    r"|X2\\(?P<utf16>(?:[0-9A-Fa-f]{4})*)\\X0\\"
    r"|X4\\(?P<utf32>(?:[0-9A-Fa-f]{8})*)\\X0\\"
    # Some writers double an apostrophe here and some do not.
    r"|S\\(?P<shifted>''(?![,)])|[ -~])"
    r"|(?P<lone>))"
)
_RAW = re.compile(r"[\x80-\xff]+")


def escaped(text: str) -> tuple[str, tuple[str, ...]]:
    """Pure ASCII from a file's bytes read as Latin-1, and what had to be assumed. Lines stay as they are."""
    guesses: list[str] = []

    def raw(match: re.Match[str]) -> str:
        letters, legacy = decode_narrow(match[0].encode("latin-1"))
        if legacy and not guesses:
            line = match.string.count("\n", 0, match.start()) + 1
            guesses.append(
                f"Names are not in UTF-8 (first at line {line}) and were read as {LEGACY}. "
                "Letters of other alphabets may show wrongly."
            )
        return _encoded(letters)

    text = _ESCAPE.sub(_mended, text)
    if not text.isascii():
        text = _RAW.sub(raw, text)
    return text, tuple(guesses)


def unescaped(string: str) -> str:
    """The text that a STEP string stands for, given without its quotes."""
    return _ESCAPE.sub(_letters, string).replace("''", "'")


def _encoded(letters: str) -> str:
    if max(letters, default="") > "\uffff":
        return f"\\X4\\{letters.encode('utf-32-be').hex().upper()}\\X0\\"
    return f"\\X2\\{letters.encode('utf-16-be').hex().upper()}\\X0\\" if letters else ""


def _letters(escape: re.Match[str]) -> str:
    match escape.lastgroup:
        case "byte":
            return chr(int(escape["byte"], 16))
        case "utf16":
            return bytes.fromhex(escape["utf16"]).decode("utf-16-be", "replace")
        case "utf32":
            return bytes.fromhex(escape["utf32"]).decode("utf-32-be", "replace")
        case "shifted":
            return chr(ord(escape["shifted"][0]) + 128)
    return "" if escape[0].startswith("\\P") else "\\"


def _mended(escape: re.Match[str]) -> str:
    if escape.lastgroup == "lone":
        return "\\\\"
    if escape.lastgroup in ("utf16", "utf32") or escape[0].startswith(("\\S\\'", "\\S\\\\")):
        return _encoded(_letters(escape))
    return escape[0]
