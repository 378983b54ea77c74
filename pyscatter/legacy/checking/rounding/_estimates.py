"""Complex results with a radius of rounding, and the numbers that are printed of them."""

from dataclasses import dataclass, fields, replace
from enum import IntEnum
from typing import Any, NamedTuple, Self, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pyscatter._pattern import echowidth_db
from pyscatter._types import ComplexArray, FloatArray

# Today's values may come from another processor than a printout or table of the port's own.
MACHINE_NOISE = 1e-12
_LARGEST_SHARE = 0.1  # of a value, that a radius may be if it is to decide anything


class Part(IntEnum):
    """What is printed of a value."""

    INPUT = 0  # a real number that was read or counted, not computed
    REAL = 1
    IMAGINARY = 2
    MAGNITUDE = 3
    ECHOWIDTH = 4
    PHASE = 5
    PHASE_OF_SQUARE = 6


class Fault(IntEnum):
    """Why the old program could not compute a value. Of several, the highest is named."""

    NONE = 0
    ROUNDING = 1
    UNSET = 2
    HANKEL = 3
    SPECIAL_ANGLE = 4
    BACKSCATTER = 5
    CONDUCTOR = 6


EXPLANATIONS = {
    Fault.ROUNDING: "the old rounding may exceed a tenth of the value",
    Fault.UNSET: "the old program reused the direct field of a card with fewer points",
    Fault.HANKEL: "the old HANKEL is wrong beyond the argument 200",
    Fault.SPECIAL_ANGLE: "rounding decides the old result where an angle is a multiple of 90 "
    "degrees, or phi +- phi0 one of 180; other angles can be checked",
    Fault.BACKSCATTER: "in backscatter the old FIP divides one rounding error by another; a run "
    "with phi0 - phi = 0.1 degree or more can be checked",
    Fault.CONDUCTOR: "the old program divides by RES = 0; a run with RES = 1e-12 can be checked",
}

# A record for each printed number: the fields of `Uncertain`, its `Part`, and its case from 0.
Estimates: TypeAlias = NDArray[np.void]
_RECORD = np.dtype(
    [
        *(("value", complex), ("radius", float), ("node", complex), ("node_radius", float)),
        *(("fault", np.int8), ("part", np.int8), ("case", np.int32)),
    ]
)


@dataclass(frozen=True)
class Uncertain:
    """Values, and how far rounding may have moved the old program's.

    In flap-backscatter one node of an integral was off by an unknown factor t. The old value lies
    within ``radius + t**2 * node_radius`` of ``value + (t - 1) * node``.
    """

    value: ComplexArray
    radius: FloatArray
    node: ComplexArray
    node_radius: FloatArray
    fault: NDArray[np.int8]

    @classmethod
    def of(
        cls,
        value: ArrayLike,
        radius: ArrayLike = 0.0,
        node: ArrayLike = 0.0,
        node_radius: ArrayLike = 0.0,
        fault: ArrayLike = Fault.NONE,
    ) -> Self:
        return cls(*np.broadcast_arrays(np.atleast_1d(value), radius, node, node_radius, fault))

    @classmethod
    def joined(cls, pieces: list[Self]) -> Self:
        columns = zip(*(piece._arrays() for piece in pieces or [cls.of([])]), strict=True)
        return cls(*map(np.concatenate, columns))

    def __getitem__(self, index: Any) -> Self:
        return type(self)(*(array[index] for array in self._arrays()))

    def __add__(self, other: Self) -> Self:
        total = type(self)(*map(np.add, self._arrays(), other._arrays()))
        return replace(total, fault=np.maximum(self.fault, other.fault))

    def __mul__(self, factor: Any) -> Self:
        size = np.abs(factor)
        value, radius = self.value * factor, self.radius * size
        return self.of(value, radius, self.node * factor, self.node_radius * size, self.fault)

    def widened(self, share: ArrayLike) -> Self:
        """With a further relative error."""
        return replace(self, radius=self.radius + np.abs(self.value) * share)

    def spoiled(self, where: ArrayLike, fault: Fault) -> Self:
        return replace(self, fault=np.maximum(self.fault, np.multiply(where, fault, dtype=np.int8)))

    def printed(self, *parts: Part) -> list[Estimates]:
        """A column for each part."""
        columns = []
        for part in parts:
            column = np.zeros(self.value.shape, _RECORD)
            for field in fields(self):
                column[field.name] = getattr(self, field.name)
            column["part"] = part
            columns.append(column)
        return columns

    def cartesian(self) -> list[Estimates]:
        return self.printed(Part.REAL, Part.IMAGINARY)

    def polar(self) -> list[Estimates]:
        return self.printed(Part.MAGNITUDE, Part.PHASE)

    def _arrays(self) -> list[NDArray[Any]]:
        return [getattr(self, field.name) for field in fields(self)]


def inputs(values: ArrayLike, share: float = 0.0) -> Estimates:
    """Numbers that were read, with a relative error, or counted."""
    return Uncertain.of(values).widened(share).printed(Part.INPUT)[0]


def in_lines(*columns: Estimates) -> Estimates:
    """The numbers of these columns, line after line."""
    return np.stack(np.broadcast_arrays(*columns), axis=-1).ravel()


def joined(pieces: list[Estimates]) -> Estimates:
    return np.concatenate([np.empty(0, _RECORD), *pieces])


def without_rounding(estimates: Estimates) -> Estimates:
    """The same numbers, from a program whose only faults are its poles."""
    exact = estimates.copy()
    exact[["radius", "node", "node_radius"]] = 0
    exact["fault"][np.isfinite(exact["value"])] = Fault.NONE
    return exact


class Expected(NamedTuple):
    """What the old program should have printed."""

    values: FloatArray
    margins: FloatArray  # infinite where there is a fault
    faults: NDArray[np.int8]


def expected(estimates: Estimates, factor: ArrayLike = 1.0, doubt: ArrayLike = 0.0) -> Expected:
    """The numbers if the first node's factor is ``factor``, give or take ``doubt``."""
    part, node = estimates["part"], estimates["node"]
    with np.errstate(all="ignore"):
        value = estimates["value"] + np.subtract(factor, 1) * node
        size = np.abs(value)
        radius = estimates["radius"] + np.square(factor) * estimates["node_radius"]
        is_lost = (radius != 0) & ~(radius <= _LARGEST_SHARE * size) & (part != Part.INPUT)
        faults = np.maximum(estimates["fault"], is_lost * np.int8(Fault.ROUNDING))

        radius = estimates["radius"] + np.square(np.add(factor, doubt)) * estimates["node_radius"]
        radius += np.abs(node) * doubt
        share = np.nan_to_num(radius / size) + MACHINE_NOISE
        turn = np.where(share < 1, np.degrees(np.arcsin(share)), 180)
        phase = np.angle(value, deg=True)
        radius += MACHINE_NOISE * np.nan_to_num(size, posinf=0)
        values = [value.real, value.real, value.imag, size, echowidth_db(value), phase]
        values.append((2 * phase + 180) % 360 - 180)
        margins = [*[radius] * 4, -20 * np.log10(1 - np.fmin(share, 1)), turn, 2 * turn]
    return Expected(part.choose(values), np.where(faults, np.inf, part.choose(margins)), faults)
