"""What the old programs print on the way to their results, as arrays."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import pyscatter as ps

from support import REFERENCE, reference_rows
from support.decks import PUNCHED_COEFFICIENTS

GUIDE = ps.FlapGuide(0.761, 0.3205)
COEFFICIENTS = [-value for value in PUNCHED_COEFFICIENTS]

both_methods = pytest.mark.parametrize("method", ["rays", "listing"])


def printed_lines(name):
    return (REFERENCE / "rebuilt_printouts" / f"{name}.double.out").read_text().splitlines()


@pytest.mark.parametrize(
    ("title", "part"), [(" DIRECT DIFFRACTED", "direct"), (" REFLECTED DIFFRACTED", "reflected")]
)
def test_the_fields_and_line_sources_are_those_that_the_listing_prints(title, part):
    lines = printed_lines("tables_1_2")
    starts = [index + 4 for index, line in enumerate(lines) if line.startswith(title)]
    printed = np.array([np.loadtxt(lines[start : start + 10]) for start in starts])
    parts = GUIDE.field_parts([[3], [10]], 0.761 * (np.arange(10) / 6 - 0.5), "listing")
    for name, column in ((part, 1), (f"{part}_line_source", 3)):
        expected = printed[..., column] * np.exp(1j * np.radians(printed[..., column + 1]))
        assert_allclose(getattr(parts, name), expected, atol=2e-6)  # the listing's pi


def test_the_parts_make_up_the_field_and_match_the_coefficients_off_the_axis_too():
    distance, y = np.array([[2.0], [7], [2]]), np.array([1.3, -2])
    parts = GUIDE.field_parts(distance, y)
    plane_wave = np.exp(-2j * np.pi * (distance + 0.641))
    total = GUIDE.scattered_field(distance, y, "rays")
    assert_allclose(parts.direct + parts.reflected - plane_wave, total, atol=1e-13)
    sources = parts.reflected_line_source, parts.direct_line_source
    for source, strength, depth in zip(
        sources, GUIDE.coefficients(distance), (0.641, 0), strict=True
    ):
        r = np.hypot(distance + depth, y + 0.3805)
        assert_allclose(source, strength * np.exp(-2j * np.pi * r) / np.sqrt(r), atol=1e-13)


@both_methods
def test_each_bounce_is_the_one_that_the_listing_prints(method):
    lines = printed_lines("bounce_short")
    start = next(index for index, line in enumerate(lines) if "MODAL VOLTAGE" in line) + 3
    columns = [line[46:76].split() for line in lines[start : start + 21]]
    printed = [complex(*map(float, parts)) for parts in columns if parts]
    terms = GUIDE.bounce_reflections(1, method, 10, COEFFICIENTS)
    assert_allclose(terms, printed, atol=1e-6)


@both_methods
@pytest.mark.parametrize("bounces", [0, 1, 40])
def test_the_bounces_add_up_to_the_sheets_reflection(method, bounces):
    spacing = [[1.1795, 2, 30.2]]
    terms = GUIDE.bounce_reflections(spacing, method, bounces, workers=2)
    assert terms.shape == (1, 3, bounces)
    assert_allclose(
        terms.sum(axis=-1), GUIDE.sheet_reflection(spacing, method, bounces), atol=1e-14
    )


@both_methods
def test_growing_bounces_warn(method):
    with pytest.warns(ps.AccuracyWarning, match="diverges"):
        GUIDE.bounce_reflections(1.1795, method, 3000, PUNCHED_COEFFICIENTS)


@both_methods
def test_r_t_and_c_give_the_first_bounce(method):
    rows = [r for r in reference_rows("flap_listing/coefficients.csv") if 0.55 <= r["a"] <= 1]
    assert rows
    for row in rows:
        guide = ps.FlapGuide(row["a"], row["f"])
        ray, coupling = guide.launch(method)
        assert abs(ray - row["R_T"]) < 1e-8
        first = coupling * 1j * ray / np.sqrt(2 * np.pi) * np.exp(-8.4j * np.pi) / np.sqrt(4.2)
        assert_allclose(guide.sheet_reflection(2.1, method, 1), first, rtol=1e-12)


@both_methods
def test_single_points_give_single_values_and_none_give_none(method):
    assert all(np.isscalar(part) for part in GUIDE.field_parts(3, 0, method))
    assert all(part.shape == (0,) for part in GUIDE.field_parts(3, [], method))
    assert GUIDE.bounce_reflections([], method).shape == (0, 300)


def test_the_exact_solution_has_no_parts():
    for quantity, arguments in (
        ("field_parts", (3, 0)),
        ("bounce_reflections", [3]),
        ("launch", ()),
    ):
        with pytest.raises(ValueError, match="method must be one of 'rays', 'listing'"):
            getattr(GUIDE, quantity)(*arguments, "exact")
