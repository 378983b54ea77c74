"""Numbers, lengths, frequencies and sweeps as people type them."""

import re
from collections.abc import Callable
from decimal import Decimal
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

MOST_POINTS = 2_000_000
SPEED_OF_LIGHT = 299_792_458

Values: TypeAlias = NDArray[Any]  # without an axis for one value, with one for a sweep

_NUMBER = r"(?:(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[+-]?[0-9]+)?|inf)"
_IMAGINARY = rf"(?:[ij]\*?(?P<after>{_NUMBER})|(?P<before>{_NUMBER})?\*?[ij])"
_COMPLEX = re.compile(rf"(?:(?P<real>[+-]?{_NUMBER})(?=[+-]|$))?(?:(?P<sign>[+-]?){_IMAGINARY})?")
_PAIR = re.compile(rf"\(([+-]?{_NUMBER}),([+-]?{_NUMBER})\)")

_METRES = {"mm": 1e-3, "cm": 1e-2, "in": 0.0254, "m": 1.0}
_WAVELENGTHS = "wl"
_HERTZ = {"thz": 1e12, "ghz": 1e9, "mhz": 1e6, "khz": 1e3, "hz": 1.0}
_MOST_BARE_GIGAHERTZ, _LEAST_BARE_HERTZ = 1e3, 1e6


def reals(text: str) -> Values:
    return _values(_tidied(text), _real)


def complexes(text: str) -> Values:
    return _values(_tidied(text), _complex).astype(complex)


def integers(text: str) -> Values:
    values = reals(text)
    if not (np.abs(values) < 2**31).all() or (values != values.round()).any():
        raise ValueError("not a whole number of a sensible size")
    return values.astype(int)


def lengths(text: str, frequency: Values | None) -> tuple[Values, Values | None]:
    """In wavelengths; and given a frequency also in millimetres, which a bare length then means."""
    values, unit = _with_unit(text, [*_METRES, _WAVELENGTHS])
    if frequency is None:
        if unit in _METRES:
            raise ValueError(f"a length in {unit} needs --frequency")
        return values, None
    if values.ndim and frequency.ndim:
        raise ValueError("--frequency is swept too, but only one parameter can be")
    if unit == _WAVELENGTHS:
        return values, np.asarray(values * (1e3 * SPEED_OF_LIGHT) / frequency)
    metres = _METRES[unit or "mm"]
    millimetres = values
    if unit not in (None, "mm"):  # 0.07cm is 0.7 mm, not 0.7000000000000001
        millimetres = np.strings.mod("%.15g", values * metres * 1e3).astype(float)
    return np.asarray(values * metres * frequency / SPEED_OF_LIGHT), np.asarray(millimetres)


def frequencies(text: str) -> Values:
    """In hertz."""
    values, unit = _with_unit(text, list(_HERTZ))
    if not (np.isfinite(values) & (values > 0)).all():
        raise ValueError("a frequency must be positive and finite")
    if unit is None and values.max() > _MOST_BARE_GIGAHERTZ and values.min() < _LEAST_BARE_HERTZ:
        raise ValueError("give the unit, as in 2450MHz")
    bare = "ghz" if values.max() <= _MOST_BARE_GIGAHERTZ else "hz"
    return np.asarray(values * _HERTZ[unit or bare])


def _tidied(text: str) -> str:
    text = re.sub("[\u2212\u2013]", "-", text.lower())
    if re.search(r"[0-9.]\s+[0-9.]", text):
        raise ValueError("a space stands between two numbers; part them by a comma")
    return "".join(text.split())


def _with_unit(text: str, units: list[str]) -> tuple[Values, str | None]:
    """A sweep may name its unit once or after each number."""
    text = _tidied(text)
    unit = re.compile(rf"(?<=[0-9.])({'|'.join(units)})(?=[:,]|$)")
    named = set(unit.findall(text))
    if len(named) > 1:
        raise ValueError("a sweep takes one unit throughout")
    return reals(unit.sub("", text)), next(iter(named), None)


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
    steps = (stop - start) / step
    if not abs(steps.real) < MOST_POINTS:
        raise ValueError(f"the limit for a sweep is {MOST_POINTS:,} points")
    if steps.real < 0 or abs(steps.imag) > 1e-9 * abs(steps.real):
        raise ValueError("the step does not lead from START to STOP")
    values = start + step * np.arange(int(steps.real * (1 + 1e-12) + 1e-9) + 1)
    parts = (start.real, start.imag, step.real, step.imag)
    decimals = max(-int(Decimal(repr(part)).as_tuple().exponent) for part in parts)
    fits_a_double = decimals <= 15 and np.abs(values).max() < 10.0 ** (15 - decimals)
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
