"""Undetailed joints by their pair of sections, as one detail will serve for each pair."""

from collections.abc import Iterable

from ifcconncheck.records import record
from ifcconncheck.reports.sections import names_by_size, size_of
from ifcconncheck.results import Connection


@record
class Pair:
    member: str  # the name of its section
    support: str
    connections: tuple[Connection, ...]


def by_sections(connections: Iterable[Connection]) -> list[Pair]:
    """The commonest first. Connections that are detailed are passed over."""
    groups: dict[tuple[str, str], list[Connection]] = {}
    bare = [connection for connection in connections if not connection.joined]
    for connection in bare:
        member, support = connection.members[:2]
        groups.setdefault((size_of(member), size_of(support)), []).append(connection)
    names = names_by_size(part for connection in bare for part in connection.members)
    pairs = (Pair(names[member], names[support], tuple(own)) for (member, support), own in groups.items())
    return sorted(pairs, key=lambda pair: (-len(pair.connections), pair.member, pair.support))
