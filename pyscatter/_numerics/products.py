"""Matrix products that NumPy would do wastefully."""

import numpy as np

from pyscatter._types import ComplexArray, FloatArray


def real_times_complex(left: FloatArray, right: ComplexArray) -> ComplexArray:
    """left @ right in real arithmetic, with half the work of making ``left`` complex."""
    # Seen as real, a complex matrix has each column's real and imaginary part side by side.
    parts = left @ np.ascontiguousarray(right).view(np.float64)
    return np.ascontiguousarray(parts).view(np.complex128)
