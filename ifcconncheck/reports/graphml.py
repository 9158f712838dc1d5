"""The graph of members, fittings and fasteners, as GraphML."""

import io
from collections.abc import Mapping
from typing import Any

import networkx as nx

from ifcconncheck.reports.wording import clean
from ifcconncheck.results import Audit


def graphml_bytes(audit: Audit) -> bytes:
    graph: nx.Graph[str] = nx.Graph()
    # Cleaning could make two damaged ids one, so an id has its odd characters spelt out instead.
    names = {node: node if clean(node) == node else ascii(node)[1:-1] for node in audit.graph}
    graph.add_nodes_from((names[node], _plain(data)) for node, data in audit.graph.nodes(data=True))
    graph.add_edges_from((names[a], names[b], _plain(data)) for a, b, data in audit.graph.edges(data=True))
    written = io.BytesIO()
    # write_graphml would use lxml where that is installed, and give other bytes.
    nx.write_graphml_xml(graph, written, named_key_ids=True)
    return written.getvalue()


def _plain(data: Mapping[str, Any]) -> dict[str, str | float]:
    """A key has one type in GraphML, so every number is a float."""
    return {key: clean(value) if isinstance(value, str) else float(value) for key, value in data.items()}
