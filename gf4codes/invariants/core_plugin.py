"""The invariants that need nothing beyond the core, on the same hooks as any plugin's."""

from collections.abc import Iterator

from gf4codes.invariants.contract import Check, Invariant, Method
from gf4codes.invariants.hooks import hookimpl


@hookimpl
def register_invariants() -> Iterator[Invariant]:
    yield Invariant("degree", "the algebraic degree", respects="isomorphism", applies_to="function")
    yield Invariant("aut_order", "the order of the code's automorphism group", respects="lc")
    yield Invariant("orbit_size", "the graphs in the LC orbit, up to isomorphism", respects="lc")


@hookimpl
def register_methods() -> list[Method]:
    from gf4codes.invariants.core_methods import METHODS

    return METHODS


@hookimpl
def register_checks() -> list[Check]:
    from gf4codes.invariants.core_methods import CHECKS

    return CHECKS
