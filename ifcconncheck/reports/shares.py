"""With no forces to check, a joint that is weak for its member is the one to look at."""

from collections.abc import Sequence

from ifcconncheck.assessed import Capacity
from ifcconncheck.records import record
from ifcconncheck.reports.sections import size_of
from ifcconncheck.results import Connection
from ifcconncheck.rules.notation import quantity


@record
class Share:
    connection: Connection
    capacity: Capacity
    alike: tuple[Connection, ...]  # the others of its type and section with the same capacity


def weakest_first(connections: Sequence[Connection]) -> list[Share]:
    """The capacities of the connections that are given no force."""
    groups: dict[object, list[tuple[Connection, Capacity]]] = {}
    for connection in connections:
        for capacity in () if connection.has_force else connection.assessment.capacities:
            if capacity.share is not None:
                section = size_of(connection.members[0])
                key = connection.type, section, capacity.action, f"{capacity.value:.3g}"
                groups.setdefault(key, []).append((connection, capacity))
    shares = [Share(*first, tuple(other for other, _ in rest)) for first, *rest in groups.values()]
    return sorted(shares, key=lambda share: round(share.capacity.share or 0.0, 4))


def least_share(connection: Connection) -> float | None:
    shares = (capacity.share for capacity in connection.assessment.capacities)
    return min((share for share in shares if share is not None), default=None)


def amount(capacity: Capacity, value: float | None = None) -> str:
    """The capacity, or another force of its kind, with its unit."""
    return quantity(capacity.value if value is None else value, "Nmm" if capacity.action == "moment" else "N")


def percent(share: float) -> str:
    return "<1%" if 0 < share < 0.005 else f"{share:.0%}"
