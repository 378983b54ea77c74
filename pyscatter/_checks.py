"""Argument checks. Each returns the cleaned value or raises an error that names the argument."""

import operator
import reprlib
from collections.abc import Collection, Sequence
from numbers import Complex, Number, Real
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from pyscatter._errors import OutOfRangeError
from pyscatter._types import ComplexArray, FloatArray, Polarization

SMALLEST_TOLERANCE = 1e-14
AT_A_LIMIT = 1e-11  # relative; the end of a long np.arange can overshoot by nearly so much

_ROUNDING = 1e-13  # relative, of a value that a few formulas have computed
_MOST_MAGNIFIED = 1e7
_NOISE = 0.05  # relative, of a measured value
_PLAINLY_FINITE = 1e18  # NumPy holds any smaller integer
_BARE_TYPES = frozenset({int, float, complex, np.int64, np.float64, np.complex128, np.ndarray})
_MISSING_TYPES = ("NoneType", "NAType")  # by name, since pandas need not be installed

_Option = TypeVar("_Option", bound=str)


def _refuse_annotated(name: str, value: object) -> None:
    """NumPy would drop a unit or a mask without a word, at any depth of a list."""
    for holder in (value, getattr(value, "dtype", None)):  # a pandas column's is in its type
        unit = getattr(holder, "unit", None)
        if unit is None:
            unit = getattr(holder, "units", None)
        # pandas also shows an entry or a column of that name as an attribute.
        if not isinstance(unit, Number | None) and not hasattr(unit, "shape"):
            raise TypeError(
                f"{name} carries a unit ({str(unit) or 'dimensionless'}); pass plain numbers, with "
                "angles in degrees and lengths in wavelengths: angle.to_value('deg') or "
                "(length/wavelength).to_value('') in astropy, and m_as in place of to_value in pint"
            )
    if hasattr(value, "mask") and np.ma.is_masked(value):  # numpy.ma is slow to import
        raise ValueError(f"{name} has masked entries; fill or drop them first")
    items = value if isinstance(value, Sequence) and not isinstance(value, str) else ()
    if not _BARE_TYPES.issuperset(map(type, items)):
        for item in items:
            _refuse_annotated(name, item)


def _unboxed(name: str, objects: NDArray[np.object_]) -> NDArray[Any]:
    """An array of objects as one of numbers, if that is what they are."""
    items = objects.ravel().tolist()
    _refuse_annotated(name, items)
    types = set(map(type, items))
    if objects.ndim and any(kind.__name__ in _MISSING_TYPES for kind in types):
        raise ValueError(f"{name} has missing values; fill or drop them first")
    if bool in types or not all(issubclass(kind, Number) for kind in types):
        return objects
    is_complex = any(issubclass(kind, Complex) and not issubclass(kind, Real) for kind in types)
    try:
        return objects.astype(complex if is_complex else float)
    except OverflowError:
        raise ValueError(f"{name} is too large for double precision") from None


def _numbers(name: str, value: object, kinds: str, allow_inf: bool) -> NDArray[Any]:
    wanted = "a number" if "c" in kinds else "a real number"
    if type(value) not in _BARE_TYPES:
        _refuse_annotated(name, value)
    try:
        array = np.asarray(value)
    except ValueError as error:
        raise ValueError(f"{name} must be {wanted} or a rectangular array") from error
    if array.dtype.kind == "O":
        array = _unboxed(name, array)
    if array.dtype.kind not in kinds:
        raise TypeError(f"{name} must be {wanted}, not {reprlib.repr(value)}")
    if np.count_nonzero(np.isfinite(array)) < array.size:  # quicker than all() on a few numbers
        if np.isnan(array).any():
            raise ValueError(f"{name} must not be NaN or missing")
        if not allow_inf:
            raise ValueError(f"{name} must be finite")
    return array


def _single(name: str, value: object, kinds: str, allow_inf: bool) -> Any:
    if (type(value) is float or type(value) is int) and abs(value) < _PLAINLY_FINITE:
        return value  # the usual case, at a fraction of NumPy's cost
    array = _numbers(name, value, kinds, allow_inf)
    if array.ndim:
        raise TypeError(f"{name} must be one number, not an array of shape {array.shape}")
    return array.item()


def exceeds(value: float, limit: float) -> bool:
    """Whether a value lies above a positive limit by more than rounding."""
    return bool(value > limit * (1 + AT_A_LIMIT))


def snapped(values: FloatArray, lowest: float, highest: float, rounding: float) -> FloatArray:
    """With those that lie outside a range only by rounding put on its ends."""
    within = np.clip(values, lowest, highest)
    return np.where(np.abs(values - within) <= rounding, within, values)


def _check_sign(name: str, lowest: float, allow_zero: bool) -> None:
    if lowest < -_ROUNDING if allow_zero else lowest <= 0:
        bound = "zero or positive" if allow_zero else "positive"
        raise ValueError(f"{name} must be {bound}, not {lowest:g}")


def real_array(name: str, value: object, *, allow_inf: bool = False) -> FloatArray:
    """Real numbers of any shape, free of NaN."""
    return _numbers(name, value, "iuf", allow_inf).astype(np.float64, copy=False)


def complex_array(name: str, value: object, *, allow_inf: bool = False) -> ComplexArray:
    """Complex numbers of any shape, free of NaN."""
    return _numbers(name, value, "iufc", allow_inf).astype(np.complex128, copy=False)


