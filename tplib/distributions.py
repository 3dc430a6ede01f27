"""Liu's uncertainty distributions, which describe belief where there is no data to count.

Each has ``cdf``, ``ppf`` and ``mean``, like a frozen SciPy distribution.
"""

import math
from dataclasses import astuple, dataclass
from numbers import Real
from typing import Any, Protocol, TypeAlias, runtime_checkable

import numpy as np
from scipy.special import expit, logit

from .core.errors import InputError
from .core.numbers import Array

__all__ = ["Linear", "Normal", "Zigzag"]

Values: TypeAlias = Any  # one number or an array of them; the answer takes the same form


@runtime_checkable
class Distribution(Protocol):
    """What `crisp_equivalent` needs of a distribution."""

    def ppf(self, belief: float, /) -> float:
        """Return the value that is not exceeded with the given belief degree or probability."""

    def mean(self) -> float:
        """Return the expected value."""


def _are_finite(values: tuple[float, ...]) -> bool:
    return all(isinstance(value, Real) and math.isfinite(value) for value in values)


@dataclass(frozen=True)
class Normal:
    r"""The normal uncertainty distribution, :math:`\Phi(x) = 1 / (1 + e^{\pi (e - x) / \sqrt3 \sigma})`.

    Parameters
    ----------
    expected, sd : float
        The expected value and the standard deviation.

    Examples
    --------
    >>> print(round(Normal(10, 1).ppf(0.9), 4))
    11.2114
    """

    expected: float
    sd: float

    def __post_init__(self) -> None:
        if not _are_finite((self.expected, self.sd)) or self.sd < 0:
            raise InputError(f"{self} needs finite numbers with sd ≥ 0.")

    def cdf(self, x: Values) -> Values:
        """Return the belief degree that the quantity is at most `x`."""
        if self.sd == 0:
            return np.heaviside(np.subtract(x, self.expected), 1)
        return expit(np.pi * np.subtract(x, self.expected) / (np.sqrt(3) * self.sd))

    def ppf(self, belief: Values) -> Values:
        """Return the value that is not exceeded with the given belief degree."""
        return self.expected + self.sd * np.sqrt(3) / np.pi * logit(belief)

    def mean(self) -> float:
        """Return the expected value."""
        return self.expected


@dataclass(frozen=True)
class _Polyline:
    """A distribution whose belief rises in equal shares between its fields."""

    def __post_init__(self) -> None:
        values = astuple(self)
        if not _are_finite(values) or sorted(values) != list(values):
            raise InputError(f"{self} needs finite numbers with its values in rising order.")

    def _knots(self) -> tuple[tuple[float, ...], Array]:
        values = astuple(self)
        return values, np.linspace(0, 1, len(values))

    def cdf(self, x: Values) -> Values:
        """Return the belief degree that the quantity is at most `x`."""
        return np.interp(np.asarray(x, float), *self._knots())

    def ppf(self, belief: Values) -> Values:
        """Return the value that is not exceeded with the given belief degree."""
        values, beliefs = self._knots()
        return np.interp(np.asarray(belief, float), beliefs, values)

    def mean(self) -> float:
        """Return the expected value: the area under ``ppf``."""
        values = np.array(self._knots()[0])
        return float(np.mean(values[1:] + values[:-1]) / 2)


@dataclass(frozen=True)
class Linear(_Polyline):
    """Belief that rises evenly from 0 to 1.

    Parameters
    ----------
    low, high : float
        The least and the greatest credible value.
    """

    low: float
    high: float


@dataclass(frozen=True)
class Zigzag(_Polyline):
    """Belief that rises evenly to 1/2 at the median, and evenly again to 1.

    Parameters
    ----------
    low, median, high : float
        The least credible value, the even bet, and the greatest credible value.

    Examples
    --------
    >>> Zigzag(8, 10, 16).mean()
    11.0
    """

    low: float
    median: float
    high: float
