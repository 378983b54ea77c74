"""The rounding of DIELRHP (Volakis, Appendix B)."""

from collections.abc import Sequence

import numpy as np

from pyscatter import _sweep
from pyscatter._core import api, rounding
from pyscatter._types import WAVENUMBER, BoolArray, ComplexArray, FloatArray
from pyscatter.legacy.checking.rounding._estimates import (
    Estimates,
    Fault,
    Part,
    Uncertain,
    in_lines,
)
from pyscatter.legacy.checking.rounding._model import ErrorModel
from pyscatter.legacy.programs._dielrhp import DielrhpDeck, _Plot
from pyscatter.sheets._listing import ProgramInput

_SAFETY = 6
_PI_ERROR = 6.5e-7  # the listing's pi is 3.141592
_PI_SHARE = _PI_ERROR / np.pi
_ADDED_LOSS = -1e-6j
_MULTIPLES = range(2, 10)  # the mechanisms after the two single ones
_ANGLES_PER_BLOCK = 4096


class DielrhpModel(ErrorModel):
    def __init__(self, deck: DielrhpDeck, branch: str, bits: int) -> None:
        self.plots = deck.plots
        self.summed = range(_MULTIPLES.stop if deck.highest_order == 5 else 4)
        self.unit = _SAFETY * 2.0**-bits
        self._bits = bits
        self._is_passive = branch == "passive"

    def printed(self) -> Estimates:
        columns = self.tabulated()
        results = columns["far_field"].printed(Part.ECHOWIDTH, Part.PHASE_OF_SQUARE)
        return in_lines(*columns["phi"].printed(Part.INPUT), *results)

    def tabulated(self) -> dict[str, Uncertain]:
        rows = [(*self.angles(plot), *self.sums(plot, [self.summed])) for plot in self.plots]
        return {
            name: Uncertain.joined([row[index] for row in rows])
            for index, name in enumerate(("phi", "phi0", "far_field"))
        }

    def angles(self, plot: _Plot) -> tuple[Uncertain, Uncertain]:
        """Of observation and incidence, in degrees. The listing adds up its steps in radians."""

        def drifting(start: float, step: float) -> Uncertain:
            degrees = api.dielrhp_angles(start, step, plot.points)
            radians = np.abs(np.radians(degrees))
            drift = 2 * (_PI_SHARE + self.unit) * np.maximum(radians, np.pi)
            if step:
                drift += np.cumsum(np.ldexp(1.0, np.frexp(radians)[1] - self._bits))
            return Uncertain.of(degrees, np.degrees(drift))

        return drifting(*plot.observation), drifting(*plot.incidence)

    def sums(self, plot: _Plot, groups: Sequence[Sequence[int]]) -> list[Uncertain]:
        """The sum of each group of mechanisms, which count from 0, at the plot's angles."""
        phi, phi0 = self.angles(plot)
        blocks = [
            self._block_sums(plot.sheets, phi[part], phi0[part], groups)
            for part in _sweep.blocks(plot.points, _ANGLES_PER_BLOCK)
        ]
        return [Uncertain.joined([sums[index] for sums in blocks]) for index in range(len(groups))]

    def impedances(self, sheets: ProgramInput) -> Uncertain:
        """ETAR, the OLD TEMPC, ETAES, ETAMS and ETAS."""
        normal, magnetic, root_scale = rounding.dielrhp_admittances(*sheets)
        total, step = normal + magnetic, self.unit + _PI_ERROR
        # eps - 1 and mu - 1 cancel, unless their real part is exactly 1.
        normal_error, magnetic_error = (
            step * (2 + (material.real != 1) * _cancellation(material))
            for material in (sheets.eps, sheets.mu)
        )
        total_radius = abs(normal) * normal_error + abs(magnetic) * magnetic_error
        total_error = step + total_radius / abs(total)
        square = 1 + 4 * normal * total
        square_error = step + (normal_error + total_error) * abs(square - 1) / abs(square)
        may_turn = square.real < 0 and abs(square.imag) < square_error * abs(square)
        lower = np.inf if sheets.resistivity == 0 else 1 / (2 * sheets.resistivity)
        values = [lower, (2 / root_scale - 1) / total, 1 / normal, 1 / magnetic, 1 / total]
        errors = [step, total_error + square_error + may_turn, normal_error, magnetic_error]
        impedances = Uncertain.of(values).widened([*errors, total_error])
        return impedances.spoiled(np.isinf(values), Fault.CONDUCTOR)

    def _block_sums(
        self, sheets: ProgramInput, phi: Uncertain, phi0: Uncertain, groups: Sequence[Sequence[int]]
    ) -> list[Uncertain]:
        out, into = phi.value.real, phi0.value.real

        def mechanisms(
            out: FloatArray, into: FloatArray, is_passive: bool = self._is_passive
        ) -> ComplexArray:
            return api.dielrhp_mechanisms(*sheets, is_passive, out, into)

        fields = mechanisms(out, into)
        # Of each pair of other runs, the one that moves the sum more counts.
        others = [
            [mechanisms(out + sign * phi.radius, into) for sign in (-1, 1)],
            [mechanisms(out, into + sign * phi0.radius) for sign in (-1, 1)],
        ]
        if self._rounding_picks_branch(sheets):
            others.append([mechanisms(out, into, not self._is_passive)])

        drift = phi.radius + phi0.radius
        grazing = np.prod(1 + 1 / np.abs(np.sin(np.radians([out, into]))), axis=0)
        condition = 2 * WAVENUMBER * sheets.separation + _cancellation(sheets.eps) + grazing
        floors = (self.unit + _PI_ERROR) * condition * np.abs(fields)
        radii = np.zeros(floors.shape)
        radii[_MULTIPLES] = rounding.dielrhp_cancellation(
            *sheets, self._is_passive, out, into, np.radians(drift), 2.0**-self._bits, self.unit
        )
        is_special = _near(out, 90, phi.radius) | _near(into, 90, phi0.radius)
        is_special |= _near(out + into, 180, drift) | _near(out - into, 180, drift)

        sums = []
        for group in map(list, groups):
            total, radius = fields[group].sum(axis=0), radii[group].sum(axis=0)
            # The multiple mechanisms share factors that cancel as eps nears mu.
            related = {*group, *_MULTIPLES} if max(group) in _MULTIPLES else group
            radius += floors[list(related)].sum(axis=0)
            for runs in others:
                radius += np.max([np.abs(run[group].sum(axis=0) - total) for run in runs], axis=0)
            sums.append(
                Uncertain.of(total, radius)
                .spoiled(is_special, Fault.SPECIAL_ANGLE)
                .spoiled(_near(out - into, 360, drift), Fault.BACKSCATTER)
                .spoiled(sheets.resistivity == 0, Fault.CONDUCTOR)
            )
        return sums

    def _rounding_picks_branch(self, sheets: ProgramInput) -> bool:
        """Whether the real part of ETAM2 drowns in that of ETAS, as it does for a conductor."""
        normal, magnetic, root_scale = rounding.dielrhp_admittances(*sheets)
        etam2, etas = -root_scale * normal, 1 / (normal + magnetic)
        return bool(abs(etam2.real) < self.unit * abs(etas.real))


def _cancellation(material: complex) -> float:
    lossy = material + _ADDED_LOSS
    return abs(lossy / (lossy - 1))


def _near(angle: FloatArray, period: float, drift: FloatArray) -> BoolArray:
    return np.asarray(np.abs(angle - period * np.round(angle / period)) <= drift)
