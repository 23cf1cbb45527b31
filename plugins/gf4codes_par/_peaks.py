"""PAR over a set of transforms, and the generalised nonlinearity that follows from it."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial
from itertools import product
from typing import Any

import numpy as np

from gf4codes import BooleanFunction, Method, Witnessed, progress
from gf4codes.toolkit import at_most, spectrum_blocks, thread_map
from gf4codes_par._projection import NEVER, ROW_LETTERS, highest_peak, row_mask

Route = Callable[[BooleanFunction, str], Witnessed]
_MOST_VARIABLES = 26
_VARIABLES_IN_A_TASK = {2: 13, 3: 10}


def all_spectra(function: BooleanFunction, letters: str) -> Witnessed:
    best, witness = 0, {}
    for block in spectrum_blocks(function, letters):
        powers = block.scaled_powers()
        index, column = divmod(int(powers.argmax()), powers.shape[1])
        if powers[index, column] > best:
            best = int(powers[index, column])
            witness = {"transform": block.transforms[column], "index": index}
    return Witnessed(Fraction(best, 2**function.n), witness)


def peak_rows(function: BooleanFunction, letters: str) -> tuple[Fraction, list[int]]:
    """The highest power, and for each variable the row of I, H and N that leads to it."""
    table, n = function.truth_table, function.n
    free = min(n, _VARIABLES_IN_A_TASK[len(letters)])
    single_rows = [1 << row for row, letter in enumerate(ROW_LETTERS) if letter in letters]
    best, best_rows = 1, [0] * n

    def run(fixed: tuple[int, ...]) -> tuple[int, list[int]]:
        rows, allowed = np.zeros(n, np.int64), np.array([row_mask(letters)] * free + list(fixed))
        return highest_peak(table, allowed, best, NEVER, rows), rows.tolist()

    with progress("projections", len(single_rows) ** (n - free)) as advance:
        for power, rows in thread_map(run, product(single_rows, repeat=n - free)):
            if power > best:
                best, best_rows = power, rows
            advance(1)
    return Fraction(best, 2**n), best_rows


def projection(function: BooleanFunction, letters: str) -> Witnessed:
    par, rows = peak_rows(function, letters)
    transform = "".join(ROW_LETTERS[row] for row in rows)
    index = sum((row & 1) << variable for variable, row in enumerate(rows))
    return Witnessed(par, {"transform": transform, "index": index})


def _nonlinearity(route: Route, function: BooleanFunction) -> Any:
    import sympy

    size = 2**function.n
    return (size - sympy.sqrt(int(size * route(function, "IHN").value))) / 2


def _seconds_for_all_spectra(function: BooleanFunction, letters: str) -> float:
    return 7e-5 * function.n + 8e-9 * (2.0 * len(letters)) ** function.n


def seconds_for_projection(function: BooleanFunction, letters: str = "IHN") -> float:
    return 2e-5 + (5e-10 * 4.2**function.n if len(letters) == 3 else 3e-9 * 3.0**function.n)


def _methods() -> Iterator[Method]:
    routes = (all_spectra, _seconds_for_all_spectra), (projection, seconds_for_projection)
    for route, seconds in routes:
        computations = [
            (f"par_{s.lower()}", s, partial(route, letters=s)) for s in ("IHN", "IH", "HN")
        ]
        computations.append(("generalised_nonlinearity", "IHN", partial(_nonlinearity, route)))
        for invariant, letters, compute in computations:
            yield Method(
                invariant,
                route.__name__,
                compute,
                cost=partial(seconds, letters=letters),
                declines=at_most(_MOST_VARIABLES),
                plain=route is all_spectra,
            )


METHODS = list(_methods())
