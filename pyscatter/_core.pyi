"""Types of the extension that f2py builds from fortran/bindings."""

from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from pyscatter._types import ComplexArray, FloatArray

_Text: TypeAlias = tuple[NDArray[np.int8], int]
_Lengths: TypeAlias = tuple[float, float, float]

class _Functions:
    def frnels(self, x: FloatArray, c: FloatArray, s: FloatArray, highest_build: int) -> None: ...
    def hankel(self, x: FloatArray, j1: FloatArray, y1: FloatArray, highest_build: int) -> None: ...
    def vb(
        self,
        r: FloatArray,
        angle: FloatArray,
        wedge: FloatArray,
        values: ComplexArray,
        highest_build: int,
    ) -> None: ...
    def ffct(self, x: FloatArray, values: ComplexArray, highest_build: int) -> None: ...
    def kplusm(
        self, phi: FloatArray, eta: ComplexArray, values: ComplexArray, passive: bool
    ) -> None: ...
    def psipi(self, z: ComplexArray, values: ComplexArray) -> None: ...
    def one_frnels(self, x: Any) -> tuple[float, float]: ...
    def one_hankel(self, x: Any) -> tuple[float, float]: ...
    def one_vb(self, r: Any, angle: Any, wedge: Any) -> complex: ...
    def one_ffct(self, x: Any) -> complex: ...
    def fi(
        self, alpha1: FloatArray, alpha2: FloatArray, separation: FloatArray, values: ComplexArray
    ) -> None: ...
    def fip(
        self, alpha1: FloatArray, alpha2: FloatArray, separation: FloatArray, values: ComplexArray
    ) -> None: ...
    def fi1(self, alpha: FloatArray, separation: FloatArray, values: ComplexArray) -> None: ...
    def fnctn(
        self,
        yp: FloatArray,
        y: FloatArray,
        width: FloatArray,
        flap: FloatArray,
        distance: FloatArray,
        values: ComplexArray,
    ) -> None: ...
    def zintg(
        self,
        lower: float,
        upper: float,
        width: float,
        flap: float,
        distance: float,
        y: FloatArray,
        least: FloatArray,
    ) -> tuple[ComplexArray, FloatArray]: ...

class _Api:
    def kernel_build(self) -> int: ...
    def legendre_series(
        self,
        ka: float,
        local_term: complex,
        distances: FloatArray,
        kernel_weights: FloatArray,
        phases: FloatArray,
        wave_weights: FloatArray,
        projector: FloatArray,
        highest_build: int,
    ) -> tuple[ComplexArray, float]: ...
    def fold_series(self, series: ComplexArray) -> ComplexArray: ...
    def cosine_sums(
        self, coefficients: ComplexArray, angles: FloatArray, highest_build: int
    ) -> ComplexArray: ...
    def chain_elements(
        self, rates: ComplexArray, energies: FloatArray, delta: float
    ) -> tuple[ComplexArray, int]: ...
    def pencil_modes(
        self, stiffness: ComplexArray, mass: ComplexArray, links: Sequence[int]
    ) -> tuple[ComplexArray, ComplexArray, ComplexArray]: ...
    def backscatter_points(self, width: float, n: int) -> FloatArray: ...
    def backscatter_terms(
        self, width: float, flap: float, distance: float, y: FloatArray, least: FloatArray
    ) -> tuple[ComplexArray, FloatArray]: ...
    def backscatter_coefficients(
        self, width: float, flap: float, distance: float, on_axis: ComplexArray
    ) -> ComplexArray: ...
    def backscatter_text(
        self,
        lengths: _Lengths,
        previous: _Lengths,
        y: FloatArray,
        terms: ComplexArray,
        outcomes: FloatArray,
        first: int,
        last: int,
        room: int,
    ) -> _Text: ...
    def bounce_launch(self, width: float) -> ComplexArray: ...
    def bounce_terms(
        self, width: float, flap: float, spacing: float, xa1: complex, xa2: complex, count: int
    ) -> ComplexArray: ...
    def bounce_sums(
        self, width: float, flap: float, spacing: FloatArray, xa1: complex, xa2: complex, count: int
    ) -> tuple[ComplexArray, NDArray[np.int32]]: ...
    def bounce_heading(self, width: float, room: int) -> _Text: ...
    def bounce_text(
        self,
        width: float,
        flap: float,
        spacing: float,
        xa1: complex,
        xa2: complex,
        count: int,
        room: int,
    ) -> _Text: ...
    def dielrhp_angles(self, start: float, step: float, n: int) -> FloatArray: ...
    def dielrhp_fields(
        self,
        eps: complex,
        mu: complex,
        thickness: float,
        separation: float,
        resistivity: complex,
        m: int,
        passive: bool,
        m2: int,
        phi: FloatArray,
        phi0: FloatArray,
    ) -> ComplexArray: ...
    def dielrhp_mechanisms(
        self,
        eps: complex,
        mu: complex,
        thickness: float,
        separation: float,
        resistivity: complex,
        m: int,
        passive: bool,
        phi: FloatArray,
        phi0: FloatArray,
    ) -> ComplexArray: ...
    def dielrhp_text(self, phi: FloatArray, far_field: ComplexArray, room: int) -> _Text: ...

class _Rounding:
    def backscatter_rays(
        self, width: float, flap: float, distance: float, y: FloatArray, unit: float
    ) -> FloatArray: ...
    def backscatter_panel(
        self, width: float, flap: float, distance: float, y: FloatArray, panel: int, unit: float
    ) -> tuple[ComplexArray, FloatArray, ComplexArray]: ...
    def add_echoes(self, terms: ComplexArray, echoes: ComplexArray) -> None: ...
    def dielrhp_admittances(
        self,
        eps: complex,
        mu: complex,
        thickness: float,
        separation: float,
        resistivity: complex,
        m: int,
    ) -> ComplexArray: ...
    def dielrhp_cancellation(
        self,
        eps: complex,
        mu: complex,
        thickness: float,
        separation: float,
        resistivity: complex,
        m: int,
        passive: bool,
        phi: FloatArray,
        phi0: FloatArray,
        drift: FloatArray,
        last_bit: float,
        unit: float,
    ) -> FloatArray: ...

api: _Api
functions: _Functions
rounding: _Rounding
