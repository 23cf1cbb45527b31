"""Local search on the terms of an ANF."""

import numpy as np
from numpy.typing import NDArray

from gf4codes.toolkit import kernel, popcount
from gf4codes_par._projection import NEVER, Packed, highest_peak

Bits = NDArray[np.uint8]


@kernel
def _toggle(coefficients: Bits, table: Bits, monomial: int) -> None:
    coefficients[monomial] ^= 1
    for x in range(len(table)):
        table[x] ^= x & monomial == monomial


@kernel
def climb(coefficients: Bits, table: Bits, degree: int, power: int, moves: Packed) -> int:
    """Try each move, a row of monomials to toggle (0 for none), and keep all that do no harm.

    `power` is the function's peak, times 2^n, and the new peak is returned.
    """
    n = popcount(len(table) - 1)
    allowed, rows = np.full(n, 63, np.int64), np.empty(n, np.int64)
    for move in moves:
        for monomial in move:
            _toggle(coefficients, table, monomial)
        leading = 0
        for monomial in range(len(table)):
            leading += coefficients[monomial] and popcount(monomial) == degree
        peak = highest_peak(table, allowed, power - 1, power + 1, rows) if leading else NEVER
        if peak > power:
            for monomial in move:
                _toggle(coefficients, table, monomial)
        elif peak < power:
            power = highest_peak(table, allowed, np.int64(1), np.int64(NEVER), rows)
    return power
