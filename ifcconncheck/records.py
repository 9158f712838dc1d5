"""`@record`: a dataclass that is never changed once it is made.

A frozen dataclass compiles six methods when it is imported, and sets each field by a slow path. With two
hundred classes, that was a tenth of a small audit. A record compiles only `__init__`, and it is mypy that
refuses a change to one. Use `replace` and `field` as with any dataclass.
"""

from collections.abc import Callable
from dataclasses import dataclass, field, fields
from operator import attrgetter
from typing import Any, TypeVar, dataclass_transform, overload

Class = TypeVar("Class", bound=type)


@overload
def record(cls: Class, /) -> Class: ...
@overload
def record(*, eq: bool = True, slots: bool = False) -> Callable[[Class], Class]: ...
@dataclass_transform(frozen_default=True, field_specifiers=(field,))
def record(cls: Any = None, /, *, eq: bool = True, slots: bool = False) -> Any:
    """With `eq=False` it is equal only to itself, as suits one that holds arrays."""
    if cls is None:
        return lambda cls: record(cls, eq=eq, slots=slots)  # type: ignore[call-overload]
    cls.__doc__ = cls.__doc__ or cls.__name__  # or `dataclass` would work one out
    cls = dataclass(cls, repr=False, eq=False, slots=slots)
    cls.__repr__ = _shown
    if not slots:
        _pickle_fields_alone(cls)
    if eq:
        _compare_by_fields(cls)
    return cls


def _compare_by_fields(cls: Any) -> None:
    compared = attrgetter(*(each.name for each in fields(cls) if each.compare))
    hashed = attrgetter(*(each.name for each in fields(cls) if each.compare and each.hash is not False))

    def equal(self: Any, other: Any) -> Any:
        return compared(self) == compared(other) if type(other) is type(self) else NotImplemented

    if "__hash__" not in vars(cls):
        cls.__hash__ = lambda self: hash(hashed(self))
    cls.__eq__ = equal


def _pickle_fields_alone(cls: Any) -> None:
    """What it has cached is not sent to another process: that may not pickle, or hold there."""
    names = [each.name for each in fields(cls)]

    def state(self: Any) -> dict[str, Any]:
        held: dict[str, Any] = vars(self)
        return held if len(held) == len(names) else {name: held[name] for name in names}

    cls.__getstate__ = state


def _shown(self: Any) -> str:
    values = (f"{each.name}={getattr(self, each.name)!r}" for each in fields(self) if each.repr)
    return f"{type(self).__qualname__}({', '.join(values)})"
