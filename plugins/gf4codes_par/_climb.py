"""Local search on the terms of an ANF."""

import numpy as np
from numpy.typing import NDArray

from gf4codes.toolkit import kernel, popcount
from gf4codes_par._projection import ALL_ROWS, NEVER, Packed, bipolar, highest_peak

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
    for move in moves:
        for monomial in move:
            _toggle(coefficients, table, monomial)
        leading = 0
        for monomial in range(len(table)):
            leading += coefficients[monomial] and popcount(monomial) == degree
        vectors = bipolar(table)
        peak = highest_peak(vectors, ALL_ROWS, power - 1, power + 1)[0] if leading else NEVER
        if peak > power:
            for monomial in move:
                _toggle(coefficients, table, monomial)
        elif peak < power:
            power = highest_peak(vectors, ALL_ROWS, 1, NEVER)[0]
    return power
