"""The impedance strip, and the resistive and conductive strips that are its two halves."""

from __future__ import annotations

import cmath
import math
from abc import abstractmethod
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from pyscatter import _checks, _errors, _sweep
from pyscatter._materials import Resistive
from pyscatter._pattern import Scatterer, angle_pairs
from pyscatter._types import FloatArray
from pyscatter.layered._layered import Layered, inlay
from pyscatter.layered._stack import Stack
from pyscatter.strip import _asymptotic, _quantities
from pyscatter.strip._chebyshev import MOST_TERMS
from pyscatter.strip._equation import CurrentEquation

METHODS = ("exact", "chebyshev", "low-frequency", "high-frequency")

_NARROWEST, _WIDEST = 1e-9, 500.0
_SMALLEST_IMPEDANCE, _LARGEST_IMPEDANCE = 1e-30, 1e30
_INFINITY = complex(math.inf)


class Currents(NamedTuple):
    """The surface currents of a strip, in units of the incident |H| and |E|."""

    electric: Any
    magnetic: Any


class CrossSections(NamedTuple):
    """Powers per unit length of a strip over the incident power density, in wavelengths."""

    scattered: Any
    absorbed: Any
    extinction: Any


def _width(value: object) -> float:
    return _checks.length_within("width", value, _NARROWEST, _WIDEST)


def _impedance(name: str, value: object) -> complex:
    number = _checks.passive_impedance(name, value, allow_inf=True)
    if cmath.isinf(number):
        return _INFINITY
    size = math.hypot(number.real, number.imag)
    if size and not _SMALLEST_IMPEDANCE <= size <= _LARGEST_IMPEDANCE:
        raise ValueError(
            f"{name} must be 0, inf, or of a size from {_SMALLEST_IMPEDANCE:g} to "
            f"{_LARGEST_IMPEDANCE:g}, not {number:g}"
        )
    return number


def _inverse(number: complex) -> complex:
    return _INFINITY if number == 0 else 0j if cmath.isinf(number) else 1 / number


def _twice(number: complex) -> complex:
    return number + number  # 2 * complex(inf) would have a NaN part


def _terms(method: str, terms: int | None) -> int | None:
    if method != "chebyshev":
        _checks.unused(method, terms=terms)
    return None if terms is None else _checks.integer("terms", terms, 1, MOST_TERMS)


def _check_range(method: str, equations: list[CurrentEquation], phi0: FloatArray) -> None:
    for equation in equations:
        doubt = None
        if method == "low-frequency":
            doubt = _asymptotic.low_frequency_doubt(equation)
        elif method == "high-frequency":
            doubt = _asymptotic.high_frequency_doubt(equation, phi0)
        if doubt:
            _errors.warn(f"method={method!r} {doubt}")
            return


