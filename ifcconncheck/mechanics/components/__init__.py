"""One file for each way to fail, named as rules name it in `for_each`.

Each has a `COMPONENT`, which says where it is present in a joint and what facts it offers.
"""

from collections.abc import Callable, Iterable, Mapping
from typing import Literal

from ifcconncheck.facts import Fact
from ifcconncheck.mechanics.layout import Layout
from ifcconncheck.mechanics.loaded import Loaded
from ifcconncheck.mechanics.subjects import Subject
from ifcconncheck.records import record

# "steel" is whichever part the subject is in: a plate, the member or the support.
Family = Literal["bolts", "welds", "steel", "concrete"]


@record
class Component:
    meaning: str  # what one of its subjects is
    family: Family
    facts: tuple[Fact, ...]
    reads: tuple[str, ...]  # the other families of facts that its rules may read
    # The facts that load it. Where one is not zero and no rule reads it, the connection is unchecked for
    # what these words name.
    loads: Mapping[str, str]
    subjects: Callable[[Loaded], Iterable[Subject]]
    unloaded: Callable[[Layout], Iterable[Subject]] | None = None  # for rules that read no force
    unless: str = ""  # a fact that is true where another component answers for the same load
