"""Finds the models that a command's arguments name."""

import glob
import os
from collections.abc import Iterator, Sequence
from difflib import get_close_matches
from pathlib import Path

from ifcconncheck.commands import streams
from ifcconncheck.commands.options import COMMANDS
from ifcconncheck.errors import AuditError

_SUFFIXES = (".ifc", ".ifczip")


def find_structures(given: Sequence[Path], federate: bool) -> list[tuple[Path, ...]]:
    """Each model once, in the order given."""
    found: dict[str, Path] = {}
    for argument in given:
        for path in _expanded(argument):
            found.setdefault(os.path.normcase(os.path.realpath(path)), path)
    return [tuple(found.values())] if federate else [(path,) for path in found.values()]


def is_many(given: Sequence[Path]) -> bool:
    """By what was asked for, not by what was found, so that a folder's reports keep their names."""
    return len(given) > 1 or os.path.isdir(given[0]) or _is_pattern(given[0])  # noqa: PTH112


def _is_pattern(path: Path) -> bool:
    return not os.path.lexists(path) and any(sign in str(path) for sign in "*?")


def _expanded(argument: Path) -> Iterator[Path]:
    if _is_pattern(argument):  # no Windows shell expands it
        names = sorted(glob.glob(str(argument), recursive=True))  # noqa: PTH207
        found = [path for name in names for path in _expanded(Path(name))]
        if not found:
            raise AuditError(f"{argument}: no file matches this pattern. Check it and the folder.")
        yield from found
    elif os.path.isdir(argument):  # noqa: PTH112
        if not (found := sorted(_models_in(argument), key=Path.as_posix)):
            raise AuditError(f"{argument}: this folder holds no .ifc or .ifczip file. Name one that does.")
        yield from found
    elif not os.path.lexists(argument) and (close := get_close_matches(str(argument), COMMANDS, 1, 0.75)):
        raise AuditError(
            f"{argument}: no such file. Did you mean `ifcconncheck {close[0]}`? A command comes first."
        )
    else:
        yield argument


def _models_in(folder: Path) -> Iterator[Path]:
    def refuse(error: OSError) -> None:
        raise AuditError(f"{error.filename}: this folder cannot be read ({error.strerror}). Allow it.")

    seen = set()
    for parent, folders, names in os.walk(folder, onerror=refuse, followlinks=True):
        if (real := os.path.realpath(parent)) in seen:  # links may go round in a ring
            folders.clear()
            continue
        seen.add(real)
        folders[:] = sorted(name for name in folders if not name.startswith("."))
        for path in (Path(parent, name) for name in names if not name.startswith(".")):
            if path.name.lower().endswith(_SUFFIXES):
                yield path
            elif path.is_symlink() and not os.path.exists(path):  # noqa: PTH110
                streams.say(
                    f"{path} is a link that leads nowhere. If it is to a folder of models, none was checked."
                )
