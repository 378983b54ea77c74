"""Appendix I of Tsai and Rudduck (1968), slowly and on SciPy's special functions."""

import numpy as np
from scipy.special import hankel2, wofz

from support import reference_rows

K = 2 * np.pi


def wedge(r, angle, n=2, smallest_cosine_sum=None):
    """VB, with the angle in radians. The last argument stands in for 1 + cos beside a boundary."""
    total = 0
    for sign in (1, -1):
        turns = np.rint((angle + sign * np.pi) / (2 * np.pi * n))
        offset = np.pi + sign * (angle - 2 * np.pi * n * turns)
        root = np.sqrt(2) * np.abs(np.sin(offset / 2))
        if smallest_cosine_sum is not None:
            root = np.where(root**2 < 1e-7, np.sqrt(smallest_cosine_sum), root)
        tail = wofz(np.exp(0.75j * np.pi) * np.sqrt(K * r) * root)
        total = total + root / np.tan(offset / (2 * n)) * tail
    return -np.exp(-1j * K * r) / (2 * np.sqrt(2) * n) * total


def _second_diffraction(width, r, angle):
    reduced = width * r / (width + r)
    spreading = np.exp(1j * K * (reduced - r - width) - 0.25j * np.pi) / np.sqrt(r + width)
    return -np.sqrt(2) / K * spreading * (wedge(reduced, angle) - wedge(reduced, angle + np.pi))


def _simpson(integrand, lower, upper):
    previous = np.inf
    for intervals in (2, 4, 8, 16, 32):
        weights = np.r_[1, np.resize([4, 2], intervals - 1), 1] * (upper - lower) / (3 * intervals)
        integral = integrand(np.linspace(lower, upper, intervals + 1)) @ weights
        parts = integral.view(float)
        if (np.abs(parts - previous) <= 1e-3 * np.abs(parts)).all():
            break
        previous = parts
    return integral


def reflected_field(width, flap, distance, y, smallest_cosine_sum=None):
    """E_RD + E_RS for the points of one card, by the listing's quadrature."""
    y = np.asarray(y)[:, None]

    def green(offset):
        r = np.hypot(distance, offset)
        return K * distance * hankel2(1, K * r) / (2j * r)

    def beside_mouth(s):
        path, angle = np.hypot(s, 2 * flap), np.arctan2(s, 2 * flap)
        lit, dark = (wedge(path, angle + turn, 2, smallest_cosine_sum) for turn in (np.pi, -np.pi))
        rays = lit - dark - _second_diffraction(width, path, 1.5 * np.pi - angle)
        return rays * (green(y - s) + green(y + width + s))

    mouth = _simpson(lambda s: np.exp(-2j * K * flap) * green(y - s), -width, -1e-4)
    return mouth + sum(_simpson(beside_mouth, max(end - 1, 1e-4), end) for end in range(1, 12))


def table_entries(table, field):
    """Printed less computed, in units of the last printed digit, for Table Ia, Ib, IIa or IIb.

    ``field`` takes a card's width, flap, distance and points. The columns are the field's
    magnitude and phase, and those of the line source that matches it on the axis.
    """
    rows = [r for r in reference_rows("flap_listing/printed_tables.csv") if r["table"] == table]
    width, flap, distance = (rows[0][name] for name in "afd")
    printed = np.reshape([row["corrected"] or row["printed"] for row in rows], (10, 4))
    off_axis = width / 6 * np.arange(10)
    values = field(width, flap, distance, off_axis - width / 2)
    path = np.hypot(distance + (2 * flap if table.endswith("b") else 0), off_axis)
    line = values[0] * np.sqrt(path[0] / path) * np.exp(-1j * K * (path - path[0]))
    computed = [part for z in (values, line) for part in (np.abs(z), np.angle(z, deg=True))]
    return (printed - np.transpose(computed)) / [1e-5, 0.1, 1e-5, 0.1]