def positive_array(
    name: str, value: object, *, allow_zero: bool = False, allow_inf: bool = False
) -> FloatArray:
    """Real numbers above zero, or from zero on."""
    array = real_array(name, value, allow_inf=allow_inf)
    _check_sign(name, lowest := array.min(initial=np.inf), allow_zero)
    return np.asarray(np.maximum(array, 0)) if lowest < 0 else array


def real(name: str, value: object, *, allow_inf: bool = False) -> float:
    """One real number."""
    return float(_single(name, value, "iuf", allow_inf))


def positive(
    name: str, value: object, *, allow_zero: bool = False, allow_inf: bool = False
) -> float:
    """One real number above zero, or from zero on."""
    number = real(name, value, allow_inf=allow_inf)
    _check_sign(name, number, allow_zero)
    return max(number, 0.0)


def length_within(name: str, value: object, shortest: float, longest: float) -> float:
    """One length within a solver's limits."""
    length = positive(name, value)
    if exceeds(shortest, length) or exceeds(length, longest):
        raise OutOfRangeError(
            f"{name} must be within the limits of {shortest:g} and {longest:g} wavelengths, "
            f"not {length:.12g}"
        )
    return min(max(length, shortest), longest)


def complex_number(name: str, value: object, *, allow_inf: bool = False) -> complex:
    """One complex number."""
    return complex(_single(name, value, "iufc", allow_inf))


def passive_impedances(name: str, value: object, *, allow_inf: bool = False) -> ComplexArray:
    """Impedances that supply no power. One that is active only by rounding becomes lossless."""
    array = complex_array(name, value, allow_inf=allow_inf)
    # The rounding of a reflection G comes back in (1 + G)/(1 - G) times the square of its size.
    size = 1 + np.abs(array)
    rounding = _ROUNDING * size * np.minimum(size, _MOST_MAGNIFIED)
    for number in array[-array.real >= rounding][:1]:
        raise ValueError(
            f"{name} = {number:g} is active: a passive surface has Re {name} >= 0. Check the sign "
            "convention: with the time factor exp(+jwt) used here, a value given for exp(-iwt) "
            f"is conjugated, not negated{_noise_hint(-number.real, number, f'Re {name}')}"
        )
    passive = array.copy()
    passive.real[array.real < 0] = 0
    return passive


def passive_materials(name: str, value: object) -> ComplexArray:
    """Relative permittivities or permeabilities that supply no power, likewise."""
    array = complex_array(name, value)
    for number in array[array.imag > _ROUNDING * np.abs(array.real)][:1]:
        raise ValueError(
            f"{name} = {number:g} is active: by the sign convention exp(+jwt) a lossy material "
            f"has Im {name} < 0, so conjugate a value given for exp(-iwt)"
            f"{_noise_hint(number.imag, number, f'Im {name}')}"
        )
    if (array == 0).any():
        raise ValueError(f"{name} must not be zero")
    return np.where(array.imag > 0, array.real, array)


def _noise_hint(gain: float, number: complex, part: str) -> str:
    if gain < _NOISE * max(abs(number), 1):
        return f". If it is a measured value, this may be noise: set {part} to 0"
    return ""


def passive_impedance(name: str, value: object, *, allow_inf: bool = False) -> complex:
    """One impedance, resistivity or conductivity that supplies no power."""
    number = complex_number(name, value, allow_inf=allow_inf)
    if number.real >= 0:  # the usual case, at a fraction of NumPy's cost
        return number
    return complex(passive_impedances(name, number, allow_inf=allow_inf))


def passive_material(name: str, value: object) -> complex:
    """One relative permittivity or permeability that supplies no power."""
    return complex(passive_materials(name, complex_number(name, value)))


def integer(name: str, value: Any, minimum: int, maximum: int | None = None) -> int:
    """One whole number within limits."""
    if type(value) is not int:
        _refuse_annotated(name, value)
    if isinstance(value, np.ndarray) and not value.ndim:
        value = value.item()
    if isinstance(value, bool | np.ndarray) or not hasattr(value, "__index__"):
        raise TypeError(f"{name} must be an integer, not {reprlib.repr(value)}")
    number = operator.index(value)
    if number < minimum:
        raise ValueError(f"{name} must be at least {minimum}, not {number}")
    if maximum is not None and number > maximum:
        raise ValueError(f"{name} must be at most {maximum}, not {number}")
    return number


def choice(name: str, value: object, options: Collection[_Option]) -> _Option:
    """One of a few words."""
    for option in options:
        if isinstance(value, str) and value == option:
            return option
    known = ", ".join(repr(option) for option in options)
    raise ValueError(f"{name} must be one of {known}, not {reprlib.repr(value)}")


def polarization(value: object) -> Polarization:
    """The name of the field that lies along z."""
    options: tuple[Polarization, ...] = ("E", "H")
    try:
        return choice("polarization", value, options)
    except ValueError as error:
        hint = "it names the field along the edges, so TM (to z) is 'E' and TE is 'H'"
        raise ValueError(f"{error}; {hint}") from None


def branch(value: object) -> str:
    """The name of a branch of the split function K+."""
    return choice("branch", value, ("passive", "forward"))


def tolerance(value: object) -> float:
    """A relative tolerance that double precision could meet."""
    tol = real("tol", value)
    if not SMALLEST_TOLERANCE <= tol < 1:
        raise ValueError(f"tol must be at least {SMALLEST_TOLERANCE:g} and below 1, not {tol:g}")
    return tol


def unused(method: str, **options: object) -> None:
    """Refuse options that were given (are not None) although ``method`` would ignore them."""
    for name, value in options.items():
        if value is not None:
            raise ValueError(f"{name} does not apply to method={method!r}")
