"""The Galerkin matrix of the guide and its flaps, radiating into the empty half space.

Two conditions fix the unknowns of `_basis`: dEz/dX is continuous across the opening, and Ez
vanishes on the flaps. Tested with the same functions they give a complex symmetric matrix.
"""

import math
from collections.abc import Callable
from functools import lru_cache, reduce
from typing import TypeVar

import numpy as np
from scipy.special import betainc, j0, j1, y0, y1

from pyscatter._numerics.quadrature import gauss
from pyscatter._sweep import blocks, watched
from pyscatter._types import WAVENUMBER, ComplexArray, FloatArray
from pyscatter.flap._basis import (
    KEPT_TABLES,
    Basis,
    decay_rate,
    flap_functions,
    opening_functions,
    stretch,
    stretch_slope,
    stretch_step,
)

_BASE_NODES = 20
# A term adds 4 to the degree of a product, or 2 Gauss nodes, which the grading thins 2.2 times.
_NODES_PER_TERM = 4.7
_BLOCK_NODES = 6000  # of a double integral at a time, which bounds the memory
_MOST_KEPT_TERMS = 20  # a double integral's table grows as their cube, and has 4 MB here

_Nodes = TypeVar("_Nodes")


def line_source(distance: FloatArray) -> ComplexArray:
    """The free-space Green's function -(j/4) H0(kr)."""
    argument = WAVENUMBER * distance
    return np.asarray(-0.25 * y0(argument) - 0.25j * j0(argument), dtype=complex)


def aperture_kernel(height: FloatArray, offset: FloatArray) -> ComplexArray:
    """The field at a height above the ground plane due to unit field on an element of it."""
    distance = np.hypot(height, offset)
    argument = WAVENUMBER * distance
    scale = -WAVENUMBER / 2 * height / distance
    return np.asarray(scale * (y1(argument) + 1j * j1(argument)), dtype=complex)


def guide_modes(basis: Basis, count: int) -> tuple[FloatArray, FloatArray]:
    """Transverse wavenumbers of the first even modes, and each function's share of each mode."""
    wavenumbers = (2 * np.arange(count) + 1) * np.pi / basis.width
    shares = np.zeros((count, basis.size))
    for part in blocks(count, 256):
        shares[part, : basis.opening_terms] = basis.opening_spectrum(wavenumbers[part])
    return wavenumbers, math.sqrt(2 / basis.width) * shares


def half_space_matrix(basis: Basis) -> ComplexArray:
    """The matrix without the sheet."""
    opening, flaps = slice(basis.opening_terms), slice(basis.opening_terms, None)
    matrix = -_modal_remainder(basis)
    matrix[opening, opening] -= _opening_block(basis)
    if basis.flap_terms:
        matrix[opening, flaps] = _coupling_block(basis)
        matrix[flaps, opening] = matrix[opening, flaps].T
        matrix[flaps, flaps] = _flap_block(basis)
    return matrix


@lru_cache(maxsize=KEPT_TABLES)
def _graded_rule(terms: int) -> tuple[FloatArray, FloatArray]:
    """A rule for logarithms at both ends of (0, 1). Reversed, its nodes are 1 - x in full."""
    u, weights = gauss(math.ceil(_BASE_NODES + _NODES_PER_TERM * terms))
    return betainc(4, 4, u), 140 * weights * (u * (1 - u)) ** 3


