"""Where to put the vertices of a graph, within the square from -1 to 1."""

import cmath
import math
from collections.abc import Sequence

import networkx
import numpy as np

from gf4codes.algebra.circulant import is_circulant, nested_cliques
from gf4codes.algebra.graph import Graph

_LARGEST_FOR_SPRINGS = 200
_CLEARANCE = 0.13


def on_a_circle(count: int, turn: float = 0.0) -> list[complex]:
    return [cmath.rect(1, math.pi / 2 - 2 * math.pi * (k + turn) / count) for k in range(count)]


def _nested(sizes: Sequence[int]) -> list[complex]:
    """Block b of k holds the vertices b, b + k, b + 2k, ..."""
    if len(sizes) == 1:
        return on_a_circle(sizes[0], 0.5 * (sizes[0] == 4))
    k = sizes[0]
    room = (0.85 if k == 2 else 0.66) * math.sin(math.pi / k)
    radius = room / (1 + room)
    centres = on_a_circle(k, 0.5 if k == 2 else 0)
    return [
        centre * (1 - radius - 1j * radius * inner)
        for inner in _nested(sizes[1:])
        for centre in centres
    ]


def by_springs(graph: "networkx.Graph") -> dict[int, complex]:
    best = None
    for seed in range(6 if len(graph) < 40 else 1):
        spread = networkx.spring_layout(graph, seed=seed, iterations=200)
        places = {node: complex(*point) for node, point in spread.items()}
        gap = min(
            (abs(a - b) for u, a in places.items() for v, b in places.items() if u != v), default=1
        )
        if best is None or gap > best[0]:
            best = gap, places
    assert best
    return best[1]


def positions(graph: Graph) -> list[complex]:
    if sizes := nested_cliques(graph):
        return _nested(sizes)
    if graph.n > 3 and graph.degrees[0] == graph.n - 1 > graph.degrees[1]:
        return [0, *on_a_circle(graph.n - 1)]
    dense = sum(graph.degrees) > 3 * graph.n
    if (
        is_circulant(graph)
        or dense
        or len(graph.components()) > 1
        or graph.n > _LARGEST_FOR_SPRINGS
    ):
        return on_a_circle(graph.n)
    places = by_springs(networkx.Graph(graph.edges))
    return [places[v] for v in range(graph.n)]


def arc(places: Sequence[complex], u: int, v: int) -> list[complex]:
    """The straightest curve between two vertices that keeps clear of the others."""
    a, b, t = places[u], places[v], np.linspace(0, 1, 41)
    others = np.delete(places, [u, v])[:, None]
    bends = [sign * tenths / 10 for tenths in range(11) for sign in (1, -1)]
    curves = (a + (b - a) * (t + 1j * bend * t * (1 - t)) for bend in bends)
    return list(max(curves, key=lambda curve: min(abs(curve - others).min(), _CLEARANCE)))
