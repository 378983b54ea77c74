"""A value within rounding of a limit is that limit, and all problems take their arguments alike."""

import dataclasses
import inspect
import io

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import pyscatter as ps
from pyscatter._pattern import Scatterer

from support import ignoring
from support.decks import dielrhp_deck, dielrhp_plot, run_text, stand_alone

OVERSHOTS = {
    0: np.arange(30, -0.05, -0.1)[-1],
    180: np.arange(90, 180.1, 0.2)[-1],
    360: np.arange(90, 360.1, 0.2)[-1],
}
COATED = ps.SheetPair(ps.Layer(5 - 1j, 0.1), ps.PEC, 0.05)
PLATES = ps.SheetPair(ps.PEC, ps.PEC, 0.3)
IN_FREE_SPACE = [
    *((PLATES, method) for method in ("exact", "rays", "listing")),
    (COATED, "slab"),
    (ps.SheetPair(ps.Resistive(1), ps.PEC, 0.3), "exact"),
    (ps.HalfPlane(0.5j, 0), "exact"),
    (ps.Strip(1, 0.5), "exact"),
    (ps.Layered([ps.Stack(ps.PEC), ps.Stack()], [0]), "exact"),  # with its two faces at 180
]
ON_A_PLANE = [
    (ps.Groove(0.5, 0.2), "exact"),
    (ps.Groove(0.1, 0.2), "small-width"),
    (ps.Insert(0.5, 1j, 0), "exact"),
    (ps.CoatingGap(0.1, 0.2, 2), "exact"),
    (ps.Groove(0.5, 0.2).layered(), "exact"),
]
PROBLEMS = {type(problem): problem for problem, _ in IN_FREE_SPACE + ON_A_PLANE}
PROBLEMS |= {kind: kind(1, 0.5) for kind in (ps.ResistiveStrip, ps.ConductiveStrip)}


@pytest.mark.parametrize(("problem", "method"), IN_FREE_SPACE + ON_A_PLANE)
def test_an_angle_that_overshoots_a_face_lies_on_it(problem, method):
    faces = [0, 180] if (problem, method) in ON_A_PLANE else [0, 180, 360]
    overshots = [OVERSHOTS[face] for face in faces]
    assert overshots[0] < 0 < 180 < overshots[1]
    with ignoring():
        found, expected = (
            problem.far_field(
                [*angles, *[120] * len(faces)],
                [*[120] * len(faces), *angles],
                polarization="H",
                method=method,
            )
            for angles in (overshots, faces)
        )
    assert_array_equal(found, expected)


def test_the_faces_of_a_slab_edge_differ_and_further_turns_end_on_the_upper_one():
    angles = [OVERSHOTS[360], 360.001, -0.001, 720 - 1e-12, -360 - 1e-12, 0]
    lower, above, below, *upper = COATED.echowidth(angles, 120, polarization="H", method="slab")
    assert [lower, below] == pytest.approx([-2.02, -2.02], abs=0.01)
    assert above < -60
    assert upper == [-np.inf] * 3


def test_the_near_field_and_an_endless_layer_follow_the_same_rule():
    past, at = OVERSHOTS[180], 180
    gap, layer = ps.Groove(0.5, 0.2).layered(), ps.Layer(4, 0.1)
    assert gap.field(0, 0, past, polarization="H") == gap.field(0, 0, at, polarization="H")
    assert len(set(ps.layer_reflection(layer, 1, [past, at], polarization="E"))) == 1


@pytest.mark.parametrize(("problem", "method"), ON_A_PLANE)
@pytest.mark.parametrize("angle", [180.0000001, -1e-07])
def test_what_is_truly_beyond_is_refused_with_all_its_digits(problem, method, angle):
    with pytest.raises(ValueError, match=f"phi0 must be from 0 to 180 .* not {angle}"):
        problem.far_field(60, angle, polarization="H", method=method)


@pytest.mark.parametrize("phi", [np.arange(90, 360.1, 0.2), np.arange(30, -0.05, -0.1)])
def test_the_listing_agrees_with_its_deck_up_to_the_faces(phi):
    with ignoring():
        table = ps.legacy.run(io.StringIO(ps.legacy.dielrhp_deck(PLATES, phi, 150.1))).table
        field = PLATES.far_field(phi, 150.1, polarization="H", method="listing")
    assert table["phi"][-1] in (0, 360)
    assert_allclose(field, table["far_field"], rtol=1e-7)


def test_the_listings_own_range_ends_within_rounding_too():
    past, at = (
        COATED.far_field(angles, 150, polarization="H", method="listing")
        for angles in ([90 - 1e-12, 270 + 4e-12], [90, 270])
    )
    assert_array_equal(past, at)


