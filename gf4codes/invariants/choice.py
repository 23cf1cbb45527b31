"""Calling into plugins, and choosing among their methods."""

import math
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any, TypeVar

from gf4codes.errors import (
    Gf4codesError,
    InputError,
    NotApplicableError,
    PluginError,
    TooCostlyError,
    quoted,
)
from gf4codes.invariants.contract import Method
from gf4codes.invariants.registry import describe, registry

T = TypeVar("T")
_QUICK_ENOUGH = 0.5
_TOO_LONG_FOR_A_BUILT_IN = 3600


class OutOfRange(Exception):
    """Unwinds a search whose bounds have left the range that the caller wants."""


def guarded(kind: str, key: str, function: Callable[..., T], *arguments: Any) -> T:
    """Call into a plugin, and put its name on any error that it did not mean to raise."""
    try:
        return function(*arguments)
    except (NotApplicableError, TooCostlyError, PluginError, OutOfRange):
        raise
    except MemoryError:
        raise TooCostlyError("it ran out of memory") from None
    except (Exception, SystemExit) as error:
        if isinstance(error, InputError) and kind == "constructions":
            raise
        plugin = quoted(registry().owner(kind, key))
        raise PluginError(f"plugin {plugin} raised in {key}: {describe(error)}") from error


def call(method: Method, part: Callable[[Any], T], argument: Any) -> T:
    return guarded("methods", f"{method.invariant}={method.name}", part, argument)


def estimate(cost: Callable[[Any], float], face: Any) -> float:
    try:
        return float(cost(face))
    except OverflowError:
        return math.inf


def cost_of(method: Method, face: Any) -> float:
    """The estimated seconds, or `NotApplicableError` if the method declines."""
    if reason := call(method, method.declines, face):
        raise NotApplicableError(reason)
    return call(method, partial(estimate, method.cost), face)


def methods_named(invariant: str, name: str | None) -> list[Method]:
    methods = registry().methods[registry().invariant(invariant).name]
    named = [method for method in methods if name in (None, method.name)]
    if name is not None and not named:
        known = ", ".join(method.name for method in methods)
        raise InputError(f"{invariant} has no method {quoted(name)}; it has {known}")
    return named


def choose(methods: Iterable[Method], face: Any) -> tuple[Method, float]:
    """The cheapest method that takes the object.

    An outside method is chosen only when no built-in one can finish, so that installing a
    plugin does not change where a published number comes from.
    """
    offers: list[tuple[bool, float, str, Method]] = []
    refusal: Gf4codesError = NotApplicableError("no plugin has a method for it")
    for method in sorted(methods, key=lambda method: method.plain):
        # Estimating a plain method, such as an orbit walk, can take longer than a fast one.
        if method.plain and offers and min(offers)[:2] < (False, _QUICK_ENOUGH):
            break
        try:
            cost = cost_of(method, face)
        except (NotApplicableError, PluginError) as error:
            refusal = error
            continue
        built_in = registry().is_built_in("methods", f"{method.invariant}={method.name}")
        offers.append(
            (not (built_in and cost < _TOO_LONG_FOR_A_BUILT_IN), cost, method.name, method)
        )
    if not offers:
        raise refusal
    _, cost, _, method = min(offers)
    return method, cost
