"""The edge of one sheet alone: its split functions and its diffraction coefficient."""

import cmath
import math

import numpy as np

from pyscatter._types import ComplexArray
from pyscatter.sheets._channels import NEGLIGIBLE_WAVENUMBER, Channel
from pyscatter.sheets._contour import Contour, continuous_log
from pyscatter.sheets._directions import Directions

SPLIT_REACH = 1e17  # ln K+(xi) needs nodes out to this multiple of |xi|


class Edge:
    """A sheet's kernels, factorized along a contour. Arrays have a row for each current.

    ``condition`` fixes a constant of the coefficient that is zero unless both eps and mu differ
    from 1. "passive" makes the normal polarization current vanish at the edge. "forward" is the
    condition of equation (7) of Volakis on that branch. None leaves the constant out.
    """

    def __init__(self, channels: list[Channel], contour: Contour, condition: str | None) -> None:
        self.contour = contour
        self.odd = np.array([channel.odd for channel in channels], bool)[:, None]
        kernels = np.array([channel.kernel(contour.nodes) for channel in channels], complex)
        self.logs = continuous_log(kernels.reshape(-1, len(contour.nodes)))
        self._terms = [
            (channel.tangential, channel.normal, self._constant(channel, logs, condition))
            for channel, logs in zip(channels, self.logs, strict=True)
        ]

    def split(self, xi: ComplexArray) -> ComplexArray:
        """K+ above the contour."""
        return np.exp(self.contour.log_split(self.logs, xi))

    def excitation(self, directions: Directions) -> ComplexArray:
        """The driving fields of plane waves at the edge, over K+(cos phi)."""
        distinct, index = np.unique(directions.cos, return_inverse=True)
        splits = self.split(distinct.astype(complex))[:, index]
        return np.asarray(np.where(self.odd, 1j * directions.sin, 1) / splits)

    def numerator(
        self, left: ComplexArray, xi: ComplexArray, right: ComplexArray, xi0: ComplexArray
    ) -> ComplexArray:
        """The diffraction coefficient between two excitations, times (xi + xi0)/EDGE_CONSTANT.

        The arguments broadcast, after the first axis of the excitations.
        """
        total = np.zeros(np.broadcast_shapes(xi.shape, xi0.shape), complex)
        for (tangential, normal, constant), one, other in zip(
            self._terms, left, right, strict=True
        ):
            if normal:
                response = (tangential + constant * xi) + (constant - normal * xi) * xi0
                total += -1j * one * other * response
            else:
                total += -1j * tangential * one * other
        return total

    def _constant(self, channel: Channel, logs: ComplexArray, condition: str | None) -> complex:
        xi = silent_wavenumber(channel)
        if not xi or condition is None:
            return 0
        if condition == "forward":
            # Equation (7) has no constant if K+ is taken along a contour above the spurious wave.
            return sum(
                2 * channel.tangential * pole / (pole**2 + xi**2)
                for _, pole, spurious in channel.waves()
                if spurious and not self.contour.passes_above(pole)
            )
        # K = 1 at xi. With the branch of ln K that vanishes there, xi may lie beside the contour.
        nearest = np.abs(np.log(self.contour.nodes[1:] ** 2 / xi**2)).argmin() + 1
        turns = round(logs[nearest].imag / (2 * math.pi))
        log_split = self.contour.log_split(logs - 2j * math.pi * turns, np.array([xi]))
        return -channel.normal * xi * cmath.tanh(log_split.item())


def silent_wavenumber(channel: Channel) -> complex:
    """The xi at which a current does not respond to its field; 0 if there is none that matters."""
    if not channel.normal:
        return 0
    xi = cmath.sqrt(-channel.tangential) / cmath.sqrt(channel.normal)
    return xi if 1 / NEGLIGIBLE_WAVENUMBER < abs(xi) < NEGLIGIBLE_WAVENUMBER else 0
