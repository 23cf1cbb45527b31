"""The cut-rank profile: for each k, the least entanglement between k qubits and the rest."""

from collections.abc import Iterator, Mapping
from itertools import combinations
from typing import Any

from gf4codes import Check, Graph, Invariant, Method, hookimpl


def profile(graph: Graph) -> list[int]:
    sizes = range(1, graph.n // 2 + 1)
    return [min(map(graph.cut_rank, combinations(range(graph.n), k))) for k in sizes]


def shows_the_distance(graph: Graph, values: Mapping[str, Any]) -> bool:
    full = [rank == k for k, rank in enumerate(values["cut_rank_profile"], 1)]
    return bool(values["distance"] == 1 + sum(full))


@hookimpl
def register_invariants() -> Iterator[Invariant]:
    yield Invariant("cut_rank_profile", "the least cut rank of k vertices", respects="lc")


@hookimpl
def register_methods() -> Iterator[Method]:
    yield Method("cut_rank_profile", "all_cuts", profile, cost=lambda g: 5e-6 * 2**g.n, plain=True)


@hookimpl
def register_checks() -> Iterator[Check]:
    yield Check(
        "uniformity",
        "all sets of k qubits are fully entangled exactly when k < d",
        shows_the_distance,
        uses={"cut_rank_profile": [], "distance": []},
    )
