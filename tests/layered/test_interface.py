"""Arguments, limits, warnings and the objects themselves."""

import pickle
import tracemalloc

import numpy as np
import pytest

import pyscatter as ps
from pyscatter._errors import OutOfRangeError
from pyscatter.layered._corners import Corners
from pyscatter.layered._layered import inlay

AIR, METAL = ps.Stack(), ps.Stack(ground=0)
SLAB = ps.Stack(ps.Layer(4 - 1j, 0.1))
EDGE = ps.Layered([AIR, SLAB], [0])
GAP = ps.CoatingGap(0.3, 0.1, 4).layered()


def test_a_structure_is_a_frozen_value():
    copy = pickle.loads(pickle.dumps(GAP))
    assert copy == GAP != EDGE
    assert hash(copy) == hash(ps.Layered(list(GAP.stacks), np.array([-0.15, 0.15])))
    assert (
        eval(repr(GAP), {name: getattr(ps, name) for name in ("Layered", "Stack", "Layer")}) == GAP
    )
    for value, name in ((GAP, "junctions"), (SLAB, "top")):
        with pytest.raises(AttributeError):
            setattr(value, name, 1)


def test_arguments_broadcast():
    grid = GAP.far_field([[20], [70]], [10, 50, 10], polarization="E")
    single = GAP.far_field(70, 50, polarization="E")
    assert (grid.shape, type(single)) == ((2, 3), np.complex128)
    assert grid[1, 1] == pytest.approx(single, rel=1e-7)
    near = GAP.field([0, 0.4], [[[-0.05]], [[0.2]]], [[30], [60], [90]], polarization="E")
    assert near.shape == (2, 3, 2)
    assert near[1, 1, 0] == pytest.approx(GAP.field(0, 0.2, 60, polarization="E"), abs=1e-5)
    assert GAP.echowidth([], polarization="E").shape == (0,)
    assert GAP.field([], 0, 90, polarization="E").shape == (0,)


def test_threads_change_no_bit():
    angles = np.linspace(0, 180, 6000)
    for quantity in (
        lambda **options: GAP.far_field(angles, **options),
        lambda **options: GAP.field(angles[:200] / 6, angles[:100, None] / 6, 40, **options),
    ):
        serial, threaded = (quantity(polarization="E", tol=1e-3, workers=n) for n in (1, 2))
        assert np.array_equal(serial, threaded)


def test_many_angles_or_points_need_little_more_memory_than_their_results():
    side = np.linspace(0, 1, 500)
    tracemalloc.start()
    GAP.far_field(180 * side[:, None], 180 * side, polarization="E", tol=0.01)
    GAP.field(side, side[:, None], 40, polarization="E", tol=0.01)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 50e6  # an array over all modes and all points would take 100 MB


def test_angles_wrap_round_and_360_is_from_below():
    sheet = ps.Layered([AIR, ps.Stack(ps.PEC)], [0])
    above, below, negative, wrapped = sheet.far_field([0, 360, -40, 320], 70, polarization="H")
    assert above == pytest.approx(-below, rel=1e-6)
    assert negative == wrapped


def test_only_unequal_outer_stacks_give_an_infinite_field_on_the_boundaries():
    assert np.isinf(EDGE.far_field([120, 240], 60, polarization="E")).all()
    assert np.isfinite(inlay(SLAB, 1, AIR).far_field([120, 240], 60, polarization="E")).all()


def test_the_field_is_zero_in_the_ground_but_not_on_its_walls():
    groove = ps.Groove(0.4, 0.3).layered()
    field = groove.field([-0.2, 0.2, 0.3, 0], [-0.1, -0.1, -0.1, -0.4], 90, polarization="H")
    assert field[0] == pytest.approx(field[1], abs=1e-5)
    assert abs(field[0]) > 0.1
    assert not field[2:].any()


