"""Numbers, their units and their sweeps, as people type them."""

import math
import re
from collections.abc import Callable, Mapping
from decimal import Decimal
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

MOST_POINTS = 2_000_000
SPEED_OF_LIGHT = 299_792_458
FREE_SPACE_OHMS = 376.730313412

Values: TypeAlias = NDArray[Any]  # without an axis for one value, with one for a sweep

_NUMBER = r"(?:(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[+-]?[0-9]+)?|inf)"
_IMAGINARY = rf"(?:[ij]\*?(?P<after>{_NUMBER})|(?P<before>{_NUMBER})?\*?[ij])"
_COMPLEX = re.compile(rf"(?:(?P<real>[+-]?{_NUMBER})(?=[+-]|$))?(?:(?P<sign>[+-]?){_IMAGINARY})?")
_PAIR = re.compile(rf"\(([+-]?{_NUMBER}),([+-]?{_NUMBER})\)")

_MILLIMETRES = {
    "nm": 1e-6,
    "um": 1e-3,
    "\N{MICRO SIGN}m": 1e-3,
    "mm": 1.0,
    "cm": 10.0,
    "m": 1e3,
    "mil": 0.0254,
    "in": 25.4,
    "inch": 25.4,
}
_WAVELENGTHS = "wl"
_HERTZ = {"Hz": 1.0, "kHz": 1e3, "MHz": 1e6, "GHz": 1e9, "THz": 1e12}
_OHMS = dict.fromkeys(("ohm", "ohms", "\N{GREEK CAPITAL LETTER OMEGA}"), 1.0)
_MOST_BARE_GIGAHERTZ, _LEAST_BARE_HERTZ = 1e3, 1e6
_EXACT_POWERS_OF_TEN = 22  # in double precision


def reals(text: str) -> Values:
    return _values(_tidied(text), _real)


def complexes(text: str) -> Values:
    return _values(_tidied(text), _complex).astype(complex)


def integers(text: str) -> Values:
    values = reals(text)
    if not (np.abs(values) < 2**31).all() or (values != values.round()).any():
        raise ValueError("not a whole number of a sensible size")
    return values.astype(int)


def impedances(text: str) -> tuple[Values, bool]:
    """Normalized to free space, as a bare number already is; and whether they were in ohms."""
    values, unit = _with_unit(text, _OHMS, _complex)
    return _by_parts(np.divide, values, FREE_SPACE_OHMS) if unit else values, bool(unit)


def in_ohms(normalized: Values) -> Values:
    return _by_parts(np.multiply, normalized, FREE_SPACE_OHMS)


def _by_parts(operation: np.ufunc, values: Values, operand: float) -> Values:
    """A complex product or quotient would make NaN of an infinity."""
    result = values.copy()
    result.real, result.imag = operation(values.real, operand), operation(values.imag, operand)
    return result


def lengths(text: str, frequency: Values | None) -> tuple[Values, Values | None]:
    """In wavelengths; and given a frequency also in millimetres, which a bare length then means."""
    values, unit = _with_unit(text, _MILLIMETRES | {_WAVELENGTHS: math.nan}, _real)
    if frequency is None:
        if unit in _MILLIMETRES:
            raise ValueError(f"a length in {unit} needs --frequency")
        return values, None
    if values.ndim and frequency.ndim:
        raise ValueError("--frequency is swept too, but only one parameter can be")
    if unit == _WAVELENGTHS:
        return values, in_millimetres(values, frequency)
    millimetres = _converted(values, _MILLIMETRES[unit or "mm"])
    return np.asarray(millimetres * 1e-3 * frequency / SPEED_OF_LIGHT), millimetres


def in_millimetres(wavelengths: Values, frequency: Values) -> Values:
    return np.asarray(wavelengths * (1e3 * SPEED_OF_LIGHT) / frequency)


def frequencies(text: str) -> Values:
    """In hertz."""
    values, unit = _with_unit(text, _HERTZ, _real)
    if not (np.isfinite(values) & (values > 0)).all():
        raise ValueError("a frequency must be positive and finite")
    if unit is None and values.max() > _MOST_BARE_GIGAHERTZ and values.min() < _LEAST_BARE_HERTZ:
        raise ValueError("give the unit, as in 2450MHz")
    bare = "GHz" if values.max() <= _MOST_BARE_GIGAHERTZ else "Hz"
    return _converted(values, _HERTZ[unit or bare])


