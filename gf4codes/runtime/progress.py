"""How long computations report progress and bounds, and learn that their time is up."""

import logging
import math
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from contextvars import ContextVar
from typing import TypeVar

from gf4codes.errors import TooCostlyError, duration

T = TypeVar("T")
Advance = Callable[[float], None]
Display = Callable[[str, float | None], AbstractContextManager[Advance]]
BoundsListener = Callable[[int, int], None]

ONE_DAY = 86_400.0
notes = logging.getLogger("gf4codes")
muted: ContextVar[bool] = ContextVar("muted", default=False)
notes.addFilter(lambda note: not muted.get())


def no_display(label: str, total: float | None) -> AbstractContextManager[Advance]:
    return nullcontext(lambda amount: None)


display: ContextVar[Display] = ContextVar("display", default=no_display)
bounds_listener: ContextVar[BoundsListener | None] = ContextVar("bounds_listener", default=None)
_deadline: ContextVar[tuple[float, float]] = ContextVar("deadline", default=(math.inf, math.inf))


class WorkClock:
    """Seconds that leave compilation out, so a first run skips no more than a later one."""

    compiling = 0.0

    @classmethod
    def now(cls) -> float:
        return time.monotonic() - cls.compiling


@contextmanager
def setting(variable: ContextVar[T], value: T) -> Iterator[None]:
    token = variable.set(value)
    try:
        yield
    finally:
        variable.reset(token)


def time_limit(seconds: float) -> AbstractContextManager[None]:
    """Make the next report of progress after so many seconds raise `TooCostlyError`."""
    return setting(_deadline, min(_deadline.get(), (WorkClock.now() + seconds, seconds)))


@contextmanager
def progress(label: str, total: float | None = None) -> Iterator[Advance]:
    """Give a function to call with each amount of work done, out of `total`.

    The command line draws a bar from it, and a computation past its time limit stops there.
    """
    with display.get()(label, total) as show:

        def advance(amount: float) -> None:
            deadline, allowed = _deadline.get()
            if WorkClock.now() > deadline:
                raise TooCostlyError(f"not finished after {allowed:g} s")
            show(amount)

        yield advance


def report_bounds(lower: int, upper: int) -> None:
    """Say what a search has proved so far about the value that it is computing."""
    if listener := bounds_listener.get():
        listener(lower, upper)


def refuse_if_endless(what: str, seconds: float, force: bool) -> None:
    if seconds > ONE_DAY and not force:
        raise TooCostlyError(f"{what} would take {duration(seconds)}; --force runs it anyway")
