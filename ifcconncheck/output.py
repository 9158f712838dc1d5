"""Files are written whole or not at all, and never over an input."""

import errno
import os
import re
import shutil
import unicodedata
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from ifcconncheck.errors import AuditError


def write_whole(path: Path, content: bytes | Iterable[bytes]) -> None:
    """Writes beside the file and then takes its place, so that an error or Ctrl-C leaves what was there."""
    chunks = [content] if isinstance(content, bytes) else content
    try:
        _check_place(path)
        if path.exists() and not path.is_file():  # a pipe or /dev/null must not be replaced
            with path.open("wb") as file:
                file.writelines(chunks)
        else:
            _replace(Path(os.path.realpath(path)), chunks)
    except OSError as error:
        raise _unwritable(path, error) from None


def inert(line: str) -> str:
    """A build server obeys a line of its log that starts with :: or holds ##[ or ##vso[."""
    return re.sub(r"##(?=(vso)?\[)", "## ", re.sub(r"^(\s*):(?=:)", r"\1: ", line))


def make_folder(path: Path) -> None:
    try:
        path.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise AuditError(f"{path}: cannot make this folder ({error.strerror}). Choose another.") from None


def check_outputs(outputs: Iterable[Path], inputs: Iterable[Path]) -> None:
    """Refuses, before any work is done, an output that would destroy something or could not be written."""
    read, seen = list(inputs), list[Path]()
    for path in outputs:
        try:
            _check_place(path)
            if path.exists() and not path.is_file():
                continue
            if source := next((other for other in read if _same(path, other)), None):
                raise AuditError(f"{path}: this would overwrite the input {source}. Choose another name.")
            if path.exists() and _is_model(path):
                raise AuditError(f"{path}: this would overwrite an IFC model. Choose another name.")
            if any(_same(path, other) for other in seen):
                raise AuditError(f"{path}: two outputs would go to this one file. Give each its own name.")
        except OSError as error:
            raise _unwritable(path, error) from None
        seen.append(path)


def _replace(path: Path, chunks: Iterable[bytes]) -> None:
    temporary = path.with_name(f".{os.urandom(6).hex()}.part")
    try:
        with temporary.open("xb") as file:
            file.writelines(chunks)
        with suppress(OSError):  # there may be no earlier file, or no modes on this disk
            shutil.copymode(path, temporary)
        temporary.replace(path)
    finally:
        with suppress(OSError):
            temporary.unlink()


def _check_place(path: Path) -> None:
    if path.is_dir():
        raise AuditError(f"{path}: this is a folder. Give a file name in it.")
    if not path.parent.is_dir():
        raise AuditError(f"{path}: the folder {path.parent} does not exist. Create it, or choose another.")
    if path.exists() and not os.access(path, os.W_OK):
        raise AuditError(f"{path}: the file is read-only. Allow writing to it, or choose another name.")


def _unwritable(path: Path, error: OSError) -> AuditError:
    if isinstance(error, PermissionError) or error.errno == errno.EROFS:
        cure = (
            "If it is open in Excel or another program, close it; if the folder is read-only, choose another."
        )
    else:
        cure = "Free some space." if error.errno == errno.ENOSPC else "Choose another name or folder."
    return AuditError(f"{path}: cannot be written ({error.strerror}). {cure}")


def _same(a: Path, b: Path) -> bool:
    """Letter case is ignored everywhere, so that a command is as safe on Windows and macOS as on Linux."""
    with suppress(OSError):
        if a.samefile(b):
            return True
    return len({unicodedata.normalize("NFC", os.path.realpath(path)).casefold() for path in (a, b)}) == 1


def _is_model(path: Path) -> bool:
    if path.suffix.lower() in (".ifc", ".ifczip", ".ifcxml"):
        return True
    with path.open("rb") as file:
        start = file.read(200).replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
    if start.startswith(b"PK"):
        import zipfile  # slow to import, and seldom needed

        with suppress(zipfile.BadZipFile, ValueError, NotImplementedError), zipfile.ZipFile(path) as archive:
            return any(name.lower().endswith(".ifc") for name in archive.namelist())
    return start.startswith(b"ISO-10303-21")