def _over_square(
    nodes: Callable[[int, slice], _Nodes], terms: int, integral: Callable[[_Nodes], ComplexArray]
) -> ComplexArray:
    """A symmetric double integral, from the nodes (x_i, x_i x_j) below its diagonal, by rows i."""
    if terms <= _MOST_KEPT_TERMS:
        triangle = integral(_all_rows(nodes, terms))
    else:
        count = len(_graded_rule(terms)[0])
        parts = watched(blocks(count, _BLOCK_NODES // count + 1))
        triangle = reduce(np.add, (integral(nodes(terms, rows)) for rows in parts))
    square: ComplexArray = triangle + triangle.T
    return square


@lru_cache(maxsize=KEPT_TABLES)
def _all_rows(nodes: Callable[[int, slice], _Nodes], terms: int) -> _Nodes:
    return nodes(terms, slice(None))


def _tested(kernel: ComplexArray, at_rows: FloatArray, at_sources: FloatArray) -> ComplexArray:
    """The sum over i and j of at_rows[i, m] kernel[i, j] at_sources[i, j, n]."""
    sums = np.stack([kernel.real, kernel.imag], axis=1) @ at_sources  # quicker in real arithmetic
    return np.asarray(at_rows.T @ (sums[:, 0] + 1j * sums[:, 1]), dtype=complex)


class _OpeningNodes:
    """What `_opening_block` needs on some rows of nodes, for an opening of unit width."""

    def __init__(self, terms: int, rows: slice) -> None:
        x, weights = _graded_rule(terms)
        complement = x[::-1]
        z = x[rows, None]
        source = z * x
        # The stretch is symmetric, and only the end at 0 keeps all its digits.
        self.apart = stretch_step(np.minimum(source, complement[rows, None]), z * complement)
        rest = stretch(complement[rows, None]) + stretch(source)  # 1 - apart
        self.guide = np.log(np.sin(np.pi / 2 * rest) / np.sin(np.pi / 2 * self.apart)) / np.pi
        self.weight = z * weights[rows, None] * weights
        self.area = self.weight * stretch_slope(z) * stretch_slope(source)
        self.values, self.slopes = zip(
            opening_functions(terms, x[rows]), opening_functions(terms, source), strict=True
        )


def _opening_block(basis: Basis) -> ComplexArray:
    """The half space, and the two slowest parts of the guide's modal series in closed form."""

    def integral(nodes: _OpeningNodes) -> ComplexArray:
        outside = 2 * line_source(basis.width * nodes.apart)
        of_slopes = _tested(nodes.weight * (outside + nodes.guide), *nodes.slopes)
        of_values = _tested(nodes.area * (outside + nodes.guide / 2), *nodes.values)
        return of_slopes - (WAVENUMBER * basis.width) ** 2 * of_values

    return _over_square(_OpeningNodes, basis.opening_terms, integral)


def _modal_remainder(basis: Basis) -> ComplexArray:
    """What `_opening_block` leaves of the guide's modal series."""
    count = math.ceil((20 + 2 * basis.opening_terms) * max(1, basis.width))
    wavenumbers, shares = guide_modes(basis, count)
    remainder = decay_rate(wavenumbers) - wavenumbers + WAVENUMBER**2 / (2 * wavenumbers)
    return (shares.T * remainder) @ shares


@lru_cache(maxsize=KEPT_TABLES)
def _coupling_tables(opening_terms: int, flap_terms: int) -> tuple[FloatArray, ...]:
    """For unit lengths: the nodes' distances from the flap's foot, with M dY; and with J dX."""
    z, opening_weights = _graded_rule(opening_terms)
    s, flap_weights = _graded_rule(max(flap_terms, opening_terms))
    opening = opening_functions(opening_terms, z)[0].T * opening_weights * stretch_slope(z)
    flap = flap_functions(flap_terms, s) * flap_weights[:, None]
    return stretch(z[::-1, None]), opening, s[::-1] * (1 + s), flap


def _coupling_block(basis: Basis) -> ComplexArray:
    """The opening's field on both flaps."""
    offset, opening, height, flap = _coupling_tables(basis.opening_terms, basis.flap_terms)
    kernel = aperture_kernel(basis.flap * height, basis.width * offset)
    return 2 * basis.width * opening @ kernel @ flap


class _FlapNodes:
    """What `_flap_block` needs on some rows of nodes, for a flap of unit length."""

    def __init__(self, terms: int, rows: slice) -> None:
        x, weights = _graded_rule(terms)
        complement = x[::-1]
        s = x[rows, None]
        source = s * x
        self.apart = s * complement * (s + source)
        self.to_image = self.apart + 2 * complement[rows, None] * (1 + s)
        self.weight = s * weights[rows, None] * weights
        self.values = flap_functions(terms, x[rows]), flap_functions(terms, source)


def _flap_block(basis: Basis) -> ComplexArray:
    """The field on both flaps of their currents and of the images in the ground plane."""

    def both_flaps(along: FloatArray) -> ComplexArray:
        return line_source(along) + line_source(np.sqrt(along**2 + basis.width**2))

    def integral(nodes: _FlapNodes) -> ComplexArray:
        kernel = both_flaps(basis.flap * nodes.apart) - both_flaps(basis.flap * nodes.to_image)
        return _tested(2 * nodes.weight * kernel, *nodes.values)

    return _over_square(_FlapNodes, basis.flap_terms, integral)
