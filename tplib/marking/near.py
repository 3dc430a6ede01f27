"""The one rule for "near enough".

A number that can be written out, such as 1249.75, must be given exactly, unless the question says how many
decimals it wants. Any other may be rounded. But an answer that stands for a known slip never passes.
"""

import math
from collections.abc import Iterable
from fractions import Fraction

import numpy as np
from numpy.typing import ArrayLike

from .exact import Exact, exact, is_short, plain

NOISE = 1e-14  # relative: what a few operations on floats may lose


def leeway(value: Exact | float) -> float:
    """Return how far a number may be rounded: not at all if it is short, else to two decimals or four digits."""
    number = exact(value)
    size = abs(plain(number))
    if is_short(number) or size == math.inf:
        return 0
    fourth_digit = 10.0 ** (math.floor(math.log10(size)) - 3)
    return max(min(0.0051, size / 50), 0.51 * fourth_digit)


def is_slip(given: ArrayLike, right: ArrayLike, slip: ArrayLike) -> bool:
    """Tell whether an answer stands for a slip: it is the slip, or is nearer to it and no rounding of the right one."""
    given, right, slip = (np.nan_to_num(np.array(each, float), posinf=1e300) for each in (given, right, slip))
    to_slip, to_right = abs(given - slip).max(), abs(given - right).max()
    if to_slip >= to_right or np.allclose(slip, right, rtol=1e-12, atol=0):
        return False
    is_rounded = any((given == right.round(decimals)).all() for decimals in range(7))
    return not is_rounded or np.allclose(given, slip, rtol=1e-12, atol=0)


def is_near(
    given: Exact, right: Exact | float, slips: Iterable[Exact | float] = (), within: float = 0
) -> bool:
    """Tell whether an answer is right. `within` is the error that the question allows, if it names one."""
    target = exact(right)
    error, size = abs(Fraction(given - target)), abs(plain(target))
    if not error or (size < math.inf and target != int(target) and error <= NOISE * size):
        return True
    if error > (within or leeway(target)):
        return False
    return not any(is_slip(plain(given), plain(target), plain(exact(slip))) for slip in slips)
