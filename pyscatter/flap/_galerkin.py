"""The Galerkin matrix of the guide and its flaps, radiating into the empty half space.

Two conditions fix the unknowns of `_basis`: dEz/dX is continuous across the opening, and Ez
vanishes on the flaps. Tested with the same functions they give a complex symmetric matrix.
"""

import math
from collections.abc import Callable
from functools import reduce

import numpy as np
from scipy.special import betainc, j0, j1, y0, y1

from pyscatter._numerics.quadrature import gauss
from pyscatter._sweep import blocks, watched
from pyscatter._types import WAVENUMBER, ComplexArray, FloatArray
from pyscatter.flap._basis import Basis, decay_rate, stretch, stretch_slope, stretch_step

_BASE_NODES = 20
# A term adds 4 to the degree of a product, or 2 Gauss nodes, which the grading thins 2.2 times.
_NODES_PER_TERM = 4.7
_BLOCK_NODES = 6000  # of a double integral at a time, which bounds the memory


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


def _graded_rule(terms: int) -> tuple[FloatArray, FloatArray]:
    """A rule for logarithms at both ends of (0, 1). Reversed, its nodes are 1 - x in full."""
    u, weights = gauss(math.ceil(_BASE_NODES + _NODES_PER_TERM * terms))
    return betainc(4, 4, u), 140 * weights * (u * (1 - u)) ** 3


def _over_square(triangle_rows: Callable[[slice], ComplexArray], count: int) -> ComplexArray:
    """A symmetric double integral, from the rows of nodes that lie below its diagonal."""
    parts = blocks(count, _BLOCK_NODES // count + 1)
    triangle = reduce(np.add, map(triangle_rows, watched(parts)))
    square: ComplexArray = triangle + triangle.T
    return square


def _row_sums(kernels: list[ComplexArray], functions: FloatArray) -> list[ComplexArray]:
    """For each kernel, the sum over j of kernel[i, j] functions[i, j, n], in real arithmetic."""
    parts = np.stack([part for kernel in kernels for part in (kernel.real, kernel.imag)], axis=1)
    sums = np.moveaxis(parts @ functions, 1, 0)
    return list(sums[::2] + 1j * sums[1::2])


def _opening_block(basis: Basis) -> ComplexArray:
    """The half space, and the two slowest parts of the guide's modal series in closed form."""
    x, weights = _graded_rule(basis.opening_terms)
    complement = x[::-1]
    values, slopes = basis.opening_functions(x)

    def triangle_rows(rows: slice) -> ComplexArray:
        z = x[rows, None]
        source, weight = z * x, z * weights[rows, None] * weights
        # The stretch is symmetric, and only the end at 0 keeps all its digits.
        apart = stretch_step(np.minimum(source, complement[rows, None]), z * complement)
        rest = stretch(complement[rows, None]) + stretch(source)  # 1 - apart
        guide = np.log(np.sin(np.pi / 2 * rest) / np.sin(np.pi / 2 * apart)) / np.pi
        outside = 2 * line_source(basis.width * apart)
        area = (WAVENUMBER * basis.width) ** 2 * stretch_slope(z) * stretch_slope(source)
        of_slopes, of_values = _row_sums(
            [weight * (outside + guide), weight * area * (outside + guide / 2)],
            basis.opening_legendre(source),
        )
        triangle: ComplexArray = slopes[rows].T @ basis.opening_from_legendre(of_slopes)[1]
        triangle -= values[rows].T @ basis.opening_from_legendre(of_values)[0]
        return triangle

    return _over_square(triangle_rows, len(x))


def _modal_remainder(basis: Basis) -> ComplexArray:
    """What `_opening_block` leaves of the guide's modal series."""
    count = math.ceil((20 + 2 * basis.opening_terms) * max(1, basis.width))
    wavenumbers, shares = guide_modes(basis, count)
    remainder = decay_rate(wavenumbers) - wavenumbers + WAVENUMBER**2 / (2 * wavenumbers)
    return (shares.T * remainder) @ shares


def _coupling_block(basis: Basis) -> ComplexArray:
    """The opening's field on both flaps."""
    z, opening_weights = _graded_rule(basis.opening_terms)
    s, flap_weights = _graded_rule(max(basis.flap_terms, basis.opening_terms))
    height = basis.flap * s[::-1] * (1 + s)
    kernel = aperture_kernel(height, basis.width * stretch(z[::-1, None]))
    opening = basis.opening_functions(z)[0].T * (basis.width * opening_weights * stretch_slope(z))
    return 2 * opening @ kernel @ (basis.flap_functions(s) * flap_weights[:, None])


def _flap_block(basis: Basis) -> ComplexArray:
    """The field on both flaps of their currents and of the images in the ground plane."""
    x, weights = _graded_rule(basis.flap_terms)
    complement = x[::-1]
    values = basis.flap_functions(x)

    def both_flaps(along: FloatArray) -> ComplexArray:
        return line_source(along) + line_source(np.sqrt(along**2 + basis.width**2))

    def triangle_rows(rows: slice) -> ComplexArray:
        s = x[rows, None]
        source, weight = s * x, s * weights[rows, None] * weights
        apart = basis.flap * s * complement * (s + source)
        height = basis.flap * complement[rows, None] * (1 + s)
        kernel = both_flaps(apart) - both_flaps(apart + 2 * height)
        return values[rows].T @ _row_sums([2 * weight * kernel], basis.flap_functions(source))[0]

    return _over_square(triangle_rows, len(x))
