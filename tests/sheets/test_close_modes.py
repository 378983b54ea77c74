"""Modes that come close: those of two like layers, and rivals for the forward branch."""

import numpy as np
import pytest

import pyscatter as ps

from support import peak_error, reference_rows, thick_layers_allowed
from support.sheets import K, distance_from_a_polynomial, random_pair

pytestmark = thick_layers_allowed

BOTH_BRANCHES = pytest.mark.parametrize("branch", ["passive", "forward"])
ANGLES = np.array([120.0, 171, 235])


def layer(contrast, thickness, polarization):
    """A layer with a backward wave in this polarization."""
    return (
        ps.Layer(contrast, thickness) if polarization == "H" else ps.Layer(1, thickness, contrast)
    )


@pytest.mark.parametrize("row", reference_rows("sheets_exact/close_modes.csv"))
def test_the_reference_values_are_met(row):
    layers = (ps.Layer(row["eps"], row[name]) for name in ("thickness", "thickness2"))
    pair = ps.SheetPair(*layers, row["separation"], branch=row["branch"])
    assert peak_error(pair.far_field(row["phi"], polarization=row["polarization"]), row["F"]) < 1e-9


@BOTH_BRANCHES
@pytest.mark.parametrize(("contrast", "polarization"), [(4, "H"), (1 - 1j, "E")])
def test_the_field_is_smooth_as_two_thicknesses_become_equal(contrast, polarization, branch):
    def field(difference):
        layers = (layer(contrast, 0.01 * (1 + step), polarization) for step in (0, difference))
        pair = ps.SheetPair(*layers, 0.2, branch=branch)
        return pair.far_field(ANGLES, polarization=polarization)

    # The modes lie about as far apart as the thicknesses; 1e-6 is where they form one cluster.
    differences = [0, 1e-14, 1e-9, *(1e-6 * np.array([0.5, 0.99, 1, 1.01, 2])), 1e-5]
    assert distance_from_a_polynomial(field, np.array([-2, -1, 1, 2]) * 1e-3, differences) < 1e-9


@BOTH_BRANCHES
@pytest.mark.parametrize(
    ("contrast", "thickness", "middle", "polarization"),
    [(1 - 1j, 0.05, 0.367174, "H"), (2.1, 0.1, 0.39242, "E")],
)
def test_the_field_is_smooth_as_equal_layers_part(
    contrast, thickness, middle, polarization, branch
):
    def field(separation):
        both = 2 * [layer(contrast, thickness, polarization)]
        return ps.SheetPair(*both, separation, branch=branch).far_field(
            ANGLES, polarization=polarization
        )

    # At ``middle`` the even and the odd mode are 1e-6 apart.
    nodes = middle + np.array([-3, -2, -1, 1, 2, 3]) * 1e-3
    points = middle + np.array([-1e-4, -2e-7, 0, 3e-7, 1e-5])
    assert distance_from_a_polynomial(field, nodes, points) < 1e-9


def test_two_lossy_modes_that_take_the_same_field_are_right_or_warn():
    def field(offset):
        # At this permittivity the modal equation has a double root, by 40-digit arithmetic.
        lower = ps.Layer(1.9976557324183866 - 1.0168400514808007j + offset, 0.05)
        return ps.SheetPair(ps.Layer(2 - 1j, 0.05), lower, 0.1).far_field(ANGLES, polarization="H")

    nodes = np.array([-2, -1, 1, 2]) * 1e-3
    assert distance_from_a_polynomial(field, nodes, [3e-10, 1e-9, 1e-8, 1e-6]) < 1e-8
    with pytest.warns(ps.AccuracyWarning):
        assert distance_from_a_polynomial(field, nodes, [0]) < 1e-6


@pytest.mark.parametrize(
    "pairs",
    [
        pytest.param(
            [(ps.Layer(1 - 1j, 0.05), ps.PEC, w) for w in (0.01181365122, 0.01181365124)],
            id="two modes are equally near the spurious wave",
        ),
        pytest.param(
            [(ps.Layer(0.77 - 0.8j, 0.146), ps.PEC, w) for w in (0.0215, 0.0222)],
            id="the chosen mode ceases to be guided",
        ),
        pytest.param(
            [(ps.Layer(0.5 - 1j * loss, 0.01), None, 1) for loss in (0.499, 0.501)],
            id="the spurious wave ceases to be guided",
        ),
    ],
)
def test_the_forward_branch_warns_on_both_sides_of_a_jump(pairs):
    forward, passive = [], []
    for pair in (ps.SheetPair(*arguments) for arguments in pairs):
        passive.append(pair.far_field(150, polarization="H"))
        with pytest.warns(ps.AccuracyWarning, match="branch='forward' is ambiguous"):
            forward.append(pair.far_field(150, polarization="H", branch="forward"))
    assert peak_error(*forward) > 5 * peak_error(*passive)


@pytest.mark.parametrize("seed", range(10))
def test_the_forward_branch_of_separate_sheets_is_silent_and_the_same_upside_down(seed):
    pair = random_pair(np.random.default_rng(seed), closest=0.2)
    turned = ps.SheetPair(pair.lower, pair.upper, pair.separation)
    options = {"polarization": "H", "branch": "forward"}
    delay = np.exp(-2j * K * pair.separation * np.sin(np.radians(ANGLES)))
    upright = pair.far_field(ANGLES, **options)
    assert peak_error(turned.far_field(360 - ANGLES, **options) * delay, upright) < 2e-8
