"""Tells members' sections apart by their sizes, and names them as the model does."""

import re
from collections import Counter
from collections.abc import Iterable
from functools import lru_cache

from ifcconncheck.geometry.sections import Section
from ifcconncheck.model import Part

_SERIAL = re.compile(r"[-_ #]\d+$")


def size_of(part: Part) -> str:
    """The same for equal sections, whatever they are called."""
    return _size(part.section)


@lru_cache(maxsize=2000)
def _size(section: Section) -> str:
    return f"{section.kind} {section.depth:.0f}x{section.width:.0f} {section.tw:.1f}/{section.tf:.1f}"


def section_name(part: Part) -> str:
    name = part.profile.rpartition(":")[2].strip()  # Revit puts the family first
    return name or size_of(part)


def names_by_size(parts: Iterable[Part]) -> dict[str, str]:
    """Some exporters number every member's profile, as HEA200-39.

    What the names share is then the section's.
    """
    names: dict[str, Counter[str]] = {}
    for part in dict.fromkeys(parts):
        names.setdefault(size_of(part), Counter())[section_name(part)] += 1
    return {size: _shared(own) for size, own in names.items()}


def _shared(names: Counter[str]) -> str:
    stems = {_SERIAL.sub("", name) for name in names}
    return stems.pop() if len(stems) == 1 < len(names) else max(sorted(names), key=names.__getitem__)
