import numpy as np
from hypothesis import given
from sympy.combinatorics import Permutation, PermutationGroup

import gf4codes as g
from gf4codes.census import augment
from gf4codes.census.backtrack import find_generators, proves_one_orbit
from gf4codes.equivalence.symmetry import as_operations, symmetry
from gf4codes.equivalence.twins import syndromes
from strategies import graphs, seeds


def group(generators):
    return PermutationGroup([Permutation(list(images)) for images in generators])


def orbit_colours(graph):
    colours = np.arange(3 * graph.n)
    if generators := symmetry(graph, canonical=False).generators:
        for orbit in group(generators).orbits():
            colours[list(orbit)] = min(orbit)
    return colours


@given(graphs(5))
def test_generators_keep_the_code_and_give_the_whole_group(graph):
    order, code = g.compute(graph, "aut_order"), g.to_code(graph)
    found = find_generators(np.array(syndromes(graph)), orbit_colours(graph), order).tolist()
    assert group(found).order() == order
    for images in found:
        assert code.transformed(*as_operations(images)) == code


@given(graphs(9), seeds)
def test_poor_colours_never_give_a_wrong_answer(graph, seed):
    of_flag, orbits = np.array(syndromes(graph)), orbit_colours(graph)
    order = g.compute(graph, "aut_order")
    flags = 3 * graph.n
    for colours in np.zeros(flags, np.int64), np.random.default_rng(seed).integers(0, 2, flags):
        found = find_generators(of_flag, colours, order).tolist()
        assert not found or group(found).order() == order
        for flag in range(flags):
            if proves_one_orbit(of_flag, colours, flags - 1, 1 << flag):
                assert orbits[flag] == orbits[-1]


def test_nauty_alone_gives_the_same_classes(monkeypatch):
    def length_8():
        classes = augment.Classes(np.zeros((1, 1), np.int64), np.array([2]))
        for _ in range(7):
            classes = augment.children_of(classes)
        return classes.graphs.tolist(), classes.orders.tolist()

    searched = length_8()
    monkeypatch.setattr(augment, "find_generators", lambda *_: [])
    monkeypatch.setattr(augment, "proves_one_orbit", lambda *_: False)
    assert length_8() == searched
