"""Where shards are built: on this machine's cores, or on a Dask cluster."""

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager

from gf4codes.census.shard import Shard, Task, build_shard
from gf4codes.errors import CensusError, quoted
from gf4codes.invariants.registry import describe
from gf4codes.runtime.parallel import ordered_map, process_map

Builder = Callable[[Iterable[Task]], Iterator[Shard]]
_SECONDS_TO_CONNECT = 10


@contextmanager
def shard_builder(jobs: int | None, scheduler: str | None) -> Iterator[Builder]:
    if scheduler is None:
        yield lambda tasks: process_map(build_shard, tasks, jobs)
        return
    try:
        import distributed
    except ImportError:
        raise CensusError("--scheduler needs Dask: install the extra gf4codes[cluster]") from None
    try:
        client = distributed.Client(scheduler, timeout=_SECONDS_TO_CONNECT, set_as_default=False)
    except (OSError, ValueError):
        raise CensusError(f"no Dask scheduler answers at {quoted(scheduler, 100)}") from None

    def build(tasks: Iterable[Task]) -> Iterator[Shard]:
        threads = jobs or max(sum(client.nthreads().values()), 2)
        try:
            yield from ordered_map(client.get_executor(pure=False), build_shard, tasks, 4 * threads)
        except (distributed.KilledWorker, CancelledError, OSError, ImportError) as error:
            raise CensusError(f"the cluster failed: {describe(error)}") from None

    with client:
        yield build
