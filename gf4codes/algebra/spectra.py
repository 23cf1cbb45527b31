"""Exact spectra under the transforms {I,H,N}^n, in Gaussian integers."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import product
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from gf4codes.algebra.convert import as_object, require_graph_form, to_function
from gf4codes.algebra.function import BooleanFunction
from gf4codes.errors import InputError, quoted
from gf4codes.runtime.progress import progress, refuse_if_endless

if TYPE_CHECKING:
    import sympy

Integers = NDArray[np.signedinteger[Any]]
_POINTS_IN_A_BLOCK = 1 << 17


@dataclass(frozen=True, eq=False)
class Spectrum:
    """The transform of the vector (-1)^f: entry k is (real[k] + i·imag[k]) / √scale.

    Its powers have mean 1, so the largest is the peak-to-average power ratio.
    """

    transform: str
    real: Integers
    imag: Integers

    @property
    def scale(self) -> int:
        return 1 << len(self.transform) - self.transform.count("I")

    def values(self) -> "list[sympy.Expr]":
        import sympy

        points = list(zip(self.real.tolist(), self.imag.tolist(), strict=True))
        exact = {(a, b): (a + sympy.I * b) / sympy.sqrt(self.scale) for a, b in set(points)}
        return [exact[point] for point in points]

    def powers(self) -> list[Fraction]:
        norms = _norms(self.real, self.imag).tolist()
        exact = {norm: Fraction(norm, self.scale) for norm in set(norms)}
        return [exact[norm] for norm in norms]


class SpectrumBlock(NamedTuple):
    """Several spectra: row t of each array belongs to `transforms[t]`."""

    transforms: list[str]
    real: Integers
    imag: Integers

    def scaled_powers(self) -> Integers:
        """Every power, times 2^n."""
        norms = _norms(self.real, self.imag)
        norms <<= np.array([word.count("I") for word in self.transforms], norms.dtype)[:, None]
        return norms


def _norms(real: Integers, imag: Integers) -> Integers:
    wide = np.int32 if real.dtype == np.int16 else np.int64
    norms: Integers = np.square(real, dtype=wide)
    norms += np.square(imag, dtype=wide)
    return norms


def _bipolar(function: BooleanFunction) -> Integers:
    """The real and imaginary parts of a list that holds the one vector (-1)^f."""
    vectors: Integers = np.zeros((2, 1, 1 << function.n), np.int16 if function.n < 15 else np.int32)
    vectors[0] = 1 - 2 * function.truth_table.view(np.int8)
    return vectors


def _apply(letters: str, variable: int, vectors: Integers) -> Integers:
    """The vectors after I, √2·H or √2·N on one variable: all of them for each letter in turn."""
    pairs = vectors.reshape(2, -1, 2, 1 << variable)
    low, high = pairs[:, :, 0], pairs[:, :, 1]
    results = np.empty((2, len(letters), *pairs.shape[1:]), vectors.dtype)
    for letter, result in zip(letters, results.swapaxes(0, 1), strict=True):
        if letter == "I":
            result[:] = pairs
        else:
            turned = high if letter == "H" else np.stack([-high[1], high[0]])
            np.add(low, turned, out=result[:, :, 0])
            np.subtract(low, turned, out=result[:, :, 1])
    return results.reshape(2, -1, vectors.shape[2])


def spectrum(value: Any, transform: str) -> Spectrum:
    """The spectrum under a word such as `NII`, whose letter k acts on x_k.

    >>> spectrum(BooleanFunction(2, [(0, 1)]), "NI").values()[0]
    sqrt(2)*(1 + I)/2
    """
    function = to_function(require_graph_form(as_object(value)))
    if len(transform) != function.n or not set(transform) <= set("IHN"):
        raise InputError(
            f"the transform must be {function.n} of the letters I, H, N, not {quoted(transform)}"
        )
    vectors = _bipolar(function)
    for variable, letter in enumerate(transform):
        vectors = _apply(letter, variable, vectors)
    return Spectrum(transform, *vectors[:, 0].astype(np.int64))


def spectrum_blocks(function: BooleanFunction, letters: str = "IHN") -> Iterator[SpectrumBlock]:
    """The spectra under every word in some of the letters I, H and N, a block at a time."""
    n = function.n
    together = max(
        (k for k in range(n + 1) if len(letters) ** k << n <= _POINTS_IN_A_BLOCK), default=0
    )
    starts = ["".join(word[::-1]) for word in product(letters, repeat=together)]
    # The low variables pair points in short runs, which NumPy is slow at, so they are done once.
    begun = _bipolar(function)
    for variable in range(together):
        begun = _apply(letters, variable, begun)

    def extend(ending: str, vectors: Integers) -> Iterator[SpectrumBlock]:
        if (variable := together + len(ending)) == n:
            yield SpectrumBlock([start + ending for start in starts], vectors[0], vectors[1])
            return
        for letter in letters:
            yield from extend(ending + letter, _apply(letter, variable, vectors))

    with progress("spectra", len(letters) ** n) as advance:
        for block in extend("", begun):
            yield block
            advance(len(starts))


def seconds_for_all_spectra(n: int) -> float:
    return 1e-8 * 6.0 ** min(n, 100)


def power_distribution(value: Any, *, force: bool = False) -> dict[Fraction, int]:
    """How often each power occurs among the 6^n points of all {I,H,N}^n spectra."""
    function = to_function(value)
    refuse_if_endless("all spectra", seconds_for_all_spectra(function.n), force)
    counts: Counter[int] = Counter()
    for block in spectrum_blocks(function):
        powers, times = np.unique(block.scaled_powers(), return_counts=True)
        counts.update(dict(zip(powers.tolist(), times.tolist(), strict=True)))
    return {Fraction(power, 1 << function.n): counts[power] for power in sorted(counts)}
