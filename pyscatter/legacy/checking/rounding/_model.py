"""What the error models of the three programs have in common."""

from abc import ABC, abstractmethod

import numpy as np

from pyscatter._types import FloatArray
from pyscatter.legacy.checking.rounding._estimates import Estimates, Uncertain

FLAP_PI_BITS = 27  # the pi of the flap programs is no better, on any machine


class ErrorModel(ABC):
    """A deck's results as an old machine would have computed them."""

    unit: float  # the relative error of one step, with the program's margin of safety

    @abstractmethod
    def printed(self) -> Estimates:
        """Every number of the printout in order, but for the reports of Simpson's rule."""

    @abstractmethod
    def tabulated(self) -> dict[str, Uncertain]:
        """The columns of the run's table that rounding affects."""

    def node_spreads(self) -> FloatArray:
        """For each case with a first node to be fitted, how far t**2 may be from 1."""
        return np.empty(0)
