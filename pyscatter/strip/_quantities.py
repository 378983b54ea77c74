"""Far field, current and cross sections of a strip's two currents."""

import math
from functools import partial

import numpy as np

from pyscatter import _errors, _sweep
from pyscatter._types import ComplexArray, FloatArray
from pyscatter.strip import _asymptotic, _chebyshev, _edge_waves, _harmonics, _legendre
from pyscatter.strip._equation import CurrentEquation

_CHEBYSHEV_ERROR = 0.01

_in_blocks = partial(_sweep.map_blocks, size=2**15)  # for sums that build no tables


def _check_rounding(equation: CurrentEquation, error: float, tol: float) -> None:
    if error <= tol:
        return
    cause = ""
    if equation.ka * equation.surface_wavenumber > max(1, 2 * equation.ka):
        turns = equation.width * equation.surface_wavenumber
        cause = f", as a surface wave of {turns:.3g} wavelengths runs to and fro on the strip"
    _errors.warn(
        f"rounding may limit the accuracy to {min(error, 1):.1e}, short of tol={tol:g}{cause}"
    )


def _exact_series(equation: CurrentEquation, tol: float) -> ComplexArray:
    if (series := _legendre.moment_series(equation, tol)) is not None:
        return series
    waves = _edge_waves.solve(equation, tol)
    series = waves.moment_series()
    _check_rounding(equation, waves.moment_rounding(series), tol)
    return series


def _chebyshev_current(equation: CurrentEquation, terms: int | None) -> _chebyshev.ChebyshevCurrent:
    """The paper's solution; warns where it has too few terms."""
    chosen = terms or _chebyshev.default_terms(equation)
    solution = _chebyshev.solve(equation, chosen)
    if doubt := _chebyshev.doubt(equation, chosen):
        _errors.warn(f"method='chebyshev' {doubt}")
    elif terms is None and equation.surface_wavenumber:  # a resonance magnifies truncation errors
        phi = _harmonics.sample_angles(2 * solution.coefficients.shape[-1])
        field, exact = (
            _pattern([equation], [series], phi, phi, None)
            for series in (
                solution.moment_series(),
                _exact_series(equation, _CHEBYSHEV_ERROR / 100),
            )
        )
        if (error := np.abs(field - exact).max() / np.abs(exact).max()) > _CHEBYSHEV_ERROR:
            _errors.warn(
                f"method='chebyshev' is about {error:.0%} off with its default of {chosen} terms, "
                "as a surface wave resonates on this strip"
            )
    return solution


def _radiated(
    equations: list[CurrentEquation], phi: FloatArray, phi0: FloatArray, *moments: ComplexArray
) -> ComplexArray:
    """The far field of currents that have these moments."""
    field = np.zeros(len(phi), dtype=np.complex128)
    for equation, moment in zip(equations, moments, strict=True):
        field += equation.radiation(phi) * equation.drive(phi0) * moment
    return field


def _pattern(
    equations: list[CurrentEquation],
    series: list[ComplexArray],
    phi: FloatArray,
    phi0: FloatArray,
    workers: int | None,
) -> ComplexArray:
    """The far field of currents whose moments have these series."""
    if phi is phi0 or (phi == phi0).all():
        sums = [_harmonics.backscatter(each) for each in series]
    elif (phi0 == phi0[0]).all():
        sums = [_harmonics.bistatic(each, phi0[:1]) for each in series]
    else:
        moments = [
            _harmonics.sum_pairs(
                partial(_harmonics.cosines, count=each.shape[-1]), each, phi, phi0, workers
            )
            for each in series
        ]
        return _in_blocks(partial(_radiated, equations), phi, phi0, *moments, workers=workers)

    def block(phi: FloatArray, phi0: FloatArray) -> ComplexArray:
        return _radiated(equations, phi, phi0, *[sum_at(phi) for sum_at in sums])

    return _in_blocks(block, phi, phi0, workers=workers)


def far_field(
    equations: list[CurrentEquation],
    phi: FloatArray,
    phi0: FloatArray,
    method: str,
    tol: float,
    terms: int | None,
    workers: int | None,
) -> ComplexArray:
    """F of all the currents together, for each pair of angles."""
    if method == "exact":
        series = [_exact_series(equation, tol) for equation in equations]
        return _pattern(equations, series, phi, phi0, workers)
    if method == "chebyshev":
        series = [_chebyshev_current(equation, terms).moment_series() for equation in equations]
        return _pattern(equations, series, phi, phi0, workers)
    if method == "low-frequency":
        moments = [
            np.full(len(phi), _asymptotic.low_frequency_moment(equation)) for equation in equations
        ]
    else:
        moments = [_asymptotic.high_frequency_moment(equation, phi, phi0) for equation in equations]
    return _in_blocks(partial(_radiated, equations), phi, phi0, *moments, workers=workers)


def current(
    equation: CurrentEquation,
    x: FloatArray,
    phi0: FloatArray,
    method: str,
    tol: float,
    terms: int | None,
    workers: int | None,
) -> ComplexArray:
    """J or mu for each pair of a point and an angle of incidence."""
    solution: _chebyshev.ChebyshevCurrent | _edge_waves.EdgeWaves
    if method == "chebyshev":
        solution = _chebyshev_current(equation, terms)
    else:
        solution = _edge_waves.solve(equation, tol, up_to_edges=True)
        _check_rounding(equation, solution.current_rounding(), tol)

    singular = not equation.odd and (equation.is_soft or method == "chebyshev")
    on_edge, summed = np.abs(x) == equation.width / 2, np.abs(x) < equation.width / 2
    if not (equation.odd or singular):
        summed |= on_edge
    values = np.zeros(len(x), dtype=np.complex128)
    values[summed] = equation.drive(phi0[summed]) * _harmonics.sum_pairs(
        solution.table, solution.current_series(), x[summed], phi0[summed], workers
    )
    if singular:
        values[on_edge] = np.inf
    return values


def cross_sections(
    equation: CurrentEquation, phi0: FloatArray, tol: float, workers: int | None
) -> FloatArray:
    """Two rows: the power that the current radiates, and the heat that it leaves."""
    waves = _edge_waves.solve(equation, tol, up_to_edges=True)
    moments = waves.moment_series()
    _check_rounding(equation, waves.moment_rounding(moments), tol)
    count = moments.shape[-1]

    # Within a parity |F|^2 is the same in each quadrant, and this midpoint rule is exact for it.
    directions = _harmonics.sample_angles(count + 1)
    radiation = np.reshape(equation.radiation(directions), (-1, 1))
    patterns = radiation * (_harmonics.cosines(directions, count) @ moments)
    scattering = patterns.conj().mT @ patterns * (2 * math.pi / len(directions))

    absorption = np.zeros_like(scattering)
    if loss := equation.local_term.real:
        absorption = loss / 2 * waves.square_series()

    sums = [
        _in_blocks(_harmonics.backscatter(series), phi0, workers=workers).real
        for series in (scattering, absorption)
    ]
    return np.array(sums) * equation.drive(phi0) ** 2