@pytest.mark.parametrize(
    ("make", "limit", "side"),
    [
        (lambda length: ps.Groove(length, 1), 500, 1),
        (lambda length: ps.Groove(1, length), 500, 1),
        (lambda length: ps.SheetPair(ps.PEC, ps.PEC, length), 1e-9, -1),
        (lambda length: ps.FlapGuide(1, length), 20, 1),
        (lambda length: ps.Stack(ps.Layer(2, length)), 1e-6, -1),
        (lambda length: ps.Layered([ps.Stack(), ps.Stack(ps.Layer(1.1, length))], [0]), 20, 1),
    ],
)
def test_a_length_may_pass_its_limit_by_rounding_only(make, limit, side):
    make(limit * (1 + side * 1e-13))
    beyond = limit * (1 + side * 1e-7)
    with pytest.raises(ps.OutOfRangeError, match=f"{beyond:.12g}"):
        make(beyond)


def test_a_point_that_overshoots_a_strips_edge_lies_on_it():
    electric, _ = ps.Strip(0.6, 1.1).currents([0.1 + 0.2, 0.3, 0.3001], 90, polarization="E")
    assert electric[0] == electric[1] != electric[2] == 0


def test_a_length_that_is_negative_by_rounding_is_zero():
    below = 0.3 - 0.1 - 0.2
    assert below < 0 == ps.FlapGuide(0.761, below).flap == ps.Groove(1, below).depth


@pytest.mark.parametrize(
    ("name", "lossless", "rounded", "active"),
    [
        ("eps", 5, 5 + 1e-15j, 5 + 1e-11j),
        ("mu", 2, 2 + 1e-16j, 2 + 1e-11j),
        ("resistivity", 2j, -1e-16 + 2j, -1e-10 + 2j),
    ],
)
def test_a_card_may_be_active_by_rounding_only(name, lossless, rounded, active):
    exact, nearly, bad = (
        dielrhp_deck(dielrhp_plot(**{name: v})) for v in (lossless, rounded, active)
    )
    assert exact != nearly
    assert (
        run_text(nearly).printout
        == stand_alone("dielrhp", nearly).output
        == run_text(exact).printout
    )
    assert "active" in stand_alone("dielrhp", bad).messages
    with pytest.raises(ps.DeckError, match="active"):
        run_text(bad)


def test_every_problem_takes_its_shared_arguments_alike():
    public = {
        kind for _, kind in inspect.getmembers(ps, inspect.isclass) if issubclass(kind, Scatterer)
    }
    assert public == set(PROBLEMS)
    shared = list(inspect.signature(Scatterer.far_field).parameters.values())
    for kind in public:
        for method in (kind.far_field, kind.echowidth):
            own = list(inspect.signature(method).parameters.values())[: len(shared)]
            assert [(p.name, p.kind, p.default) for p in own] == [
                (p.name, p.kind, p.default) for p in shared
            ], kind
        assert inspect.signature(kind.far_field).parameters["workers"].default is None
        for _, method in inspect.getmembers(kind, inspect.isfunction):
            if method.__name__[0] != "_" and "tol" in inspect.signature(method).parameters:
                assert inspect.signature(method).parameters["tol"].default is None, method


@pytest.mark.parametrize("problem", PROBLEMS.values(), ids=lambda problem: type(problem).__name__)
def test_no_tolerance_is_the_default_one(problem):
    usual = problem._default_tolerance("exact")
    fields = {complex(problem.far_field(120, polarization="H", tol=tol)) for tol in (None, usual)}
    assert len(fields) == 1


def test_a_stack_can_be_replaced_in_part():
    stack = ps.Stack(ps.PEC, ps.Layer(2, 0.1), top=1)
    assert dataclasses.replace(stack, ground=0) == ps.Stack(*stack.parts, top=1, ground=0)
    assert dataclasses.replace(stack, parts=[ps.PEC]) == ps.Stack(ps.PEC, top=1)
    with pytest.raises(TypeError, match="parts"):
        ps.Stack(ps.PEC, parts=[ps.PEC])


@pytest.mark.parametrize("polarization", "EH")
def test_a_field_that_vanishes_at_grazing_is_zero(polarization):
    gap = ps.CoatingGap(0.1, 0.2, 2)
    assert (
        gap.echowidth([0, 180, 60, 0], [0, 180, 0, 60], polarization=polarization) == -np.inf
    ).all()
    assert np.isfinite(gap.echowidth(1e-7, polarization=polarization))
