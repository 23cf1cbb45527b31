"""Whether a code's distance is the largest that its length and type allow."""

from gf4codes import Graph, Method, compute
from gf4codes.toolkit import seconds_to_weight
from gf4codes_distance._distance import all_words, proved_bounds


def rains_sloane_bound(n: int, kind: str) -> int:
    return 2 * (n // 6) + (2 if kind == "II" else {0: 1, 5: 3}.get(n % 6, 2))


def _bound_for(graph: Graph) -> int:
    return rains_sloane_bound(graph.n, compute(graph, "type"))


def _has_no_lighter_word(graph: Graph) -> bool:
    """One word under the bound settles it, long before the distance is known."""
    bound = _bound_for(graph)
    return all(upper >= bound for _, upper, _ in proved_bounds(graph))


def _seconds(graph: Graph) -> float:
    bound = rains_sloane_bound(graph.n, "I")
    settled_by_degrees = bound <= 2 or min(graph.degrees) + 1 < bound
    return 4e-5 if settled_by_degrees else seconds_to_weight(graph.n, 2)


METHODS = [
    Method(
        "extremal",
        "all_words",
        lambda graph: all_words(graph).value == _bound_for(graph),
        cost=lambda graph: 5e-5 + 4e-7 * 2**graph.n,
        plain=True,
    ),
    Method(
        "extremal",
        "light_words",
        _has_no_lighter_word,
        cost=_seconds,
    ),
]
