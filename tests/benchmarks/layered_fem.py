"""A gap in a coating and the edge of a slab by NGSolve's hp finite elements: a peer and a check.

The unknown is the field's difference from that of an endless layer, or of free space; its sources
fill the gap, or half of the slab's line. Each structure is cut on its plane of symmetry, which
leaves one corner, at the origin. The mesh is a grid of rectangles that grow away from the corner,
with rings of shrinking size and falling order around it. The PML starts at the corner, so no
element is spent on air. Bubbles are condensed, one factorization for each parity serves all
angles, and it is applied only to a basis of their loads. It all runs on one thread.
"""

import cmath
import itertools
import math
from typing import NamedTuple

import ngsolve
import numpy as np
from netgen import meshing
from ngsolve.comp import IntegrationRuleSpace
from scipy import linalg, sparse
from scipy.special import cosdg, sindg

WAVENUMBER = 2 * math.pi
STRETCH = cmath.exp(-1j * math.radians(55))
DEPTH = 4.0  # of the PML, in wavelengths
SHRINK = 0.15  # from one ring to the next
GROWTH = 3  # from one rectangle to the next, at most


class Case(NamedTuple):
    """A gap of some width in a coating on metal or, with no width, a slab on x > 0."""

    polarization: str
    eps: complex
    thickness: float
    width: float | None = None

    @property
    def height(self):
        """Of the meshed part of the layer."""
        return self.thickness if self.width else self.thickness / 2

    def coefficients(self, eps):
        """The a and b of div(a grad u) + k^2 b u = 0."""
        return (1, eps) if self.polarization == "E" else (1 / eps, 1)


class Settings(NamedTuple):
    order: int
    rings: int


def ticks(patch, end, longest=math.inf):
    """Distances of the grid's lines from the corner."""
    count = math.ceil(math.log(end / patch, GROWTH) - 1e-9)
    ends = [0, *np.geomspace(patch, end, count + 1)]
    pieces = [
        np.linspace(a, b, int((b - a) / longest) + 2)[1:] for a, b in itertools.pairwise(ends)
    ]
    return np.concatenate(pieces)


def cells(case, settings):
    """Each quadrilateral's order and corners."""
    wavelength = 1 / abs(case.eps) ** 0.5
    patch = min(case.height, case.width / 2 if case.width else 1, wavelength / 2)
    # One degree from the normal, the slab's sources decay 60 times more slowly than other waves.
    right = ticks(patch, DEPTH * (1 if case.width else 40))
    left = ticks(patch, case.width / 2, 0.8) if case.width else right
    xs = [*-left[::-1], 0, *right]
    ys = [*-ticks(patch, case.height, wavelength)[::-1], 0, *ticks(patch, DEPTH)]
    for (x0, x1), (y0, y1) in itertools.product(itertools.pairwise(xs), itertools.pairwise(ys)):
        if x0 * x1 or y0 * y1:
            yield settings.order, ((x0, y0), (x1, y0), (x1, y1), (x0, y1))
            continue
        x, y = x0 + x1, y0 + y1
        *orders, innermost = np.linspace(settings.order, 3, settings.rings + 1).round().astype(int)
        for order in orders:
            diagonal = (x, y), (x * SHRINK, y * SHRINK)
            yield order, ((x * SHRINK, 0), (x, 0), *diagonal)
            yield order, ((0, y * SHRINK), (0, y), *diagonal)
            x, y = diagonal[1]
        yield innermost if orders else settings.order, ((0, 0), (x, 0), (x, y), (0, y))