def test_one_structure_written_in_other_ways_gives_the_same_field():
    halves = [ps.Layer(4 - 1j, 0.05)] * 2
    padded = ps.Stack(ps.Layer(1, 0.3), *halves, ps.Resistive(np.inf), top=0.3)
    sheets = [ps.Stack(ps.Resistive(0.5)), ps.Stack(ps.Resistive(1), ps.Resistive(1))]
    for first, second in (
        (EDGE, ps.Layered([AIR, AIR, padded, SLAB], [-1, 0, 2])),
        [ps.Layered([AIR, sheet], [0]) for sheet in sheets],
    ):
        expected = first.far_field(150, polarization="H")
        assert second.far_field(150, polarization="H") == pytest.approx(expected, rel=1e-7)


def test_what_a_conductor_hides_scatters_nothing():
    hidden = inlay(ps.Stack(ps.PEC, ps.Layer(4, 0.1), ground=1), 1, METAL)
    assert hidden.far_field(60, polarization="H") == 0


def layers(count, thickness=0.01):
    return ps.Stack(*(ps.Layer(2 + number, thickness) for number in range(count)))


@pytest.mark.parametrize(
    ("make", "error", "message"),
    [
        (lambda: ps.Stack(ps.Layer(-2 - 1j, 0.1)), OutOfRangeError, "Re eps >= Im eps"),
        (lambda: ps.Stack(ps.Layer(2, 0.1, -1)), OutOfRangeError, "Re mu >= Im mu"),
        (lambda: ps.Stack(ps.Layer(2e10, 0.1)), OutOfRangeError, r"\|eps\|"),
        (lambda: ps.Stack(ps.Layer(-1e9j, 0.1, -1e9j)), OutOfRangeError, r"\|eps mu\|"),
        (lambda: ps.Stack(ps.Layer(2, 1e-7)), OutOfRangeError, "thickness"),
        (lambda: ps.Stack([ps.PEC]), TypeError, "parts"),
        (lambda: ps.Stack(ground=-1), ValueError, "ground"),
        (lambda: ps.Stack(top=np.nan), ValueError, "top"),
        (lambda: ps.Stack(top=-1e13), OutOfRangeError, "top from the origin"),
        (lambda: ps.Layered([AIR, SLAB], [1e13]), OutOfRangeError, "junctions from the origin"),
        (lambda: ps.Layered(SLAB, []), TypeError, "stacks"),
        (lambda: ps.Layered([AIR, ps.PEC], [0]), TypeError, "stacks"),
        (lambda: ps.Layered([], []), ValueError, "stacks"),
        (lambda: ps.Layered([AIR, SLAB], [0, 1]), ValueError, "junctions"),
        (lambda: ps.Layered([AIR, SLAB, AIR], [1, 0]), ValueError, "junctions .* order"),
        (lambda: ps.Layered([AIR, METAL], [0]), OutOfRangeError, "ground under only some"),
        (lambda: inlay(SLAB, 1e-7, AIR), OutOfRangeError, "width"),
        (lambda: inlay(SLAB, 2e4, AIR), OutOfRangeError, "width"),
        (lambda: inlay(layers(21), 1, AIR), OutOfRangeError, "number of layers"),
        (lambda: inlay(layers(1, 21), 1, AIR), OutOfRangeError, "height"),
        (lambda: inlay(ps.Stack(ps.Layer(100, 6)), 1, AIR), OutOfRangeError, "of its materials"),
        (lambda: ps.Layered([AIR, SLAB] * 21, range(41)), OutOfRangeError, "number of junctions"),
        (lambda: ps.Layered([AIR, layers(11)] * 20, range(39)), OutOfRangeError, "layers times"),
        (lambda: GAP.field(0, 100, 90, polarization="E"), OutOfRangeError, "points y"),
        (lambda: GAP.field(1e5, 0, 90, polarization="E"), OutOfRangeError, "points x"),
        (lambda: GAP.field(0, 0, 200, polarization="E"), ValueError, "phi0"),
        (lambda: GAP.far_field(-1, polarization="E"), ValueError, "phi must"),
        (lambda: GAP.far_field(1, polarization="E", method="rays"), ValueError, "method"),
        (lambda: GAP.far_field(1, polarization="E", workers=0), ValueError, "workers"),
    ],
)
def test_refusals_name_their_cause(make, error, message):
    with pytest.raises(error, match=message):
        make()


