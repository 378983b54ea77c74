"""Cosine series in the angles, and their sums on long sweeps.

A current depends on phi0 only through exp(jkx cos phi0), so it is a series in cos(m phi0) of little
more than ka terms, whatever the impedance; its moment is such a series in both angles. Even and odd
m belong to the parts that are even and odd in x. The first axis of every table here is that parity.
"""

import math
from collections.abc import Callable
from functools import lru_cache, partial
from typing import TypeAlias

import numpy as np

from pyscatter import _kernels, _sweep
from pyscatter._core import api
from pyscatter._types import ComplexArray, FloatArray

Table: TypeAlias = Callable[[FloatArray], FloatArray | ComplexArray]  # to (parity, point, term)

PARITY = np.array([1.0, -1.0])[:, None, None]

_BLOCK_ENTRIES = 2**17


def harmonic_count(ka: float, tol: float) -> int:
    """Harmonics of each parity, up to the order m at which J_m(ka) falls below ``tol``."""
    transition = 1.05 * math.cbrt(ka * math.log(tol) ** 2)  # the Airy function's decay
    return math.ceil((ka + transition + 3) / 2)


def orders(count: int) -> FloatArray:
    """The first ``count`` even and the first ``count`` odd numbers, as two rows."""
    return np.arange(2.0 * count).reshape(count, 2).T


def _phasors(degrees: FloatArray, count: int) -> ComplexArray:
    """exp(j m phi) at [m, angle], for m below ``count``. Products are far cheaper than cosines."""
    table = np.empty((count, len(degrees)), dtype=np.complex128)
    table[0], factor, filled = 1, np.exp(np.fmod(degrees, 360) * (1j * math.pi / 180)), 1
    while filled < count:
        np.multiply(table[: min(filled, count - filled)], factor, out=table[filled : 2 * filled])
        factor, filled = factor * factor, 2 * filled
    return table


def cosines(degrees: FloatArray, count: int) -> FloatArray:
    """The table of cos(m phi)."""
    table = _phasors(degrees, 2 * count).real.reshape(count, 2, -1)
    return np.ascontiguousarray(table.transpose(1, 2, 0))


def sample_angles(count: int) -> FloatArray:
    """Midpoints of equal parts of the first quadrant, in degrees. None is grazing."""
    return np.arange(0.5, count) * (90 / count)


@lru_cache(maxsize=2)
def projector(count: int) -> ComplexArray:
    """The matrix that turns a row of values at `sample_angles` into coefficients of `cosines`."""
    table = cosines(sample_angles(count), count) * (2 / count)
    table[0, :, 0] /= 2
    return table.astype(np.complex128)


def series_from_samples(samples: ComplexArray) -> ComplexArray:
    """The series in two angles that has these values at the pairs of `sample_angles`."""
    matrix = projector(samples.shape[-1])
    return np.asarray(matrix.mT @ samples @ matrix)


def block_size(series: ComplexArray) -> int:
    """Points to a block, such that its tables stay near the processor's cache."""
    return max(64, _BLOCK_ENTRIES // max(series.shape))


def backscatter(series: ComplexArray) -> Callable[[FloatArray], ComplexArray]:
    """The sum of a series in two equal angles. It folds into a series in cos(2 m phi)."""
    return partial(api.cosine_sums, api.fold_series(series.T), highest_build=_kernels.BUILD)


def bistatic(series: ComplexArray, phi0: FloatArray) -> Callable[[FloatArray], ComplexArray]:
    """The sum of a series in two angles, the second of which has this one value."""
    by_order = (cosines(phi0, series.shape[-1]) @ series.mT).T.ravel()
    return lambda phi: api.cosine_sums(by_order, phi / 2, _kernels.BUILD)


def sum_pairs(
    table: Table, series: ComplexArray, points: FloatArray, phi0: FloatArray, workers: int | None
) -> ComplexArray:
    """table(point) . series . cosines(phi0), summed over the parities, for each pair."""
    harmonics = partial(cosines, count=series.shape[-1])
    rows, row_of = np.unique(points, return_inverse=True)
    columns, column_of = np.unique(phi0, return_inverse=True)
    if len(rows) * len(columns) > 4 * len(points):  # scattered pairs, which share little

        def block(points: FloatArray, phi0: FloatArray) -> ComplexArray:
            return np.asarray(np.einsum("pij,pij->i", table(points) @ series, harmonics(phi0)))

        return _sweep.map_blocks(block, points, phi0, size=block_size(series), workers=workers)
    if len(rows) <= len(columns):
        return _sum_grid(table(rows) @ series, harmonics, columns, workers)[row_of, column_of]
    few = harmonics(columns) @ series.mT
    return _sum_grid(few, table, rows, workers)[column_of, row_of]


def _sum_grid(
    few: FloatArray | ComplexArray, table: Table, many: FloatArray, workers: int | None
) -> ComplexArray:
    """Each of a few single series, summed at each of many points."""
    series = np.asarray(few, dtype=np.complex128)

    def block(points: FloatArray) -> ComplexArray:
        return np.asarray((series @ table(points).mT).sum(axis=0))

    return _sweep.map_blocks(block, many, size=block_size(series), workers=workers)
