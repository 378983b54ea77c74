"""Type names and the one physical constant that all the problems share."""

import math
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

FloatArray: TypeAlias = NDArray[np.float64]
ComplexArray: TypeAlias = NDArray[np.complex128]
IntArray: TypeAlias = NDArray[np.int64]
BoolArray: TypeAlias = NDArray[np.bool_]
Polarization: TypeAlias = Literal["E", "H"]

WAVENUMBER = 2 * math.pi  # lengths are in wavelengths
