"""How much more memory this process can take."""

from contextlib import suppress
from pathlib import Path

import psutil

_CONTAINER = Path("/sys/fs/cgroup")


def available_memory() -> int:
    """Bytes left on the machine, or in the container where that has a lower limit."""
    available = int(psutil.virtual_memory().available)
    with suppress(OSError, ValueError):
        limit = int((_CONTAINER / "memory.max").read_text())
        available = min(available, limit - int(psutil.Process().memory_info().rss))
    return available
