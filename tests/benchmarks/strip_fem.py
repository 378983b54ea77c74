"""The resistive strip by NGSolve's hp finite elements: a peer and an outside check.

E polarization. The scattered Ez is even in y, and is split into its even and odd parts in x, so
only the quarter plane x, y > 0 is meshed and assembled. The mesh is a grid of rectangles, with
rings of shrinking size and falling order around the edge. The PML turns y, and x beyond the edge,
into the complex plane from the very start, so no element is spent on a gap of air. Element bubbles
are condensed, and one factorization for each parity serves all angles.

`BEST` is the cheapest mesh that simulated annealing over 6700 settings found for 1e-6 of the peak,
at width 5, R = 0.55 and 181 angles. The race tunes it anew for each strip. It all runs on one
thread: no TaskManager is started.
"""

import cmath
import itertools
import math
from dataclasses import dataclass

import ngsolve
import numpy as np
from netgen import meshing
from scipy import sparse
from scipy.sparse.linalg import splu
from scipy.special import cosdg, roots_legendre

WAVENUMBER = 2 * math.pi


@dataclass(frozen=True)
class Settings:
    """Lengths are in wavelengths."""

    order: int = 7  # of the rectangles on the strip
    cell: float = 1.2  # their greatest length
    patch: float = 0.74  # the half side of the square that holds the rings
    rings: int = 2
    shrink: float = 0.15  # from one ring to the next
    outer_order: int = 6
    inner_order: int = 3
    depth: float = 2.5  # of the PML
    layers: int = 1  # of its rectangles beyond the patch, which grow geometrically
    far_order: int = 6  # their order
    tilt: float = 50.0  # of its complex coordinate, in degrees


BEST = Settings()


def cells(width, settings):
    """Each quadrilateral's order and corners, with x measured from the edge."""
    patch = min(settings.patch, width / 4)
    count = math.ceil((width / 2 - patch) / settings.cell)
    outwards = [0, *np.geomspace(patch, settings.depth, settings.layers + 1)]
    xs = [*np.linspace(-width / 2, -patch, count + 1), *outwards]
    for (left, right), (bottom, top) in itertools.product(
        itertools.pairwise(xs), itertools.pairwise(outwards)
    ):
        if bottom or left * right:
            order = settings.far_order if bottom or left > 0 else settings.order
            yield order, ((left, bottom), (right, bottom), (right, top), (left, top))
    for side in (-1, 1):
        size = patch
        for order in np.linspace(settings.outer_order, settings.inner_order, settings.rings + 1)[
            :-1
        ]:
            inner = size * settings.shrink
            diagonal = (side * size, size), (side * inner, inner)
            yield round(order), ((side * inner, 0), (side * size, 0), *diagonal)
            yield round(order), ((0, inner), (0, size), *diagonal)
            size = inner
        yield settings.inner_order, ((0, 0), (side * size, 0), (side * size, size), (0, size))


def finite_elements(width, settings):
    """The space. A side shared by two cells takes the higher of their orders."""
    numbers, quadrilaterals, orders = {}, [], []
    for order, corners in cells(width, settings):
        quadrilaterals.append([numbers.setdefault(point, len(numbers)) for point in corners])
        orders.append(order)
    grid = meshing.Mesh(dim=2)
    grid.AddPoints(np.array([(x, y, 0.0) for x, y in numbers]))
    grid.AddElements(2, grid.AddRegion("pml", 2), np.array(quadrilaterals, np.int32), base=0)
    lines = {
        "strip": [(x, y) for x, y in numbers if y == 0 and x <= 0],
        "axis": [(x, y) for x, y in numbers if x == -width / 2],
    }
    for name, points in lines.items():
        segments = list(itertools.pairwise(numbers[point] for point in sorted(points)))
        # With the lower number first, all the segments have the same shape functions.
        grid.AddElements(1, grid.AddRegion(name, 1), np.sort(np.int32(segments)), base=0)
    mesh = ngsolve.Mesh(grid)
    space = ngsolve.H1(mesh, order=1, complex=True)
    for order, number in sorted((order, number) for number, order in enumerate(orders)):
        element = mesh[ngsolve.ElementId(ngsolve.VOL, number)]
        for node in (*element.edges, ngsolve.NodeId(ngsolve.ELEMENT, number)):
            space.SetOrder(node, order)
    space.UpdateDofTables()
    return space


