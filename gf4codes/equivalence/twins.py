"""Contracting the coordinates that words of weight two tie together, and undoing that.

Such coordinates form a repetition code and act as a single one. Left in place they would give
a star on n vertices 2^(n-1) spanning words; contracted, their symmetries are written down.
"""

from itertools import groupby, pairwise
from math import factorial, prod
from typing import NamedTuple

from gf4codes.algebra.graph import Graph

Frame = list[int]
"""All 3n flags in order: coordinate p of the reframed code shows `frame[3p + s - 1]` as s."""


class _Twin(NamedTuple):
    """A coordinate's flags: the one in the words of weight two, then the others by colour."""

    colours: tuple[int, int, int]
    flags: tuple[int, int, int]

    @property
    def reversible(self) -> bool:
        return self.colours[1] == self.colours[2]


def syndromes(graph: Graph) -> list[int]:
    """For each flag, the generators that it anticommutes with."""
    return [s for v, row in enumerate(graph.rows) for s in (1 << v, row, row | 1 << v)]


def twin_classes(graph: Graph) -> list[list[int]]:
    """In a connected graph on three or more vertices, the flags that pair up into words."""
    first_with: dict[int, int] = {}
    classes: dict[int, list[int]] = {}
    for flag, syndrome in enumerate(syndromes(graph)):
        if (first := first_with.setdefault(syndrome, flag)) != flag:
            classes.setdefault(first, [first]).append(flag)
    return [classes[first] for first in sorted(classes)]


class Contraction:
    """A coloured code with each twin class cut down to one coordinate.

    The new colours record all that was removed, so the codes have the same symmetries, up to
    `order` of them that only move twins within their classes.
    """

    def __init__(self, graph: Graph, colours: list[int], classes: list[list[int]]) -> None:
        self._original = graph, colours
        self._recoloured: dict[int, tuple[object, ...]] = {}
        self._classes: dict[int, tuple[list[_Twin], int, int]] = {}
        removed: set[int] = set()
        self.order = 1
        for tied in classes:
            twins = sorted(self._twin(flag, colours) for flag in tied)
            # Deleting a vertex measures Z there, which a twin that is tied by Z cannot bear.
            kept = min(twins, key=lambda twin: twin.flags[0] % 3)
            others = [twin for twin in twins if twin is not kept]
            removed.update(twin.flags[0] // 3 for twin in others)
            own, even, odd = kept.flags
            if sum(twin.flags[1] % 3 != 0 for twin in others) % 2:
                even, odd = odd, even
            kinds = tuple(twin.colours for twin in twins)
            reversible = sum(twin.reversible for twin in twins)
            self._recoloured[own], self._recoloured[even] = (1, kinds), (2, kinds)
            self._recoloured[odd] = (2 if reversible else 3, kinds)
            self._classes[own // 3] = twins, even, odd
            self.order *= prod(factorial(len(list(run))) for _, run in groupby(kinds))
            self.order <<= max(reversible - 1, 0)
        self.kept = [v for v in range(graph.n) if v not in removed]

    def contracted(self) -> tuple[Graph, list[int]]:
        """The graph on the kept coordinates, and the colours of its flags."""
        graph, colours = self._original
        described = [
            self._recoloured.get(flag) or (0, colours[flag])
            for v in self.kept
            for flag in (3 * v, 3 * v + 1, 3 * v + 2)
        ]
        ranks = {colour: rank for rank, colour in enumerate(sorted(set(described)))}
        return graph.subgraph(self.kept), [ranks[colour] for colour in described]

    @staticmethod
    def _twin(flag: int, colours: list[int]) -> _Twin:
        base = flag - flag % 3
        a, b = base + (flag + 1) % 3, base + (flag + 2) % 3
        if colours[a] > colours[b]:
            a, b = b, a
        return _Twin((colours[flag], colours[a], colours[b]), (flag, a, b))

    def expand(self, frame: Frame) -> Frame:
        """Frames that give one contracted code expand to frames that give one code."""
        expanded: Frame = []
        for a, b, c in zip(frame[0::3], frame[1::3], frame[2::3], strict=True):
            vertex = self.kept[a // 3]
            shift = 3 * (vertex - a // 3)
            flags = a + shift, b + shift, c + shift
            if vertex not in self._classes:
                expanded += flags
                continue
            twins, even, odd = self._classes[vertex]
            reverse = flags.index(odd) < flags.index(even)
            for twin in twins:
                own, first, second = twin.flags
                if reverse and twin.reversible:
                    first, second, reverse = second, first, False
                expanded += own, first, second
        return expanded

    def variations(self, frame: Frame) -> list[Frame]:
        """The frame moved by generators of the symmetries within the classes."""
        swaps: list[list[tuple[int, ...]]] = []
        for twins, _, _ in self._classes.values():
            for a, b in pairwise(twins):
                if a.colours == b.colours:
                    swaps.append(list(zip(a.flags, b.flags, strict=True)))
            reversible = (twin.flags[1:] for twin in twins if twin.reversible)
            swaps += map(list, pairwise(reversible))
        place = {flag: k for k, flag in enumerate(frame)}
        frames = [frame.copy() for _ in swaps]
        for moved, swap in zip(frames, swaps, strict=True):
            for one, other in swap:
                moved[place[one]], moved[place[other]] = other, one
        return frames
