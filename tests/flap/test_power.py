"""The warning that the bounces return more power than arrives."""

import warnings

import numpy as np
import pytest

import pyscatter as ps
from pyscatter.flap._power import largest_reflection

from support import log_uniform
from support.decks import bounce_deck, command, saved, stand_alone


@pytest.mark.parametrize("seed", range(12))
def test_the_guides_own_reflection_stays_below_its_bound(seed):
    rng = np.random.default_rng(seed)
    width, flap = 0.5 + log_uniform(rng, 1e-4, 3), rng.choice([0, rng.uniform(0, 2)])
    assert abs(ps.FlapGuide(width, flap).reflection()) < largest_reflection(width)


def test_it_comes_exactly_where_the_whole_reflection_exceeds_one():
    guide, seen = ps.FlapGuide(0.555, 0), set()
    for spacing in (1.45, 1.4977, 1.51):
        with warnings.catch_warnings(record=True, action="always") as caught:
            share = guide.sheet_reflection(spacing, "rays")
        is_active = abs(share + guide.reflection()) > 1
        assert any("does not conserve power" in str(one.message) for one in caught) == is_active
        seen.add((is_active, abs(share) > 1))
    assert seen >= {(True, False), (False, False)}


def test_a_deck_says_each_thing_once():
    close = [(0.1, flap, 20) for flap in (0.38, 0.39, 0.4)]
    deck = bounce_deck(0.761, (3, 0.3205, 20), *close)
    with saved(deck) as path:
        both = stand_alone("flap-bounce", deck).messages, command("run", path).messages
    for messages in both:
        (message,) = messages.splitlines()
        assert "card 3" in message
        assert "diverges, the first of 3 such cards" in message
