"""What a researcher would write in an afternoon: oracles for tests, baselines for benchmarks."""

from functools import cache
from itertools import combinations, product, zip_longest

import numpy as np
import pynauty

KERNELS = {
    "I": np.eye(2),
    "H": np.array([[1, 1], [1, -1]]) / 2**0.5,
    "N": np.array([[1, 1j], [1, -1j]]) / 2**0.5,
}


def numpy_spectrum(table, word):
    vector = (1.0 - 2.0 * table).astype(complex)
    for variable, letter in enumerate(word):
        vector = _apply(letter, variable, vector)
    return vector


def _apply(letter, variable, vector):
    if letter == "I":
        return vector
    (a, b), (c, d) = KERNELS[letter]
    low, high = vector.reshape(-1, 2, 1 << variable).swapaxes(0, 1)
    return np.stack([a * low + b * high, c * low + d * high], axis=1).ravel()


def numpy_par(table, letters="IHN"):
    """All spectra one by one, with each common start of two transforms applied only once."""
    n = len(table).bit_length() - 1

    def peak(vector, variable):
        if variable == n:
            return (vector.real**2 + vector.imag**2).max()
        return max(peak(_apply(letter, variable, vector), variable + 1) for letter in letters)

    return round(peak((1.0 - 2.0 * table).astype(complex), 0) * 2**n) / 2**n


def complemented(rows, v):
    return tuple(row ^ rows[v] ^ 1 << u if rows[v] >> u & 1 else row for u, row in enumerate(rows))


def pynauty_orbit(rows):
    n = len(rows)

    def certificate(rows):
        links = {u: [v for v in range(n) if rows[u] >> v & 1] for u in range(n)}
        return pynauty.certificate(pynauty.Graph(n, adjacency_dict=links))

    members, seen = [rows], {certificate(rows)}
    for member, v in ((member, v) for member in members for v in range(n)):
        if (key := certificate(child := complemented(member, v))) not in seen:
            seen.add(key)
            members.append(child)
    return members


def pynauty_lambda(rows):
    def has_independent_set(rows, size):
        sets = combinations(range(len(rows)), size)
        return any(not any(rows[u] >> v & 1 for u, v in combinations(s, 2)) for s in sets)

    best = 1
    for member in pynauty_orbit(rows):
        while has_independent_set(member, best + 1):
            best += 1
    return best


def memoised_q(rows):
    @cache
    def polynomial(rows):
        v = len(rows) - 1

        def minor(rows):
            return polynomial(tuple(row & ~(1 << v) for row in rows[:v]))

        if v < 0:
            return [1]
        if not rows[v]:
            return [0, *minor(rows)]
        once = complemented(rows, v)
        pivoted = complemented(complemented(once, rows[v].bit_length() - 1), v)
        return list(map(sum, zip_longest(minor(rows), minor(once), minor(pivoted), fillvalue=0)))

    return polynomial(rows)


def words(graph):
    """Every word of a graph's code, as a row of symbols."""
    x = np.array(list(product((0, 1), repeat=graph.n)))
    return 2 * x + x @ graph.to_adjacency() % 2
