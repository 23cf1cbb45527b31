"""The distance of a code, and the APC distance of a Boolean function."""

from collections.abc import Iterator, Mapping
from typing import Any

import gf4codes
from gf4codes import Check, Invariant, Method, hookimpl


def _is_a_word_of_that_weight(graph: Any, distance: int, witness: Mapping[str, Any]) -> bool:
    word = witness["word"]
    return word in gf4codes.to_code(graph) and sum(map(bool, word)) == distance > 0


def _is_an_unseen_error(function: Any, distance: int, witness: Mapping[str, Any]) -> bool:
    from gf4codes_distance._apc import is_unseen

    word = witness["word"]
    return is_unseen(function, word) and sum(map(bool, word)) == distance > 0


def _respects_the_bound(graph: Any, values: Mapping[str, Any]) -> bool:
    from gf4codes_distance._extremal import rains_sloane_bound

    bound = rains_sloane_bound(graph.n, values["type"])
    return bool(values["distance"] <= bound and values["extremal"] == (values["distance"] == bound))


@hookimpl
def register_invariants() -> Iterator[Invariant]:
    yield Invariant(
        "distance",
        "the least weight of a nonzero word",
        respects="lc",
        confirms=_is_a_word_of_that_weight,
    )
    yield Invariant(
        "apc_distance",
        "the least weight of a Pauli error that does not make the state orthogonal to itself",
        respects="lc",
        applies_to="function",
        confirms=_is_an_unseen_error,
    )
    yield Invariant(
        "extremal", "whether d meets the Rains-Sloane bound for its type", respects="lc"
    )


@hookimpl
def register_methods() -> list[Method]:
    from gf4codes_distance import _apc, _distance, _extremal

    return [*_distance.METHODS, *_apc.METHODS, *_extremal.METHODS]


@hookimpl
def register_checks() -> Iterator[Check]:
    yield Check(
        "distance_is_apc",
        "d = the APC distance",
        lambda _, values: values["distance"] == values["apc_distance"],
        uses={"distance": [], "apc_distance": []},
    )
    yield Check(
        "rains_sloane",
        "d is at most the Rains-Sloane bound, and meets it if extremal",
        _respects_the_bound,
        uses={"distance": [], "type": [], "extremal": []},
    )
