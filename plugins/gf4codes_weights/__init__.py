"""The weight enumerator and the type of a code."""

from collections.abc import Iterator, Mapping
from typing import Any

from gf4codes import Check, Invariant, Method, hookimpl

# The method "light_words" assumes self-duality and shares its search with the distance.
_COUNTED = {"weight_enumerator": ["gray_code", "all_words"]}


def _counts(values: Mapping[str, Any]) -> list[int]:
    return [int(count) for count in values["weight_enumerator"].all_coeffs()[::-1]]


def _is_its_own_dual(graph: Any, values: Mapping[str, Any]) -> bool:
    from sympy import Poly

    enumerator = values["weight_enumerator"]
    first, second = Poly([3, 1], enumerator.gen), Poly([-1, 1], enumerator.gen)
    dual = sum(
        count * first ** (graph.n - w) * second**w for w, count in enumerate(_counts(values))
    )
    return bool(dual == 2**graph.n * enumerator)


def _starts_at_the_distance(graph: Any, values: Mapping[str, Any]) -> bool:
    weights = [w for w, count in enumerate(_counts(values)) if count]
    return weights[1:2] == [values["distance"]]


@hookimpl
def register_invariants() -> Iterator[Invariant]:
    yield Invariant("weight_enumerator", "Σ A_w·y^w, with A_w words of weight w", respects="lc")
    yield Invariant("type", "II if all weights are even, and I otherwise", respects="lc")


@hookimpl
def register_methods() -> list[Method]:
    from gf4codes_weights._methods import METHODS

    return METHODS


@hookimpl
def register_checks() -> Iterator[Check]:
    yield Check(
        "word_count",
        "Σ A_w = 2^n",
        lambda graph, values: sum(_counts(values)) == 2**graph.n,
        uses=_COUNTED,
    )
    yield Check(
        "macwilliams", "W(x, y) = W((x + 3y)/2, (x - y)/2)", _is_its_own_dual, uses=_COUNTED
    )
    yield Check(
        "first_weight",
        "d = the first nonzero weight",
        _starts_at_the_distance,
        uses={**_COUNTED, "distance": ["brouwer_zimmermann"]},
    )
    yield Check(
        "even_weights",
        "all weights are even exactly when all degrees are odd",
        lambda _, values: (values["type"] == "I") == any(_counts(values)[1::2]),
        uses={**_COUNTED, "type": ["degrees"]},
    )
