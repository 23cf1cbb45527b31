"""Classifying all self-dual codes, one length after another."""

import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack
from pathlib import Path

import numpy as np

from gf4codes.census.augment import Classes
from gf4codes.census.executors import Builder, shard_builder
from gf4codes.census.shard import COLUMNS, Settings, Shard, Task, classes_in, engine, row_count
from gf4codes.census.store import Store, open_for_writing
from gf4codes.census.tally import LengthSummary, Tally, equivalences, labelled_codes
from gf4codes.errors import CensusError, InputError
from gf4codes.invariants.registry import registry
from gf4codes.runtime.parallel import cores
from gf4codes.runtime.progress import progress, refuse_if_endless

_LONGEST = 21
"""The 3n flags of a code must fit in one machine word."""
_SECONDS_FOR_A_SUBSET = 3e-7


def classify(
    n: int,
    *,
    out: str | os.PathLike[str] | None = None,
    max_lambda: int | None = None,
    min_distance: int | None = None,
    columns: Iterable[str] = (),
    jobs: int | None = None,
    scheduler: str | None = None,
    force: bool = False,
    on_length: Callable[[LengthSummary], None] | None = None,
) -> list[LengthSummary]:
    """Find every class of each length up to n, and with `out` store them or resume doing so.

    `columns` names further invariants to store. `on_length` gets each summary as it is ready.

    >>> [summary.indecomposable for summary in classify(6)]
    [1, 1, 1, 2, 4, 11]
    """
    if not 1 <= n <= _LONGEST:
        raise InputError(f"the length must be from 1 to {_LONGEST}, not {n}")
    if any(bound is not None and bound < 1 for bound in (max_lambda, min_distance, jobs)):
        raise InputError("max_lambda, min_distance and jobs must be at least 1")
    extra = sorted({registry().invariant(name).name for name in columns} - set(COLUMNS))
    settings = Settings(max_lambda, min_distance, n if min_distance else None, tuple(extra))
    force, workers = force or scheduler is not None, jobs or cores()
    for length in range(1, n):
        if (max_lambda or n) > length // 2 and settings.least_distance_of_a_parent(length) < 3:
            at_least = labelled_codes(length) // equivalences(length)
            refuse_if_endless(f"length {length + 1}", _seconds(at_least, length) / workers, force)
    summaries: list[LengthSummary] = []
    with ExitStack() as stack:
        build = stack.enter_context(shard_builder(jobs, scheduler))
        store = (
            Store(n) if out is None else stack.enter_context(open_for_writing(Path(out), settings))
        )
        parents = shards = 0
        for length in range(1, n + 1):
            refuse_if_endless(f"length {length}", _seconds(parents, length - 1) / workers, force)
            size = _parents_in_a_shard(length, settings)
            batches = _parents(store, length - 1, shards, size) if length > 1 else iter([None])
            shards = max(1, -(-parents // size))
            tally, parents = Tally(), 0
            for shard in _complete(store, length, shards, batches, settings, build):
                tally.add(shard.rows)
                parents += sum(row_count(data) for data in shard if data)
            summaries.append(tally.summary(summaries, settings))
            if on_length:
                on_length(summaries[-1])
    return summaries


def _parents_in_a_shard(n: int, settings: Settings) -> int:
    """Part of the stored format: a resumed run must cut its shards as the first run did."""
    return 512 << (0 if settings.filtered else 2 * max(n - 12, 0))


def _seconds(parents: int, length: int) -> float:
    return _SECONDS_FOR_A_SUBSET * (parents << length)


def _parents(store: Store, n: int, shards: int, size: int) -> Iterator[Classes]:
    """The classes of a finished length in batches of one size, and one even if there are none."""
    graphs, orders = np.empty((0, n), np.int64), np.empty(0, np.int64)
    for index in range(shards):
        if (shard := store.get(n, index)) is None:
            raise CensusError(f"shard {index} of length {n} changed during the run")
        for more in (classes_in(data, n) for data in shard if data):
            graphs, orders = np.vstack([graphs, more.graphs]), np.hstack([orders, more.orders])
        while len(orders) > size:
            yield Classes(graphs[:size], orders[:size])
            graphs, orders = graphs[size:], orders[size:]
    yield Classes(graphs, orders)


def _complete(
    store: Store,
    n: int,
    shards: int,
    batches: Iterator[Classes | None],
    settings: Settings,
    build: Builder,
) -> Iterator[Shard]:
    """Every shard of a length: first those that are stored, then the others as they are built."""
    store.begin(n, shards)
    missing = []
    for index in range(shards):
        if shard := store.get(n, index):
            yield shard
        else:
            missing.append(index)
    if not missing:
        return
    wanted, own_engine = set(missing), engine()
    tasks = (Task(batch, settings, own_engine) for k, batch in enumerate(batches) if k in wanted)
    with progress(f"length {n}", len(missing)) as advance:
        for index, shard in zip(missing, build(tasks), strict=True):
            store.put(n, index, shard)
            yield shard
            advance(1)