def finite_elements(case, settings):
    """The space, on the regions "above", "left" and "right", with the edges "base" and "axis"."""
    numbers, regions = {}, {"above": [], "left": [], "right": []}
    for order, corners in cells(case, settings):
        x, y = map(sum, zip(*corners, strict=True))
        vertices = [numbers.setdefault(point, len(numbers)) for point in corners]
        regions["above" if y > 0 else "left" if x < 0 else "right"].append((order, *vertices))
    grid = meshing.Mesh(dim=2)
    grid.AddPoints(np.array([(x, y, 0.0) for x, y in numbers]))
    for name, rows in regions.items():
        grid.AddElements(2, grid.AddRegion(name, 2), np.int32(rows)[:, 1:].copy(), base=0)
    for axis, name in enumerate(("axis", "base")):
        least = min(point[axis] for point in numbers)
        line = [numbers[point] for point in sorted(numbers) if point[axis] == least]
        grid.AddElements(
            1, grid.AddRegion(name, 1), np.int32(list(itertools.pairwise(line))), base=0
        )
    mesh = ngsolve.Mesh(grid)
    space = ngsolve.H1(mesh, order=1, complex=True)
    orders = [int(row[0]) for rows in regions.values() for row in rows]
    for order, number in sorted((order, number) for number, order in enumerate(orders)):
        element = mesh[ngsolve.ElementId(ngsolve.VOL, number)]
        for node in (*element.edges, ngsolve.NodeId(ngsolve.ELEMENT, number)):
            space.SetOrder(node, order)
    space.UpdateDofTables()
    return space


def system(case, space):
    """The condensed form."""
    weights = {}
    for name in ("above", "left", "right"):
        a, b = case.coefficients(case.eps if name == "right" else 1)
        along = 1 if case.width and name == "left" else STRETCH
        up = STRETCH if name == "above" else 1
        weights[name] = a * up / along, a * along / up, -(WAVENUMBER**2) * b * along * up
    xx, yy, mass = (
        space.mesh.MaterialCF({name: complex(row[i]) for name, row in weights.items()})
        for i in range(3)
    )
    if case.width:  # above the gap, x is real
        factor = space.mesh.MaterialCF({"above": ngsolve.IfPos(ngsolve.x, 1, STRETCH)}, default=1)
        xx, yy, mass = xx * factor, yy / factor, mass / factor
    u, v = space.TnT()
    tensor = ngsolve.CF((xx, 0, 0, yy), dims=(2, 2))
    form = ngsolve.BilinearForm(space, symmetric=True, condense=True)
    form += (tensor * ngsolve.grad(u) * ngsolve.grad(v) + mass * u * v) * ngsolve.dx
    return form.Assemble()


class Sources:
    """The quadrature of one region, in which the material is not that of the background."""

    def __init__(self, case, space, name, order):
        region = space.mesh.Materials(name)
        points = IntegrationRuleSpace(space.mesh, order=order, definedon=region)
        measure = ngsolve.dx(definedon=region, intrules=points.GetIntegrationRules())
        mapped = space.mesh.MapToAllElements(points.GetIntegrationRules(), region)
        self.x, self.y = ngsolve.CF((ngsolve.x, ngsolve.y))(mapped).T
        self.weights = (
            ngsolve.LinearForm(points.TestFunction() * measure).Assemble().vec.FV().NumPy().copy()
        )
        v = space.TestFunction()
        self.dofs = np.flatnonzero(list(space.GetDofs(region)))
        self.tests = []
        for test in (v,) if case.polarization == "E" else ngsolve.grad(v):
            form = ngsolve.BilinearForm(trialspace=points, testspace=space)
            form += points.TrialFunction() * test * measure
            entries, columns, starts = form.Assemble().mat.CSR()
            matrix = sparse.csr_array(
                (entries.NumPy().real, columns, starts), (space.ndof, points.ndof)
            )
            self.tests.append(matrix[self.dofs])


