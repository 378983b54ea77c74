"""The old programs' special functions, compiled, under their old names.

Arguments broadcast as a ufunc's do, and scalars give scalars. ``workers`` is the number of
threads, as in `scipy.fft`; it does not change a bit of the result.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pyscatter import _checks, _kernels, _sweep
from pyscatter._core import functions
from pyscatter._errors import warn
from pyscatter._numerics import simpson
from pyscatter._numerics.impedance_green import impedance_green
from pyscatter._types import ComplexArray, FloatArray

__all__ = [
    "ffct",
    "fi",
    "fi1",
    "fip",
    "fnctn",
    "frnels",
    "hankel",
    "impedance_green",
    "kplusm",
    "psipi",
    "vb",
    "zintg",
]

_BLOCK = 1 << 16
_SLOW_BLOCK = 1 << 12  # for routines that take microseconds a value
# fortran/port/pyscatter.f90 has the same limits.
# Up to here the rounding of a phase stays below the polynomials' own error.
_LARGEST_PHASE = 1e9
_LARGEST_RADIUS = _LARGEST_PHASE / 10
_LEAST_WEDGE = 1 / _LARGEST_PHASE  # VB takes the sine of angle/n
_LARGEST_WEDGE = 2.00002  # 2 pi/pi, if each pi has six digits or more
_LARGEST_PSIPI_ARGUMENT = 1000
_LONGEST = 100_000  # wavelengths, as in a deck
_LONGEST_PANEL = 2  # wavelengths: eight of ZINTG's finest steps to the integrand's shortest wave
_SMALLEST = 1e-30  # positive in every precision
_PLAIN_TYPES = frozenset({float, int, np.float64, np.float32, np.int64, np.int32})


def _is_plain(value: Any, lowest: float, highest: float) -> bool:
    """Whether this is one number that calls for no error or warning, and so can skip the arrays."""
    return type(value) in _PLAIN_TYPES and lowest <= value <= highest


def _evaluate(
    routine: Callable[..., None],
    arguments: dict[str, NDArray[Any]],
    dtype: type,
    workers: int | None,
    count: int = 1,
    size: int = _BLOCK,
    **options: int,
) -> list[Any]:
    """Have a compiled routine fill ``count`` new arrays, a block at a time."""
    flat, shape = _sweep.flatten(**arguments)
    # One allocation: large ones come in huge pages, which halves the time of the fast kernels.
    results: list[NDArray[Any]] = list(np.empty((count, flat[0].size), dtype))
    _sweep.map_tasks(
        lambda part: routine(*(array[part] for array in flat + results), **options),
        _sweep.blocks(flat[0].size, size),
        workers,
    )
    return [_sweep.shaped(result, shape) for result in results]


def _warn_of_lost_phase(name: str, values: NDArray[Any], limit: float) -> None:
    if values.size and values.max() > limit:
        warn(f"{name} exceeds {limit:g}, where rounding blurs the phase of the result")


def _check_least(name: str, values: FloatArray, least: float) -> FloatArray:
    if (values < least).any():
        raise ValueError(f"{name} must be at least {least:g}, not {values.min():g}")
    return values


def _infinite_at_poles(values: Any) -> Any:
    return np.where(np.isfinite(values), values, np.inf)[()]


def frnels(x: ArrayLike, *, workers: int | None = None) -> tuple[Any, Any]:
    """Fresnel integrals by Boersma's polynomials (FRNELS of Tsai and Rudduck 1968).

    C + jS = sqrt(2/pi) times the integral of exp(jt^2) from 0 to x. So ``x`` is sqrt(pi/2) times
    the argument of `scipy.special.fresnel`, which returns S first.

    Returns (C, S), within 5e-9. Like the listing, it gives zeros for a negative ``x``; it warns.

    >>> import pyscatter as ps
    >>> print("%.6f %.6f" % ps.special.frnels(1.0))
    0.721706 0.247558
    """
    if _is_plain(x, 0, _LARGEST_PHASE) and workers is None:
        c, s = functions.one_frnels(x)
        return np.float64(c), np.float64(s)
    values = _checks.real_array("x", x)
    if values.size and values.min() < 0:
        warn("x is negative: FRNELS returns zeros there, although the Fresnel integrals are odd")
    c, s = _evaluate(
        functions.frnels, {"x": values}, np.float64, workers, count=2, highest_build=_kernels.BUILD
    )
    return c, s


def hankel(x: ArrayLike, *, workers: int | None = None) -> tuple[Any, Any]:
    """J1 and Y1 by the polynomials of Abramowitz and Stegun (HANKEL of Tsai and Rudduck 1968).

    ``x`` is positive. Returns (J1, Y1), within 2e-7 of the modulus of H1 = J1 - jY1. It warns
    where ``x`` exceeds 1e9.

    >>> import pyscatter as ps
    >>> print("%.6f %.6f" % ps.special.hankel(2.0))
    0.576725 -0.107032
    """
    if _is_plain(x, _SMALLEST, _LARGEST_PHASE) and workers is None:
        j1, y1 = functions.one_hankel(x)
        return np.float64(j1), np.float64(y1)
    values = _checks.positive_array("x", x)
    _warn_of_lost_phase("x", values, _LARGEST_PHASE)
    j1, y1 = _evaluate(
        functions.hankel, {"x": values}, np.float64, workers, count=2, highest_build=_kernels.BUILD
    )
    return j1, y1


def vb(r: ArrayLike, angle: ArrayLike, n: ArrayLike = 2, *, workers: int | None = None) -> Any:
    """The wedge diffraction function V_B(r, angle, n) (VB of Tsai and Rudduck 1968).

    ``r`` is the distance from the edge in wavelengths, ``angle`` is phi -+ phi0 in degrees, and
    ``n`` pi, with 0 < n <= 2, is the wedge's exterior angle. The formula is exact for a half plane
    (n = 2) and asymptotic in ``r`` otherwise. It jumps by 1 at a shadow boundary, such as 180
    degrees; on the boundary it takes the limit from the shadow. An ``n`` up to 2.00002 counts as 2,
    because old programs compute it with a short pi, as in 6.283185/3.14159.

    Returns complex values. It warns where ``r`` exceeds 1e8 or ``angle`` 1e9.

    >>> import pyscatter as ps
    >>> print(f"{ps.special.vb(3, 180):.4f}")
    0.5000+0.0000j
    """
    if (
        _is_plain(r, 0, _LARGEST_RADIUS)
        and _is_plain(angle, -_LARGEST_PHASE, _LARGEST_PHASE)
        and _is_plain(n, _LEAST_WEDGE, 2)
        and workers is None
    ):
        return np.complex128(functions.one_vb(r, angle, n))
    arguments = {
        "r": _checks.positive_array("r", r, allow_zero=True),
        "angle": _checks.real_array("angle", angle),
        "n": _checks.positive_array("n", n),
    }
    if (arguments["n"] > _LARGEST_WEDGE).any():
        raise ValueError(f"n must be at most 2, a half plane, not {arguments['n'].max():g}")
    arguments["n"] = np.minimum(_check_least("n", arguments["n"], _LEAST_WEDGE), 2)
    _warn_of_lost_phase("r", arguments["r"], _LARGEST_RADIUS)
    _warn_of_lost_phase("|angle|", np.abs(arguments["angle"]), _LARGEST_PHASE)
    return _evaluate(functions.vb, arguments, np.complex128, workers, highest_build=_kernels.BUILD)[
        0
    ]


def ffct(x: ArrayLike, *, workers: int | None = None) -> Any:
    """The transition function of the uniform theory of diffraction (FFCT of Volakis).

    F(x) = 2j sqrt(x) exp(jx) times the integral of exp(-jt^2) from sqrt(x) to infinity.

    ``x`` is zero or positive. Returns complex values, to 1e-13 of their modulus.

    >>> import pyscatter as ps
    >>> print(f"{ps.special.ffct(1.0):.6f}")
    0.809525+0.232199j
    """
    if _is_plain(x, 0, _LARGEST_PHASE) and workers is None:
        return np.complex128(functions.one_ffct(x))
    arguments = {"x": _checks.positive_array("x", x, allow_zero=True)}
    return _evaluate(
        functions.ffct, arguments, np.complex128, workers, highest_build=_kernels.BUILD
    )[0]


def kplusm(
    phi: ArrayLike, eta: ArrayLike, *, branch: str = "passive", workers: int | None = None
) -> Any:
    """The Wiener-Hopf split function K+(phi, eta) of a sheet (KPLUSM of Volakis).

    K+(phi) K+(180 - phi) = sin(phi)/(1 + eta sin(phi)), and K+(360 - phi) = K+(phi).

    ``phi`` is real, in degrees. ``eta`` is any complex number. ``branch`` matters only in the third
    quadrant of ``eta``: "passive" gives the function without zeros or poles for Im cos(phi) > 0,
    "forward" the one from the principal arcsin(1/eta). A zero real or imaginary part of ``eta``
    counts as positive, whatever its sign; pass -1e-100 for the limit from the other side.

    Returns complex values, to 1e-13 of their modulus.

    >>> import pyscatter as ps
    >>> print(f"{ps.special.kplusm(90, 3).real:.6f}")  # 1/sqrt(1 + eta)
    0.500000
    """
    arguments: dict[str, NDArray[Any]] = {
        "phi": _checks.real_array("phi", phi),
        "eta": _checks.complex_array("eta", eta),
    }
    passive = _checks.branch(branch) == "passive"
    values = _evaluate(functions.kplusm, arguments, np.complex128, workers, passive=passive)[0]
    return _infinite_at_poles(values)  # a real eta <= -1 puts one on the real axis


def psipi(z: ArrayLike, *, workers: int | None = None) -> Any:
    """Maliuzhinets's half-plane function (PSIPI of Volakis).

    ln psi(z) = -1/(8 pi) times the integral of (pi sin t - 2 sqrt(2) pi sin(t/2) + 2t)/cos t
    from 0 to z.

    ``z`` is complex, in radians, with |z| <= 1000. Returns complex values, to 1e-13 of their
    modulus except beside the zeros and poles on the real axis, which begin at 5 pi/2.

    >>> import pyscatter as ps
    >>> print(f"{ps.special.psipi(1.5707963).real:.6f}")
    0.965628
    """
    values = _checks.complex_array("z", z)
    if (np.abs(values) > _LARGEST_PSIPI_ARGUMENT).any():
        raise ValueError(f"z must be at most {_LARGEST_PSIPI_ARGUMENT} in modulus")
    return _evaluate(functions.psipi, {"z": values}, np.complex128, workers, size=_SLOW_BLOCK)[0]


def _lengths(name: str, value: ArrayLike, *, allow_zero: bool = False) -> FloatArray:
    return _within_limit(name, _checks.positive_array(name, value, allow_zero=allow_zero))


def _positions(name: str, value: ArrayLike) -> FloatArray:
    return _within_limit(name, _checks.real_array(name, value))


def _within_limit(name: str, lengths: FloatArray) -> FloatArray:
    if (np.abs(lengths) > _LONGEST).any():
        raise ValueError(f"{name} must be at most {_LONGEST:,} wavelengths in size")
    return lengths


def _transition_integral(
    routine: Callable[..., None], separation: ArrayLike, workers: int | None, **angles: ArrayLike
) -> Any:
    arguments = {name: _checks.real_array(name, angle) for name, angle in angles.items()}
    arguments["separation"] = _lengths("separation", separation)
    return _infinite_at_poles(_evaluate(routine, arguments, np.complex128, workers)[0])


def fi(
    alpha1: ArrayLike, alpha2: ArrayLike, separation: ArrayLike, *, workers: int | None = None
) -> Any:
    """The uniform integral of a ray between two edges that passes two poles (FI of Volakis).

    I = sec(alpha1/2) sec(alpha2/2) `fip`(alpha1, alpha2, separation), equation (19).

    The poles ``alpha1`` and ``alpha2`` are in degrees, where the listing has radians. The
    ``separation`` of the edges is in wavelengths, up to 100,000. I changes its sign where the
    cosine of a half angle does; exactly there it takes the side of the positive cosine.

    Returns complex values, to 1e-11 of their modulus up to a separation of 100 and to 1e-8 beyond;
    infinity where both cosines vanish.

    >>> import pyscatter as ps
    >>> print(f"{ps.special.fi(0, 120, 0.5):.6f}")
    1.688931+0.468035j
    """
    return _transition_integral(functions.fi, separation, workers, alpha1=alpha1, alpha2=alpha2)


def fip(
    alpha1: ArrayLike, alpha2: ArrayLike, separation: ArrayLike, *, workers: int | None = None
) -> Any:
    """The transition function of two poles (FIP of Volakis).

    (x2 F(x1) - x1 F(x2))/(x2 - x1), where F is `ffct` and x = 4 pi separation cos^2(alpha/2);
    equations (19a) and (19b). Unlike the listing, it keeps its digits as x1 and x2 meet.

    Takes the arguments of `fi`, and returns complex values.

    >>> import pyscatter as ps
    >>> print(f"{ps.special.fip(0, 120, 0.5):.6f}")
    0.844465+0.234017j
    """
    return _transition_integral(functions.fip, separation, workers, alpha1=alpha1, alpha2=alpha2)


def fi1(alpha: ArrayLike, separation: ArrayLike, *, workers: int | None = None) -> Any:
    """The uniform integral of a ray between two edges that passes one pole (FI1 of Volakis).

    I1 = sec(alpha/2) F(4 pi separation cos^2(alpha/2)), where F is `ffct`; equation (37).

    Its arguments and its change of sign are those of `fi`. Returns complex values.

    >>> import pyscatter as ps
    >>> print(f"{ps.special.fi1(120, 0.5):.6f}")
    1.758622+0.387929j
    """
    return _transition_integral(functions.fi1, separation, workers, alpha=alpha)


def _guide(width: ArrayLike, flap: ArrayLike, distance: ArrayLike) -> dict[str, FloatArray]:
    return {
        "width": _lengths("width", width),
        "flap": _lengths("flap", flap, allow_zero=True),
        "distance": _check_least("distance", _lengths("distance", distance), _SMALLEST),
    }


def fnctn(
    yp: ArrayLike,
    y: ArrayLike,
    width: ArrayLike,
    flap: ArrayLike,
    distance: ArrayLike,
    *,
    workers: int | None = None,
) -> Any:
    """What the plane of the flaps' edges radiates per unit length (FNCTN of Tsai and Rudduck 1968).

    For ``yp`` >= 0 the sources are the edges' rays, back from the ground plane, at ``yp`` beside
    each of the two edges: the integrand of equation (28). For a negative ``yp`` the source is the
    reflected plane wave within the mouth: the integrand of (33). The field point is at
    x = ``distance`` and ``y``. All are in wavelengths, up to 100,000; see `FlapGuide`.

    Returns complex values. The listing's points are y = -width/2 + YINC arange(NF).

    >>> import pyscatter as ps
    >>> print(f"{ps.special.fnctn(0.5, -0.3805, 0.761, 0.3205, 3):.6f}")
    0.406149+0.317326j
    """
    arguments = {"yp": _positions("yp", yp), "y": _positions("y", y)} | _guide(
        width, flap, distance
    )
    return _evaluate(functions.fnctn, arguments, np.complex128, workers, size=_SLOW_BLOCK)[0]


def zintg(
    lower: ArrayLike,
    upper: ArrayLike,
    y: ArrayLike,
    width: ArrayLike,
    flap: ArrayLike,
    distance: ArrayLike,
    *,
    workers: int | None = None,
) -> Any:
    """The integral of `fnctn` from yp = ``lower`` to ``upper`` (ZINTG of Tsai and Rudduck 1968).

    Simpson's rule halves its step until the real and imaginary parts change by less than 1e-3 of
    themselves, but takes at most 32 steps. The points ``y`` that share the other arguments are one
    card, and are tested together. So a value depends slightly on the other points.

    Returns complex values. It warns where 32 steps cannot resolve the integrand: on a panel that
    is longer than 2 wavelengths or 16 distances, or that reaches across the edge at yp = 0.

    >>> import pyscatter as ps
    >>> print(f"{ps.special.zintg(1, 2, -0.3805, 0.761, 0.3205, 3):.6f}")
    -0.025053+0.046369j
    """
    (points, *card), shape = _sweep.flatten(
        y=_positions("y", y),
        lower=_positions("lower", lower),
        upper=_positions("upper", upper),
        **_guide(width, flap, distance),
    )
    start, end, *_, height = card
    if (np.abs(end - start) > np.minimum(_LONGEST_PANEL, 16 * height)).any():
        warn(
            f"lower and upper are more than {_LONGEST_PANEL} wavelengths or 16 distances apart, "
            "too far for the 32 steps of ZINTG; add up shorter panels"
        )
    if ((start < 0) != (end < 0)).any():
        warn(
            "lower and upper lie on two sides of the edge at 0, where the integrand jumps; "
            "integrate to -1e-4 and from 1e-4, as the old program does"
        )

    def solve(*arguments: Any) -> ComplexArray:
        *key, y, workers = arguments
        return simpson.solve_card(partial(functions.zintg, *key), y, 1, workers)[0]

    return _sweep.shaped(simpson.map_cards(solve, card, points, 1, workers), shape)


def __dir__() -> list[str]:
    return __all__
