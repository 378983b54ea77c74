"""Gauss-Legendre rules."""

from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.special import roots_legendre

from pyscatter._types import FloatArray


@lru_cache(maxsize=128)
def gauss(count: int) -> tuple[FloatArray, FloatArray]:
    """Nodes and weights on (0, 1). They are shared between callers, and so read-only."""
    nodes, weights = roots_legendre(count)
    nodes, weights = (nodes + 1) / 2, weights / 2
    nodes.flags.writeable = weights.flags.writeable = False
    return nodes, weights


def gauss_panels(ends: NDArray[Any], count: int) -> tuple[NDArray[Any], NDArray[Any]]:
    """``count`` nodes, with their weights, on each leg of a real or complex polygonal path."""
    nodes, weights = gauss(count)
    lengths = np.diff(ends)[:, None]
    return (ends[:-1, None] + lengths * nodes).ravel(), (lengths * weights).ravel()
