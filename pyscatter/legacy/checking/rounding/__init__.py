"""The error model: how far rounding may have moved each number of the three old programs."""

from pyscatter.legacy.checking.rounding._backscatter import BackscatterModel
from pyscatter.legacy.checking.rounding._bounce import BounceModel
from pyscatter.legacy.checking.rounding._dielrhp import DielrhpModel
from pyscatter.legacy.checking.rounding._model import ErrorModel
from pyscatter.legacy.programs._deck import Deck
from pyscatter.legacy.programs._dielrhp import DielrhpDeck
from pyscatter.legacy.programs._flap_backscatter import BackscatterDeck
from pyscatter.legacy.programs._flap_bounce import BounceDeck

__all__ = ["DielrhpModel", "ErrorModel", "error_model"]


def error_model(deck: Deck, branch: str, bits: int) -> ErrorModel:
    """For a machine whose fractions have so many bits."""
    if isinstance(deck, BackscatterDeck):
        return BackscatterModel(deck, bits)
    if isinstance(deck, BounceDeck):
        return BounceModel(deck, bits)
    assert isinstance(deck, DielrhpDeck)
    return DielrhpModel(deck, branch, bits)
