"""The old programs' special functions, compiled, under their old names.

Arguments broadcast as a ufunc's do, and scalars give scalars. ``workers`` is the number of
threads, as in `scipy.fft`; it does not change a bit of the result.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pyscatter import _checks, _kernels, _sweep
from pyscatter._core import api
from pyscatter._errors import warn
from pyscatter._impedance_green import impedance_green

__all__ = ["ffct", "frnels", "hankel", "impedance_green", "kplusm", "psipi", "vb"]

_BLOCK = 1 << 16
# Up to here the rounding of a phase stays below the polynomials' own error.
_LARGEST_PHASE = 1e9
_LARGEST_PSIPI_ARGUMENT = 1000


def _evaluate(
    routine: Callable[..., None],
    arguments: dict[str, NDArray[Any]],
    dtype: type,
    workers: int | None,
    count: int = 1,
    **options: int,
) -> list[Any]:
    """Have a compiled routine fill ``count`` new arrays, a block at a time."""
    flat, shape = _sweep.flatten(**arguments)
    # One allocation: large ones come in huge pages, which halves the time of the fast kernels.
    results: list[NDArray[Any]] = list(np.empty((count, flat[0].size), dtype))
    _sweep.map_tasks(
        lambda part: routine(*(array[part] for array in flat + results), **options),
        _sweep.blocks(flat[0].size, _BLOCK),
        workers,
    )
    return [_sweep.shaped(result, shape) for result in results]


def _warn_of_lost_phase(name: str, values: NDArray[Any], limit: float) -> None:
    if values.size and values.max() > limit:
        warn(f"{name} exceeds {limit:g}, where rounding blurs the phase of the result")


def frnels(x: ArrayLike, *, workers: int | None = None) -> tuple[Any, Any]:
    """Fresnel integrals by Boersma's polynomials (FRNELS of Tsai and Rudduck 1968).

    C + jS = sqrt(2/pi) times the integral of exp(jt^2) from 0 to x. So ``x`` is sqrt(pi/2) times
    the argument of `scipy.special.fresnel`, which returns S first.

    Returns (C, S), within 5e-9. Like the listing, it gives zeros for a negative ``x``; it warns.

    >>> import pyscatter as ps
    >>> print("%.6f %.6f" % ps.special.frnels(1.0))
    0.721706 0.247558
    """
    values = _checks.real_array("x", x)
    if values.size and values.min() < 0:
        warn("x is negative: FRNELS returns zeros there, although the Fresnel integrals are odd")
    c, s = _evaluate(
        api.frnels, {"x": values}, np.float64, workers, count=2, highest_build=_kernels.BUILD
    )
    return c, s


def hankel(x: ArrayLike, *, workers: int | None = None) -> tuple[Any, Any]:
    """J1 and Y1 by the polynomials of Abramowitz and Stegun (HANKEL of Tsai and Rudduck 1968).

    ``x`` is positive. Returns (J1, Y1), within 2e-7 of the modulus of H1 = J1 - jY1.

    >>> import pyscatter as ps
    >>> print("%.6f %.6f" % ps.special.hankel(2.0))
    0.576725 -0.107032
    """
    values = _checks.positive_array("x", x)
    _warn_of_lost_phase("x", values, _LARGEST_PHASE)
    j1, y1 = _evaluate(
        api.hankel, {"x": values}, np.float64, workers, count=2, highest_build=_kernels.BUILD
    )
    return j1, y1


def vb(r: ArrayLike, angle: ArrayLike, n: ArrayLike = 2, *, workers: int | None = None) -> Any:
    """The wedge diffraction function V_B(r, angle, n) (VB of Tsai and Rudduck 1968).

    ``r`` is the distance from the edge in wavelengths, ``angle`` is phi -+ phi0 in degrees, and
    ``n`` pi, with 0 < n <= 2, is the wedge's exterior angle. The formula is exact for a half plane
    (n = 2) and asymptotic in ``r`` otherwise. It jumps by 1 at a shadow boundary, such as 180
    degrees; on the boundary it takes the limit from the shadow.

    Returns complex values.

    >>> import pyscatter as ps
    >>> print(f"{ps.special.vb(3, 180):.4f}")
    0.5000+0.0000j
    """
    arguments = {
        "r": _checks.positive_array("r", r, allow_zero=True),
        "angle": _checks.real_array("angle", angle),
        "n": _checks.positive_array("n", n),
    }
    if (arguments["n"] > 2).any():
        raise ValueError(f"n must be at most 2, a half plane, not {arguments['n'].max():g}")
    _warn_of_lost_phase("r", arguments["r"], _LARGEST_PHASE / 10)
    _warn_of_lost_phase("|angle|", np.abs(arguments["angle"]), _LARGEST_PHASE)
    return _evaluate(api.vb, arguments, np.complex128, workers, highest_build=_kernels.BUILD)[0]


def ffct(x: ArrayLike, *, workers: int | None = None) -> Any:
    """The transition function of the uniform theory of diffraction (FFCT of Volakis).

    F(x) = 2j sqrt(x) exp(jx) times the integral of exp(-jt^2) from sqrt(x) to infinity.

    ``x`` is zero or positive. Returns complex values, to 1e-13 of their modulus.

    >>> import pyscatter as ps
    >>> print(f"{ps.special.ffct(1.0):.6f}")
    0.809525+0.232199j
    """
    arguments = {"x": _checks.positive_array("x", x, allow_zero=True)}
    return _evaluate(api.ffct, arguments, np.complex128, workers, highest_build=_kernels.BUILD)[0]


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
    values = _evaluate(api.kplusm, arguments, np.complex128, workers, passive=passive)[0]
    # A real eta <= -1 puts a pole on the real axis.
    return np.where(np.isfinite(values), values, np.inf)[()]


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
    return _evaluate(api.psipi, {"z": values}, np.complex128, workers)[0]
