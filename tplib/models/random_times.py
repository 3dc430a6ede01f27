"""What the models with random travel times share."""

from functools import cached_property

import numpy as np

from ..core.numbers import LARGEST, Array
from .base import FrontProblem, normal_quantile


class RandomTimes(FrontProblem):
    """A problem whose routes have normal travel times, each of which must be kept with probability α."""

    mean: Array
    sd: Array
    alpha: float

    @cached_property
    def time(self) -> Array:
        """The time that each route keeps with probability α, mean + K·sd; ``inf`` where it is closed."""
        time = promised_times(self.mean, self.sd, self.alpha)
        time[~self.is_open] = np.inf
        time.flags.writeable = False
        return time


def promised_times(mean: Array, sd: Array, alpha: float) -> Array:
    """Return mean + K·sd, and at most the largest float."""
    with np.errstate(invalid="ignore", over="ignore"):  # K = 0 times an infinite spread, or a big M
        return np.minimum(mean + normal_quantile(alpha) * sd, LARGEST)