def reactions(form, inverse, dofs, loads):
    """load^T matrix^-1 load for each column."""
    sizes = np.linalg.norm(loads, axis=0) + 1e-300
    basis, triangle, order = linalg.qr(loads / sizes, mode="economic", pivoting=True)
    rank = np.count_nonzero(abs(triangle.diagonal()) > 1e-9)
    side, answer = form.mat.CreateColVector(), form.mat.CreateColVector()
    answers = np.empty((rank, len(dofs)), complex)
    for load, row in zip(basis.T, answers, strict=False):
        side[:] = 0
        side.FV().NumPy()[dofs] = load
        side.data += form.harmonic_extension_trans * side
        answer.data = inverse * side
        answer.data += form.harmonic_extension * answer
        answer.data += form.inner_solve * side
        row[:] = answer.FV().NumPy()[dofs]
    mixtures = triangle[:rank, np.argsort(order)] * sizes
    return np.sum(mixtures * (answers @ basis[:, :rank] @ mixtures), axis=0)


def background(case, eps, sines, y, is_odd):
    """The plane wave inside an endless layer, and its slope, on x = 0."""
    normal = WAVENUMBER * np.sqrt(eps - 1 + sines**2 + 0j)

    def standing(above_base):
        cosine, sine = np.cos(normal * above_base), np.sin(normal * above_base)
        return (sine, normal * cosine) if is_odd else (cosine, -normal * sine)

    value, slope = standing(case.height)
    rate = 1j * WAVENUMBER * sines
    drive = 2 * rate if case.width else rate * np.exp(rate * case.height)
    amplitude = drive / (case.coefficients(eps)[0] * slope + rate * value)
    heights, rows = np.unique(y.round(14), return_inverse=True)
    return ((amplitude * part)[rows] for part in standing(heights[:, None] + case.height))


def backscatter(case, phi, settings):
    """The complex far field F, at a flat array of angles from 0 to 180 degrees."""
    space = finite_elements(case, settings)
    form = system(case, space)
    angles, places = np.unique(
        np.minimum(phi, 180 - phi) if case.width else phi, return_inverse=True
    )
    # Each wave's background is the side from which it comes, so that its sources decay in the PML.
    sides = {"left": (angles <= 90, case.eps, 1), "right": (angles > 90, 1, case.eps)}
    sources = {
        name: Sources(case, space, name, settings.order) for name in sides if sides[name][0].any()
    }
    total = np.zeros(len(angles), complex)
    for is_odd in (False, True):
        odd_in_y = case.polarization == "E" if case.width else is_odd
        walls = ["base"] * odd_in_y + ["axis"] * bool(case.width and is_odd)
        free = space.FreeDofs(coupling=True) & ~space.GetDofs(
            space.mesh.Boundaries("|".join(walls))
        )
        inverse = form.mat.Inverse(free, inverse="sparsecholesky")
        for name, region in sources.items():
            these, endless, actual = sides[name]
            kx, sines = WAVENUMBER * cosdg(angles[these]), np.maximum(sindg(angles[these]), 1e-12)
            value, slope = background(case, endless, sines, region.y, odd_in_y)
            xs, rows = np.unique(region.x.round(14), return_inverse=True)
            if case.width:
                phase, jacobian = np.outer(xs + case.width / 2, kx), 1
                cosine, sine = np.cos(phase), 1j * np.sin(phase)
                wave, other = (sine, cosine) if is_odd else (cosine, sine)
            else:
                wave = other = np.exp(1j * STRETCH * np.outer(xs, kx))
                jacobian = STRETCH
            a, b = np.subtract(case.coefficients(actual), case.coefficients(endless))
            if case.polarization == "E":
                terms = [(-(WAVENUMBER**2) * b * jacobian, wave[rows] * value)]
            else:
                along = (1j * kx * jacobian * other)[rows] * value
                terms = [(a / jacobian, along), (a * jacobian, wave[rows] * slope)]
            loads = sum(c * (test @ u) for (c, u), test in zip(terms, region.tests, strict=True))
            direct = sum(c * (region.weights @ u**2) for c, u in terms)
            total[these] += reactions(form, inverse, region.dofs, loads) - direct
    return cmath.exp(-0.25j * math.pi) / (2 * math.pi) * total[places]
