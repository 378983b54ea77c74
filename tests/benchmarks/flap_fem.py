"""The flap guide in front of a sheet by NGSolve's hp finite elements: a peer and an outside check.

X is measured from the ground plane and Y from the axis; by symmetry only Y > 0 is meshed. The mesh
is a grid of quadrilaterals, with rings of shrinking size and falling order around the flap's edge.
Exact modal ports close the guide and the space between ground plane and sheet. They stand right
beside the rings, and unlike a PML they hold at the resonances. The interior is real, and its
element bubbles are condensed. Each spacing gets its own mesh, and everything runs on one thread.
"""

import itertools
import math
import os
from contextlib import contextmanager
from dataclasses import dataclass

import ngsolve
import numpy as np
from netgen import meshing
from scipy import sparse
from scipy.sparse.linalg import splu
from scipy.special import roots_legendre

WAVENUMBER = 2 * math.pi
LEGENDRE_NODES, LEGENDRE_WEIGHTS = roots_legendre(32)
SHAPES = {}  # a side's shape functions at those nodes, by their number


@dataclass(frozen=True)
class Settings:
    """The defaults meet about 1e-6, and are where the tuning for a race starts."""

    order: int = 7  # of the grid's elements
    cell: float = 0.6  # their largest side, in wavelengths
    patch: float = 0.4  # the largest half side of the square that holds the rings
    rings: int = 9
    shrink: float = 0.21  # from one ring to the next
    outer_order: int = 6
    inner_order: int = 2
    port_decay: float = 4.0  # a port drops modes that fall by exp(-this) on their way to it


BEST = Settings()
CONVERGED = Settings(15, 0.6, 0.3, 18, 0.25, 14, 4, 16.0)  # for checks to about 1e-10


@contextmanager
def without_remarks():
    """Discard what compiled code writes to standard error."""
    saved, sink = os.dup(2), os.open(os.devnull, os.O_WRONLY)
    os.dup2(sink, 2)
    try:
        yield
    finally:
        os.dup2(saved, 2)
        os.close(saved)
        os.close(sink)


def grid_lines(first, last, cell):
    """Distances from the edge, from ``first`` to ``last``, in cells that grow up to ``cell``."""
    lines = [first]
    while 3 * lines[-1] < min(cell, last - lines[-1]):
        lines.append(3.5 * lines[-1])
    count = math.ceil((last - lines[-1]) / cell - 1e-9)
    return lines[:-1] + np.linspace(lines[-1], last, count + 1).tolist()


class Grid:
    """The mesh, in coordinates (X - flap, Y - width/2) about the edge."""

    def __init__(self, width, flap, spacing, settings, beside=None):
        half = min(settings.patch, width / 2, spacing, flap or math.inf)

        def lines(length):  # a patch may stretch a little rather than leave a sliver
            return grid_lines(length if length < 1.5 * half else half, length, settings.cell)

        behind = lines(flap) if flap else []
        if flap < settings.patch:  # the guide's port goes below the ground plane
            behind += grid_lines(flap or half, 1.5 * settings.patch, settings.cell)[bool(flap) :]
        self.xs = [-x for x in reversed(behind)] + [0, *lines(spacing)]
        self.ys = [-y for y in reversed(lines(width / 2))] + [0, *lines(beside or settings.patch)]
        self.flap, self.settings = flap, settings
        orders = np.linspace(settings.outer_order, settings.inner_order, settings.rings)
        self.ring_orders = [round(order) for order in orders]
        self.numbers, self.cells, self.orders = {}, [], []
        for xs, ys in itertools.product(itertools.pairwise(self.xs), itertools.pairwise(self.ys)):
            if xs[0] >= -flap or ys[1] <= 0:
                self._fill(xs, ys)

    def _add(self, order, *corners):
        self.cells.append([self.numbers.setdefault(point, len(self.numbers)) for point in corners])
        self.orders.append(order)

    def _fill(self, xs, ys):
        settings = self.settings
        if 0 not in xs or 0 not in ys:
            self._add(
                settings.order, (xs[0], ys[0]), (xs[1], ys[0]), (xs[1], ys[1]), (xs[0], ys[1])
            )
            return
        x, y = sum(xs), sum(ys)
        for order in self.ring_orders:
            inner_x, inner_y = settings.shrink * x, settings.shrink * y
            self._add(order, (inner_x, 0), (x, 0), (x, y), (inner_x, inner_y))
            self._add(order, (inner_x, inner_y), (x, y), (0, y), (0, inner_y))
            x, y = inner_x, inner_y
        self._add(settings.inner_order, (0, 0), (x, 0), (x, y), (0, y))

    def _boundary(self, start, end):
        """The number of the boundary on which a cell's side lies, if any: see `space`."""
        (x, y), (end_x, end_y) = start, end
        if x == end_x:
            if x == self.xs[-1] or (x == -self.flap and y + end_y > 0):
                return 1
            return 2 if x == self.xs[0] else None
        if y == end_y == 0 and x + end_x < 0:
            return 1
        return 3 if y == end_y == self.ys[-1] else None

    def space(self):
        """The finite-element space, which vanishes on the metal."""
        points = list(self.numbers)
        mesh = meshing.Mesh(dim=2)
        mesh.AddPoints(np.array([(x, y, 0.0) for x, y in points]))
        mesh.AddElements(2, mesh.AddRegion("air", 2), np.array(self.cells, np.int32), base=0)
        sides = {
            (min(a, b), max(a, b)) for c in self.cells for a, b in itertools.pairwise([*c, c[0]])
        }
        boundaries = {1: [], 2: [], 3: [], None: []}
        for a, b in sorted(sides):
            boundaries[self._boundary(points[a], points[b])].append((a, b))
        for number, name in enumerate(("metal", "guide", "side"), 1):
            segments = np.array(boundaries[number], np.int32)
            mesh.AddElements(1, mesh.AddRegion(name, 1), segments, base=0)
        mesh = ngsolve.Mesh(mesh)
        for number, order in enumerate(self.orders):
            mesh.SetElementOrder(ngsolve.ElementId(ngsolve.VOL, number), order)
        # Taking the orders from the mesh is much faster than setting them edge by edge, but
        # NGSolve prints a remark on every use of the undocumented flag.
        with without_remarks():
            return ngsolve.H1(mesh, relorder=0, dirichlet="metal")