@dataclass(frozen=True)
class _ThinStrip(Scatterer):
    """The strip |x| < width/2, y = 0, carrying an electric and a magnetic current."""

    width: float

    @abstractmethod
    def _impedances(self) -> tuple[complex, complex]:
        """The eta of the impedance strip whose electric, and whose magnetic, current this has."""

    def _equations(self, polarization: str) -> dict[str, CurrentEquation]:
        """The scalar problems of the currents that are not zero."""
        electric, magnetic = self._impedances()
        is_h = _checks.polarization(polarization) == "H"
        equations = {
            "electric": CurrentEquation(
                self.width, electric if is_h else _inverse(electric), odd=is_h
            ),
            "magnetic": CurrentEquation(
                self.width, magnetic if is_h else _inverse(magnetic), odd=not is_h
            ),
        }
        return {name: equation for name, equation in equations.items() if not equation.is_absent}

    def far_field(
        self,
        phi: ArrayLike,
        phi0: ArrayLike | None = None,
        *,
        polarization: str,
        method: str = "exact",
        tol: float | None = None,
        terms: int | None = None,
        workers: int | None = None,
    ) -> Any:
        """The complex amplitude F of the scattered far field F exp(-jk rho)/sqrt(rho).

        Args:
            phi: Direction of observation, in degrees from +x. Any angle.
            phi0: Direction from which the wave arrives, likewise. None is backscatter.
            polarization: "E" or "H", the field that lies along z.
            method: One of

                - "exact": the converged solution;
                - "chebyshev": each current as a series of Chebyshev polynomials with a conductor's
                  edge behaviour, the systems (37) and (41) of Ikiz et al. (2001);
                - "low-frequency": the first term of each series, their (66) and (68), for widths
                  up to 0.05;
                - "high-frequency": the currents of an endless sheet, cut off at the edges, their
                  (62), for width sin(phi0)^2 >= 2.
            tol: The error allowed to "exact", relative to the pattern's peak. None is 1e-8.
            terms: Polynomials per current for "chebyshev", at most 2000. The error falls like
                1/terms^2 unless the strip is a conductor; the default leaves 1e-4 to 1e-2.
            workers: Threads for long sweeps; -1 uses every core.

        Returns:
            Complex values in the broadcast shape of the angles.

        An approximation outside its range, or a result that rounding keeps from ``tol``, gives an
        `AccuracyWarning`.

        >>> import pyscatter as ps
        >>> print(f"{ps.Strip(0.5, 0.1 + 0.27j).far_field(90, polarization='E'):.6f}")
        -0.425715-0.007747j
        """
        equations = list(self._equations(polarization).values())
        method = _checks.choice("method", method, METHODS)
        options = method, self._tolerance(tol), _terms(method, terms)
        _sweep.worker_count(workers)
        observation, incidence, shape = angle_pairs(phi, phi0)
        _check_range(method, equations, incidence)
        field = _quantities.far_field(equations, observation, incidence, *options, workers)
        return _sweep.shaped(field, shape)

    def currents(
        self,
        x: ArrayLike,
        phi0: ArrayLike,
        *,
        polarization: str,
        method: str = "exact",
        tol: float | None = None,
        terms: int | None = None,
        workers: int | None = None,
    ) -> Currents:
        """The electric and magnetic surface currents, y x [H] and [E] x y.

        [f] is f at y = +0 less f at y = -0. The electric current is in units of the incident |H|,
        the magnetic one in units of the incident |E|. They are Jz and Mx for E polarization, and Jx
        and Mz for H; a wide conductor at normal incidence has Jz = 2 or Jx = 2.

        Args:
            x: Position in wavelengths from the middle of the strip.
            phi0: Direction from which the wave arrives, in degrees from +x.
            polarization: "E" or "H", the field that lies along z.
            method: "exact" or "chebyshev".
            tol: The error allowed to "exact", up to the edges, relative to the current's peak (for
                a conductor's Jz, to its value at x or in the middle, whichever is larger).
            terms: As for `far_field`.
            workers: Threads for long sweeps; -1 uses every core.

        Returns:
            The named tuple (electric, magnetic), complex, in the broadcast shape of x and phi0.

        Beyond the edges both currents are zero. On an edge the x component is zero and the z
        component finite, but for a perfect conductor's and that of "chebyshev", which are inf.

        >>> import pyscatter as ps
        >>> electric, magnetic = ps.Strip(1, 1.1).currents([0, 0.5, 0.6], 90, polarization="E")
        >>> abs(electric).round(5), abs(magnetic).round(5)
        (array([0.94642, 1.30831, 0.     ]), array([1.11064, 0.     , 0.     ]))
        """
        equations = self._equations(polarization)
        method = _checks.choice("method", method, ("exact", "chebyshev"))
        options = method, self._tolerance(tol), _terms(method, terms)
        _sweep.worker_count(workers)
        (points, incidence), shape = _sweep.flatten(
            x=_checks.real_array("x", x), phi0=_checks.real_array("phi0", phi0)
        )
        edge = self.width / 2
        points = _checks.snapped(points, -edge, edge, _checks.AT_A_LIMIT * edge)
        values = {name: np.zeros(len(points), dtype=np.complex128) for name in Currents._fields}
        for name, equation in equations.items():
            current = _quantities.current(equation, points, incidence, *options, workers)
            is_mx = name == "magnetic" and equation.odd  # Mx = -[Ez], where Jx = [Hz]
            values[name] = 0 - current if is_mx else current
        return Currents(*(_sweep.shaped(current, shape) for current in values.values()))

    def cross_sections(
        self,
        phi0: ArrayLike,
        *,
        polarization: str,
        method: str = "exact",
        tol: float | None = None,
        workers: int | None = None,
    ) -> CrossSections:
        """The scattered, absorbed and extinction cross sections per unit length, in wavelengths.

        They are the integral of |F|^2 over all directions, the heat that the currents leave in the
        strip, and the sum of the two. That sum equals -2 Re(exp(-j pi/4) F) in the forward
        direction, a form that would lose its digits on a weak and nearly lossless strip.

        Args:
            phi0: Direction from which the wave arrives, in degrees from +x.
            polarization: "E" or "H", the field that lies along z.
            method: Only "exact": the paper's electric current would absorb infinite power.
            tol: The error allowed, relative to the largest extinction at any angle.
            workers: Threads for long sweeps; -1 uses every core.

        Returns:
            The named tuple (scattered, absorbed, extinction), real, in the shape of phi0.

        >>> import pyscatter as ps
        >>> sections = ps.Strip(0.5, 0.1 + 0.27j).cross_sections(90, polarization="E")
        >>> print("{:.5f} + {:.5f} = {:.5f}".format(*sections))
        0.68338 + 0.14339 = 0.82677
        """
        equations = self._equations(polarization)
        _checks.choice("method", method, ("exact",))
        tol = self._tolerance(tol)
        _sweep.worker_count(workers)
        incidence = _checks.real_array("phi0", phi0)
        total = np.zeros((2, incidence.size))
        for equation in equations.values():  # being even and odd in y, the two exchange no power
            total += _quantities.cross_sections(equation, incidence.ravel(), tol, workers)
        rows = *total, total.sum(axis=0)
        return CrossSections(*(_sweep.shaped(row, incidence.shape) for row in rows))


