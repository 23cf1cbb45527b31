from collections import Counter
from itertools import product

import numpy as np
import sympy
from hypothesis import given
from hypothesis import strategies as st

import gf4codes as g
from baselines import numpy_spectrum
from gf4codes.toolkit import spectrum_blocks
from strategies import functions
from support import random_function


def test_the_paper_s_example():
    v = (1 + sympy.I) / sympy.sqrt(2)
    found = g.spectrum(g.parse("01,02"), "NII").values()
    assert [
        sympy.expand(value - v**k) for value, k in zip(found, (1, 7, 7, 1, 7, 1, 1, 7), strict=True)
    ] == [0] * 8


@given(functions(), st.text("IHN", min_size=6, max_size=6))
def test_spectrum_is_the_matrix_product(function, word):
    found = g.spectrum(function, word[: function.n])
    expected = numpy_spectrum(function.truth_table, word[: function.n])
    assert np.allclose([complex(value) for value in found.values()], expected)
    assert sum(found.powers()) == 2**function.n


@given(functions(4))
def test_distribution_counts_every_point(function):
    spectra = (g.spectrum(function, "".join(word)) for word in product("IHN", repeat=function.n))
    assert g.power_distribution(function) == Counter(p for found in spectra for p in found.powers())


def test_blocks_name_their_transforms():
    function = random_function(8)
    blocks = list(spectrum_blocks(function))
    assert len({word for block in blocks for word in block.transforms}) == 3**8
    for block in blocks:
        assert np.array_equal(block.imag[100], g.spectrum(function, block.transforms[100]).imag)


def test_the_largest_peaks_do_not_overflow():
    for n in 14, 15, 17:
        block = next(spectrum_blocks(g.BooleanFunction(n), "H"))
        assert block.scaled_powers().max() == 4**n
        assert g.compute(g.BooleanFunction(n), "par_ihn") == 2**n