DENSE = ps.Layer(100, 0.05)
DIAGONAL = ps.Layered([ps.Stack(DENSE, top=0.05), ps.Stack(DENSE)], [0])


@pytest.mark.parametrize(
    ("problem", "polarization", "cause"),
    [
        (DIAGONAL, "H", "sharp corner"),
        (ps.Groove(0.2, 0.1, mu=4, eta1=0.5), "E", "sharp corner"),
        (inlay(ps.Stack(ps.Layer(2, 1e-4), top=1e6), 1, AIR), "E", "thin layer"),
        (inlay(ps.Stack(ps.Layer(2, 1e-6)), 1, AIR), "E", "thin layer|weak echo"),
    ],
)
def test_what_limits_the_accuracy_is_named(problem, polarization, cause):
    with pytest.warns(ps.AccuracyWarning, match=cause) as caught:
        problem.far_field(60, polarization=polarization)
    assert [warning.filename for warning in caught] == [__file__]


def test_rounding_does_not_make_a_very_fast_wave_grow():
    dense = inlay(ps.Stack(ps.Layer(1e7, 1e-6, 1e7)), 0.6, AIR)
    with pytest.warns(ps.AccuracyWarning):  # and no overflow
        assert np.isfinite(dense.field(0.1, 0, 40, polarization="E"))


def test_a_thick_conductor_counts_only_as_deep_as_its_skin():
    """Ez dies away in a narrow slot too, so the wall's depth makes no difference."""
    walls = [ps.Stack(ps.Layer(5 - 7.2e4j, depth)) for depth in (1, 19)]
    thin, thick = (inlay(AIR, 0.2, wall).far_field(60, polarization="E") for wall in walls)
    assert thick == pytest.approx(thin, rel=1e-6)


@pytest.mark.parametrize(
    ("structure", "polarization", "tangent_squared"),
    [
        (ps.Layered([AIR, ps.Stack(ps.PEC)], [0]), "H", 1),  # a knife edge
        (ps.Groove(1, 1).layered(), "E", 3),  # a metal step
        (ps.Groove(1, 1, mu=2, eta1=1).layered(), "E", 1 / 5),
        (ps.CoatingGap(1, 1, eps=5).layered(), "H", 8),  # (r + 3)(3r + 1)/(r - 1)^2
        (DIAGONAL, "H", 400 / 99**2),  # 4r/(r - 1)^2
    ],
)
def test_corners_have_their_known_exponents(structure, polarization, tangent_squared):
    """Meixner's condition gives tan(nu pi/2)^2 in closed form."""
    exponent = 2 / np.pi * np.arctan(tangent_squared**0.5)
    unresolved = Corners(structure._grid(polarization)).unresolved
    assert np.log(unresolved) == pytest.approx(2 * exponent * np.log(1e-15))


@pytest.mark.parametrize("polarization", "EH")
@pytest.mark.parametrize("eps", [2, 7 - 1j, 30])
def test_stacks_that_differ_only_under_their_metal_have_no_pole_above_it(eps, polarization):
    left, right = ps.Stack(ps.PEC), ps.Stack(ps.PEC, ps.Layer(eps, 0.1), ps.Resistive(1))
    slot = ps.Layered([left, AIR, right], [-0.2, 0.2])
    specular, beside = slot.far_field([120, 120 + 1e-9], 60, polarization=polarization, tol=1e-4)
    assert specular == pytest.approx(beside, rel=1e-8)
