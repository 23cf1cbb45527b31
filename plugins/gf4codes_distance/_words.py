"""A word as the evidence for its weight."""

from gf4codes import Witnessed, Word


def weight(word: tuple[int, int]) -> int:
    return (word[0] | word[1]).bit_count()


def witnessed(word: tuple[int, int], n: int) -> Witnessed:
    x, z = word
    symbols = Word(2 * (x >> k & 1) + (z >> k & 1) for k in range(n))
    return Witnessed(weight(word), {"word": symbols})