def port(space, name, axis, modes, wavenumbers):
    """Each unknown's share of each of a port's modes, a row per mode, and their decay rates."""
    mesh = space.mesh
    nodes, weights = (LEGENDRE_NODES + 1) / 2, LEGENDRE_WEIGHTS / 2
    shares = np.zeros((len(wavenumbers), space.ndof))
    for element in mesh.Boundaries(name).Elements():
        element = ngsolve.ElementId(element)
        numbers = space.GetDofNrs(element)
        if len(numbers) not in SHAPES:
            functions = space.GetFE(element)
            SHAPES[len(numbers)] = np.array([functions.CalcShape(t).NumPy().copy() for t in nodes])
        start, end = (mesh[vertex].point[axis] for vertex in mesh[element].vertices)
        values = modes(np.outer(wavenumbers, end + nodes * (start - end)))
        shares[:, numbers] += values * weights * abs(end - start) @ SHAPES[len(numbers)]
    return shares, np.sqrt(wavenumbers**2 - WAVENUMBER**2 + 0j)


def guide_port(space, grid, width):
    """The port in the guide; its first mode is TE01."""
    highest = math.hypot(WAVENUMBER, grid.settings.port_decay / -grid.xs[0])
    wavenumbers = np.arange(1, highest * width / np.pi + 2, 2) * np.pi / width
    return port(space, "guide", 1, lambda t: 2 / math.sqrt(width) * np.sin(-t), wavenumbers)


def reflection(width, flap, spacing, settings=BEST):
    """The reflection coefficient of the TE01 mode at the mouth, for one spacing."""
    grid = Grid(width, flap, spacing, settings)
    space = grid.space()
    u, v = space.TnT()
    form = ngsolve.BilinearForm(space, symmetric=True, condense=True, keep_internal=False)
    form += (ngsolve.grad(u) * ngsolve.grad(v) - WAVENUMBER**2 * u * v) * ngsolve.dx
    form.Assemble()
    values, columns, starts = form.mat.CSR()
    free = np.flatnonzero(list(space.FreeDofs(coupling=True)))
    matrix = sparse.csc_array((values.NumPy(), columns, starts), (space.ndof,) * 2)[:, free][free]
    # SuperLU is faster here than NGSolve's own sparse Cholesky factorization.
    factors = splu(matrix, "MMD_AT_PLUS_A", 0.01, options={"SymmetricMode": True})

    gap = spacing + flap
    highest = math.hypot(WAVENUMBER, settings.port_decay / grid.ys[-1])
    wavenumbers = np.arange(1, highest * gap / np.pi + 1) * np.pi / gap
    phases = wavenumbers[:, None] * flap
    side = port(space, "side", 0, lambda t: math.sqrt(2 / gap) * np.sin(t + phases), wavenumbers)
    shares, rates = map(np.concatenate, zip(guide_port(space, grid, width), side, strict=True))

    # The interior's answer to each port mode leaves a small system for the modes' amplitudes.
    coupling = shares[:, free] @ factors.solve(shares[:, free].T)
    amplitudes = np.linalg.solve(np.eye(len(rates)) + coupling * rates, 2 * rates[0] * coupling[0])
    return complex((amplitudes[0] - 1) * np.exp(-2 * rates[0] * grid.xs[0]))
