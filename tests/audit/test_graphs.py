"""The audit's own graph routines give what networkx gives."""

import random

import networkx as nx
import pytest

from ifcconncheck.geometry.graphs import clusters, shortest_links, steps_from


@pytest.fixture(params=range(30))
def lengths(request):
    draw = random.Random(request.param)
    return [(*draw.sample(range(14), 2), draw.choice([0, 60, 70])) for _ in range(request.param)]


def test_steps(lengths):
    links = [(a, b) for a, b, _ in lengths]
    assert steps_from(0, links) == nx.single_source_shortest_path_length(nx.Graph([(0, 0), *links]), 0)


def test_clusters(lengths):
    graph, chains = nx.Graph(), [[a, b, a + b][: 1 + length // 35] for a, b, length in lengths]
    for chain in chains:
        nx.add_path(graph, chain)
    assert clusters([*chains, []]) == sorted(nx.connected_components(graph), key=min)


def test_shortest_links(lengths):
    graph = nx.Graph()
    graph.add_weighted_edges_from(lengths)
    assert shortest_links(lengths) == list(nx.minimum_spanning_edges(graph, data=False))
