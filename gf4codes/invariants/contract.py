"""What plugins provide: invariants, methods, checks and constructions."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import TYPE_CHECKING, Any, Literal

if TYPE_CHECKING:
    import random

    from numpy.typing import NDArray

    from gf4codes.algebra.function import BooleanFunction

Face = Literal["graph", "function"]
Relation = Literal["lc", "elc", "isomorphism"]
Witness = Mapping[str, Any]


class Vertices(tuple[Hashable, ...]):
    """Vertex numbers in a witness. Users see their own labels in their place."""


class Word(tuple[int, ...]):
    """A word of the graph's code in a witness. Users see the word of their own code."""


@dataclass(frozen=True)
class Witnessed:
    """What a method returns to give evidence with its value."""

    value: Any
    witness: Witness


def _free(subject: Any) -> float:
    return 0.0


def _accepts_all(subject: Any) -> str | None:
    return None


@dataclass(frozen=True)
class Invariant:
    """A named quantity.

    Its methods get a `Graph`, or a `BooleanFunction` if it `applies_to` functions of any degree.
    It `respects` an equivalence, or None if it is a bound that depends on how the object is
    written. `confirms(subject, value, witness)` replays a witness.
    """

    name: str
    summary: str
    _: KW_ONLY
    respects: Relation | None
    applies_to: Face = "graph"
    confirms: Callable[[Any, Any, Witness], bool] | None = None


@dataclass(frozen=True)
class Method:
    """One way to compute an invariant.

    `compute` returns the value, or `Witnessed`. `cost` estimates its seconds, and `declines`
    gives a reason not to take a subject. `plain` marks a method that reads like the definition.
    `batch` takes an int64 array with the `Graph.rows` of a graph in each row, and returns an
    array with a number or a string for each.
    """

    invariant: str
    name: str
    compute: Callable[[Any], Any]
    _: KW_ONLY
    cost: Callable[[Any], float] = _free
    declines: Callable[[Any], str | None] = _accepts_all
    plain: bool = False
    batch: "Callable[[NDArray[Any]], NDArray[Any]] | None" = None


@dataclass(frozen=True)
class Check:
    """A relation between invariants: `holds(subject, values)`, with the values by name.

    `uses` maps each invariant to the methods that the check trusts, best first; an empty list
    trusts any. `holds` may raise `NotApplicableError` to be skipped. `cost` estimates the
    seconds that `holds` itself takes.
    """

    name: str
    statement: str
    holds: Callable[[Any, Mapping[str, Any]], bool]
    _: KW_ONLY
    uses: Mapping[str, Sequence[str]] = field(default_factory=dict)
    applies_to: Face = "graph"
    cost: Callable[[Any], float] = _free


@dataclass(frozen=True)
class Construction:
    """A family of Boolean functions.

    `examples` become catalogue names, and `load` reads the text of a file whose name ends in
    `suffix`. `draw(n, degree, rng)` makes a random member, or None, for searches to start from.
    """

    name: str
    _: KW_ONLY
    examples: "Mapping[str, Callable[[], BooleanFunction]]" = field(default_factory=dict)
    suffix: str | None = None
    load: "Callable[[str], BooleanFunction] | None" = None
    draw: "Callable[[int, int, random.Random], BooleanFunction | None] | None" = None


def at_most(limit: int) -> Callable[[Any], str | None]:
    """A `declines` for a method that takes objects up to a size."""
    return lambda subject: (
        f"n is {subject.n}, past the limit {limit}" if subject.n > limit else None
    )