@dataclass(frozen=True)
class Strip(_ThinStrip):
    """A strip |x| < width/2, y = 0, with the same surface impedance on both faces.

    On each face E_tan = eta Z0 n x H.

    Args:
        width: In wavelengths, from 1e-9 to 500.
        eta: Normalized impedance, with Re eta >= 0; inductive is Im eta > 0. Zero is a perfect
            conductor and inf a magnetic one; other sizes lie between 1e-30 and 1e30.

    Source: Ikiz, Koshikawa, Kobayashi, Veliev and Serbest (2001), whose eta is the conjugate.

    >>> import pyscatter as ps
    >>> ps.Strip(0.5, 0.1 + 0.27j).echowidth([10, 45, 90], polarization="E").round(2)
    array([-12.23,  -9.1 ,   0.57])
    """

    eta: complex

    def __post_init__(self) -> None:
        object.__setattr__(self, "width", _width(self.width))
        object.__setattr__(self, "eta", _impedance("eta", self.eta))

    def _impedances(self) -> tuple[complex, complex]:
        return self.eta, self.eta


@dataclass(frozen=True)
class ResistiveStrip(_ThinStrip):
    """A sheet |x| < width/2, y = 0, that carries only an electric current, J = E_tan/(R Z0).

    It is the electric current of ``Strip(width, eta=2 R)``.

    Args:
        width: In wavelengths, from 1e-9 to 500.
        resistivity: R, normalized, with Re R >= 0. Zero is a perfect conductor and inf no strip;
            other sizes lie between 1e-30 and 1e30.

    >>> import pyscatter as ps
    >>> print(f"{ps.ResistiveStrip(5, 0.55).echowidth(90, polarization='E'):.2f}")
    15.52
    """

    resistivity: complex

    def __post_init__(self) -> None:
        object.__setattr__(self, "width", _width(self.width))
        object.__setattr__(self, "resistivity", _impedance("resistivity", self.resistivity))

    def layered(self) -> Layered:
        """The same strip as a `Layered`, which also gives the near field."""
        return inlay(Stack(Resistive(self.resistivity)), self.width, Stack())

    def _impedances(self) -> tuple[complex, complex]:
        return _twice(self.resistivity), 0j


@dataclass(frozen=True)
class ConductiveStrip(_ThinStrip):
    """A sheet |x| < width/2, y = 0, that carries only a magnetic current, M = Z0 H_tan/R*.

    It is the magnetic current of ``Strip(width, eta=1/(2 R*))``, and the resistive strip's dual.

    Args:
        width: In wavelengths, from 1e-9 to 500.
        conductivity: R*, normalized, with Re R* >= 0. Zero is a perfect magnetic conductor and
            inf no strip; other sizes lie between 1e-30 and 1e30.

    >>> import pyscatter as ps
    >>> print(f"{ps.ConductiveStrip(5, 0.55).echowidth(90, polarization='H'):.2f}")
    15.52
    """

    conductivity: complex

    def __post_init__(self) -> None:
        object.__setattr__(self, "width", _width(self.width))
        object.__setattr__(self, "conductivity", _impedance("conductivity", self.conductivity))

    def _impedances(self) -> tuple[complex, complex]:
        return _INFINITY, _inverse(_twice(self.conductivity))
