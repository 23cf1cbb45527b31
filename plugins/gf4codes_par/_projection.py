"""The highest spectral peak, found by projecting one variable at a time.

A point of a spectrum picks one of the six rows of I, H and N for each variable. Each pick
halves the vector, and its squared norm bounds every peak below, so most branches are cut.
Rows are scaled to squared norm 2, which keeps all numbers whole: powers come out times 2^n.
"""

import numpy as np
from numpy.typing import NDArray

from gf4codes.toolkit import kernel

Packed = NDArray[np.int64]
Vectors = NDArray[np.int32]
ROW_LETTERS = "IIHHNN"
NEVER = 1 << 62


def row_mask(letters: str) -> int:
    return sum(1 << row for row, letter in enumerate(ROW_LETTERS) if letter in letters)


@kernel
def _project(real: Vectors, imag: Vectors, length: int, row: int) -> None:
    """A vector of some length is stored from that offset. Make it from the one twice as long."""
    size = np.uint64(length)
    sign = np.int32(1 - 2 * (row & 1))
    if row < 2:
        source = np.uint64(length * (1 + row))
        for k in range(size, size + size):
            a, b = real[k + source], imag[k + source]
            real[k], imag[k] = a - b, a + b
    elif row < 4:
        for k in range(size, size + size):
            real[k] = real[k + size] + sign * real[k + size + size]
            imag[k] = imag[k + size] + sign * imag[k + size + size]
    else:
        for k in range(size, size + size):
            real[k] = real[k + size] - sign * imag[k + size + size]
            imag[k] = imag[k + size] + sign * real[k + size + size]


@kernel
def _bound_rows(real: Vectors, imag: Vectors, level: int, allowed: int, bounds: Packed) -> None:
    """For the vector of 2^level entries, the most power that each row could lead to."""
    half = np.uint64(1 << level - 1)
    low = high = along = across = 0
    for k in range(half + half, half + half + half):
        a, b, c, d = real[k], imag[k], real[k + half], imag[k + half]
        low += a * a + b * b
        high += c * c + d * d
        along += a * c + b * d
        across += b * c - a * d
    both = low + high
    norms = (
        2 * low,
        2 * high,
        both + 2 * along,
        both - 2 * along,
        both + 2 * across,
        both - 2 * across,
    )
    for row in range(6):
        bounds[level, row] = (norms[row] << level - 1) * (allowed >> row & 1)


@kernel
def highest_peak(
    table: NDArray[np.uint8], allowed: Packed, floor: int, give_up: int, rows: Packed
) -> int:
    """The highest power above `floor`, or else `floor`; its rows are written to `rows`.

    `allowed[k]` masks the rows for variable k. Stops at the first power that reaches `give_up`.
    """
    n = len(allowed)
    real, imag = np.empty(2 << n, np.int32), np.empty(2 << n, np.int32)
    for x in range(1 << n):
        real[(1 << n) + x], imag[(1 << n) + x] = 1 - 2 * np.int32(table[x]), 0
    bounds, picked = np.empty((n + 1, 6), np.int64), np.empty(n, np.int64)
    _bound_rows(real, imag, n, allowed[n - 1], bounds)
    best, level = floor, n
    while level <= n and best < give_up:
        top = 0
        for row in range(6):
            top = max(top, bounds[level, row] << 3 | row)
        if top >> 3 <= best:
            level += 1
            continue
        picked[level - 1] = row = top & 7
        bounds[level, row] = 0
        if level == 1:
            best = top >> 3
            for k in range(n):
                rows[k] = picked[k]
        else:
            level -= 1
            _project(real, imag, 1 << level, row)
            _bound_rows(real, imag, level, allowed[level - 1], bounds)
    return best
