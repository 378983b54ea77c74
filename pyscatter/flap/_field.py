"""The exact field that the guide scatters from a plane wave along its axis."""

import math

import numpy as np
from scipy.special import betaincinv

from pyscatter._numerics.quadrature import gauss, gauss_panels
from pyscatter._types import WAVENUMBER, ComplexArray, FloatArray, IntArray
from pyscatter.flap._basis import Basis, flap_functions, stretch, stretch_slope, stretch_step
from pyscatter.flap._common import halvings, map_groups, phase_delay, power_of_two_below
from pyscatter.flap._galerkin import aperture_kernel, half_space_matrix, line_source
from pyscatter.flap._refinement import settle

_NEAR = 1.0  # closer than this to the mouth, a result is confirmed with a larger basis
_TOUCHING = 1e-16  # no field changes by 1e-9 within this distance of the opening
_PANEL_NODES = 16
_BLOCK_POINTS = 512


class LitGuide:
    """The field on the opening and the currents on the flaps under the wave exp(jkx)."""

    def __init__(self, basis: Basis) -> None:
        self.basis = basis
        source = -2j * WAVENUMBER * basis.spectrum(np.zeros(1, dtype=complex))[0]
        self.amplitudes = np.linalg.solve(half_space_matrix(basis), source).astype(complex)

    def field(self, distance: FloatArray, offset: FloatArray, workers: int | None) -> ComplexArray:
        """The scattered field at ``distance`` from the mouth and ``offset`` >= 0 from the axis."""
        width, flap = self.basis.width, self.basis.flap
        height = np.maximum(distance + flap, _TOUCHING)
        field = -phase_delay(distance) * phase_delay(2 * flap)
        # Points whose clearance is alike share a quadrature rule.
        clearance = np.hypot(height, np.maximum(offset - width / 2, 0))
        keys = power_of_two_below(np.minimum(clearance / width, 1))
        for rule, points, size in (
            (self._opening_far, keys >= 1 / 32, _BLOCK_POINTS),
            (self._opening_near, keys < 1 / 32, 32),
        ):
            field[points] += map_groups(
                rule, keys[points], height[points], offset[points], size=size, workers=workers
            )
        if self.basis.flap_terms:
            clearance = np.maximum(np.hypot(distance, offset - width / 2), _TOUCHING**1.5)
            keys = power_of_two_below(np.sqrt(np.minimum(clearance, flap) / flap))
            field += map_groups(
                self._flaps, keys, distance, offset, size=_BLOCK_POINTS, workers=workers
            )
        return field

    def _opening_density(self, z: FloatArray) -> ComplexArray:
        """M dY/dz."""
        series = self.basis.opening_series(self.amplitudes[: self.basis.opening_terms], z)
        return self.basis.width * stretch_slope(z) * series

    def _opening_panels(self) -> int:
        """How many equal panels resolve the opening's functions and the wavelength."""
        return math.ceil(self.basis.opening_terms / 5 + self.basis.width / 2)

    def _opening_far(
        self, clearance: float, height: FloatArray, offset: FloatArray
    ) -> ComplexArray:
        """The opening's field at points ``clearance`` widths away or more, by one rule for all."""
        panels = max(self._opening_panels(), math.ceil(1.25 / clearance))
        z, weights = gauss_panels(np.linspace(0, 1, panels + 1), _PANEL_NODES)
        across = offset[:, None] - self.basis.width * (stretch(z) - 0.5)
        sources: ComplexArray = weights * self._opening_density(z)
        return aperture_kernel(height[:, None], across) @ sources

    def _opening_near(
        self, clearance: float, height: FloatArray, offset: FloatArray
    ) -> ComplexArray:
        """The same for close points, on panels that shrink towards the foot of each."""
        width = self.basis.width
        inside = 0.5 - offset[:, None] / width  # by symmetry, from the lower end
        foot = betaincinv(3, 3, np.maximum(inside, 0))
        steps = halvings(0.5, clearance / 2)
        graded = np.clip(np.concatenate([-steps, steps]), -foot, 1 - foot)
        equal = np.linspace(0, 1, self._opening_panels() + 1) - foot
        ends = np.sort(np.hstack([graded, equal]))[..., None]
        nodes, weights = gauss(_PANEL_NODES)
        lengths = np.diff(ends, axis=1)
        step = (ends[:, :-1] + lengths * nodes).reshape(len(foot), -1)
        across = width * (stretch_step(foot, step) - np.minimum(inside, 0))
        integrand = aperture_kernel(height[:, None], across) * self._opening_density(foot + step)
        field: ComplexArray = np.sum(integrand * (lengths * weights).reshape(step.shape), axis=1)
        return field

    def _flaps(self, finest: float, distance: FloatArray, offset: FloatArray) -> ComplexArray:
        """The field of both flaps and their images, on panels that shrink towards the edge."""
        basis = self.basis
        equal = np.linspace(0, 1, math.ceil(basis.flap_terms / 6 + basis.flap / 2) + 1)
        s, weights = gauss_panels(np.union1d(equal, halvings(1, finest)), _PANEL_NODES)
        functions = flap_functions(basis.flap_terms, s)
        current = weights * (functions @ self.amplitudes[basis.opening_terms :])
        to_flap = distance[:, None] + basis.flap * s**2
        to_image = distance[:, None] + basis.flap * (2 - s**2)
        field = np.zeros(len(distance), dtype=complex)
        for edge in (basis.width / 2, -basis.width / 2):
            across = offset[:, None] - edge
            pair = line_source(np.hypot(to_flap, across)) - line_source(np.hypot(to_image, across))
            field += pair @ current
        return field


def scattered_field(
    width: float, flap: float, distance: FloatArray, y: FloatArray, workers: int | None
) -> ComplexArray:
    """The scattered field at points given as in the report: the edges are at y = 0 and -width."""
    offset = np.abs(y + width / 2)
    basis = Basis.sized(width, flap)

    def solve_again(finer: Basis, members: IntArray) -> ComplexArray:
        return LitGuide(finer).field(distance[members], offset[members], workers)

    # Far away the error of the basis counts squared, but not beside the unknowns themselves.
    near = np.hypot(distance, np.maximum(offset - width / 2, 0)) < _NEAR
    first = LitGuide(basis).field(distance, offset, workers)
    return settle(basis, first, near, solve_again, "point(s) very close to the mouth")