def _converted(values: Values, factor: float) -> Values:
    """The product as a decimal number: 8.2GHz is 8200000000 Hz, not 8199999999.999999."""
    if factor == 1:
        return values
    return np.asarray(np.strings.mod("%.15g", values * factor), dtype=float)


def _tidied(text: str) -> str:
    text = re.sub("[\u2212\u2013]", "-", text.casefold())  # the micro sign becomes a Greek mu
    if re.search(r"[0-9.]\s+[0-9.]", text):
        raise ValueError("a space stands between two numbers; part them by a comma")
    return "".join(text.split())


def _with_unit(
    text: str, units: Mapping[str, float], number: Callable[[str], complex]
) -> tuple[Values, str | None]:
    """A sweep names one unit for all its numbers, or one for each. ``units`` has their sizes."""
    known = {unit.casefold(): unit for unit in units}
    text = _tidied(text)
    suffix = re.compile(rf"(?<=[0-9.)fij])({'|'.join(known)})(?=[:,]|$)")
    named = {known[name] for name in suffix.findall(text)}
    is_mixed = len({units[name] for name in named}) > 1
    if is_mixed and _WAVELENGTHS in named:
        raise ValueError(f"a sweep cannot mix {_WAVELENGTHS} with other units")

    def value(word: str) -> complex:
        try:
            bare = number(suffix.sub("", word))
        except ValueError as error:
            raise ValueError(f"{error}; the known units are {', '.join(units)}") from None
        if not is_mixed:
            return bare
        if not (unit := suffix.search(word)):
            raise ValueError(f"the units are mixed, so {word} needs one too")
        return float(_decimal(bare.real) * _decimal(units[known[unit[1]]]))

    if is_mixed:
        named = {name for name, size in units.items() if size == 1}
    return _values(text, value), next(iter(named), None)


def _decimal(value: float) -> Decimal:
    """The number as it was typed."""
    return Decimal(repr(value))


def _values(text: str, number: Callable[[str], complex]) -> Values:
    if ":" in text:
        if text.count(":") != 2:
            raise ValueError("a sweep is START:STOP:STEP, such as 0:180:1")
        return _sweep(*map(number, text.split(":")))
    items = re.split(r",(?![^(]*\))", text)
    return np.array([number(item) for item in items] if len(items) > 1 else number(text))


def _sweep(start: complex, stop: complex, step: complex) -> Values:
    """Up to and including ``stop``. Each value is the decimal number that is meant."""
    if step == 0 or not np.isfinite([start, stop, step]).all():
        raise ValueError("a sweep needs finite ends and a step other than zero")
    # In decimals, because the difference of two close doubles has lost the digits that count.
    ends = (stop.real, start.real), (stop.imag, start.imag)
    steps = complex(*(float(_decimal(end) - _decimal(begin)) for end, begin in ends)) / step
    if not abs(steps.real) < MOST_POINTS:
        raise ValueError(f"the limit for a sweep is {MOST_POINTS:,} points")
    if steps.real < 0 or abs(steps.imag) > 1e-9 * abs(steps.real):
        raise ValueError("the step does not lead from START to STOP; the order is START:STOP:STEP")
    values = start + step * np.arange(int(steps.real * (1 + 1e-12) + 1e-9) + 1)
    parts = (start.real, start.imag, step.real, step.imag)
    decimals = max(-int(_decimal(part).as_tuple().exponent) for part in parts)
    fits_a_double = decimals <= _EXACT_POWERS_OF_TEN and np.abs(values).max() < 10.0 ** (
        15 - decimals
    )
    return np.asarray(values.round(decimals) + 0.0 if fits_a_double else values)


def _real(text: str) -> float:
    if not re.fullmatch(f"[+-]?{_NUMBER}", text):
        raise ValueError(f"{text!r} is not a real number")
    return float(text)


def _complex(text: str) -> complex:
    if pair := _PAIR.fullmatch(text):
        return complex(float(pair[1]), float(pair[2]))
    match = _COMPLEX.fullmatch(text[1:-1] if text[:1] + text[-1:] == "()" else text)
    if not match or not match[0]:
        raise ValueError(f"{text!r} is not a number such as 0.1+0.27j, 5-j1 or (5,-1)")
    size = match["before"] or match["after"] or "1"
    imaginary = 0.0 if match["sign"] is None else float(match["sign"] + size)
    return complex(float(match["real"] or 0), imaginary)
