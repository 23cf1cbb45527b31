"""Whether a code's distance is the largest that its length and type allow."""

from gf4codes import Graph, Method, compute
from gf4codes.toolkit import seconds_to_weight
from gf4codes_distance._distance import likely_distance, proved_bounds


def rains_sloane_bound(n: int, kind: str) -> int:
    return 2 * (n // 6) + (2 if kind == "II" else {0: 1, 5: 3}.get(n % 6, 2))


def is_extremal(graph: Graph) -> bool:
    """One word under the bound settles it, long before the distance is known."""
    bound = rains_sloane_bound(graph.n, compute(graph, "type"))
    return all(upper >= bound for _, upper, _ in proved_bounds(graph))


METHOD = Method(
    "extremal",
    "rains_sloane",
    is_extremal,
    cost=lambda graph: seconds_to_weight(graph.n, min(likely_distance(graph) - 1, 2)),
    plain=True,
)