def system(space, robin, tilt):
    """The condensed matrix, for du/dy = robin u on the strip."""
    u, v = space.TnT()
    stretch_y = cmath.exp(-1j * math.radians(tilt))
    stretch_x = ngsolve.IfPos(ngsolve.x, stretch_y, 1)
    tensor = ngsolve.CF((stretch_y / stretch_x, 0, 0, stretch_x / stretch_y), dims=(2, 2))
    mass = WAVENUMBER**2 * stretch_y * stretch_x
    form = ngsolve.BilinearForm(space, symmetric=True, condense=True, keep_internal=False)
    form += (tensor * ngsolve.grad(u) * ngsolve.grad(v) - mass * u * v) * ngsolve.dx
    form += robin * u * v * ngsolve.ds("strip")
    form.Assemble()
    entries, columns, starts = form.mat.CSR()
    return sparse.csr_array((entries.NumPy(), columns, starts), (space.ndof,) * 2, copy=True)


def loads(space, width, cosines):
    """The integrals over the strip of each shape function times exp(jkx cos phi)."""
    mesh = space.mesh
    elements = [ngsolve.ElementId(element) for element in mesh.Boundaries("strip").Elements()]
    dofs = [space.GetDofNrs(element) for element in elements]
    longest = max(elements, key=lambda element: space.GetFE(element).ndof)
    functions = space.GetFE(longest)  # they are hierarchical: the others' are the first of these
    nodes, weights = roots_legendre(functions.ndof + 2)
    nodes = (nodes + 1) / 2
    shapes = np.array([functions.CalcShape(t).NumPy().copy() for t in nodes]).T * weights / 2
    on_strip = np.unique(np.concatenate(dofs))
    integrals = np.zeros((len(on_strip), len(cosines)), complex)
    for element, numbers in zip(elements, dofs, strict=True):
        start, end = (mesh[vertex].point[0] + width / 2 for vertex in mesh[element].vertices)
        waves = np.exp(1j * WAVENUMBER * np.outer(end + nodes * (start - end), cosines))
        rows = np.searchsorted(on_strip, numbers)
        integrals[rows] += abs(end - start) * shapes[: len(numbers)] @ waves
    return on_strip, integrals


def reactions(matrix, free, on_strip, load):
    """load^T matrix^-1 load for each column. The columns span a small space: solve for that."""
    basis, sizes, mixtures = np.linalg.svd(load, full_matrices=False)
    rank = np.count_nonzero(sizes > 1e-10 * sizes[0])
    right_sides = (free[:, None] == on_strip) @ basis[:, :rank]
    factors = splu(
        matrix[free][:, free].tocsc(), "MMD_AT_PLUS_A", 0.01, options={"SymmetricMode": True}
    )
    mixtures = sizes[:rank, None] * mixtures[:rank]
    return np.sum(mixtures * (right_sides.T @ factors.solve(right_sides + 0j) @ mixtures), axis=0)


def backscatter(width, resistivity, phi, settings=BEST):
    """The complex far field F, at a flat array of angles in degrees."""
    space = finite_elements(width, settings)
    robin = 0.5j * WAVENUMBER / resistivity
    matrix = system(space, robin, settings.tilt)
    cosines, places = np.unique(np.abs(cosdg(phi)), return_inverse=True)
    on_strip, integrals = loads(space, width, cosines)
    free = space.FreeDofs(coupling=True)
    off_axis = free & ~space.GetDofs(space.mesh.Boundaries("axis"))
    even = reactions(matrix, np.flatnonzero(list(free)), on_strip, integrals.real)
    odd = reactions(matrix, np.flatnonzero(list(off_axis)), on_strip, integrals.imag)
    # The current is Ez/R, so F is the integral of the total field times exp(jkx cos phi).
    moment = width * np.sinc(2 * width * cosines) - 2 * robin * (even - odd)
    return -cmath.exp(0.25j * math.pi) / (2 * resistivity) * moment[places]
