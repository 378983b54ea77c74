"""The numbers on a problem's command line: what is fixed, what is swept, and in which units."""

import argparse
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

import numpy as np

from pyscatter._errors import warn
from pyscatter.cli import _values
from pyscatter.cli._formats import spelled
from pyscatter.cli._problems import Problem, Settings, flag
from pyscatter.cli._terminal import CommandWarning
from pyscatter.cli._values import Values

FREQUENCY = "frequency_hz"

_SUFFIXES = ("mm", "GHz", "ohm")
_READERS: dict[str, Callable[[str], Values]] = {
    "complex": _values.complexes,
    "integer": _values.integers,
    "word": np.array,
}


@dataclass(frozen=True)
class Request:
    problem: Problem
    methods: list[str]
    values: dict[str, Values]  # lengths in wavelengths, so a sweep of the frequency sweeps them
    millimetres: dict[str, Values]  # the same lengths as NAME_mm, if there is a frequency
    swept: str | None
    in_ohms: dict[str, bool]  # whether each impedance was typed so; its value is normalized

    @property
    def quantity(self) -> str:
        return self.problem.quantity(self.values)

    @property
    def wavelength(self) -> Values | None:
        """In metres."""
        frequency = self.values.get(FREQUENCY)
        return None if frequency is None else _values.SPEED_OF_LIGHT / frequency

    def settings(self, piece: slice | int) -> Settings:
        """The values at a point, or along a piece, of the sweep."""
        swept = {name: values[piece] for name, values in varying(self.values).items()}
        return fixed(self.values) | swept

    def place(self, point: int) -> str:
        """A point of the sweep, as it would be typed."""
        name, values, unit = self.as_typed(str(self.swept))
        return f"{flag(name)} {spelled(values[point].item())}{unit if unit in _SUFFIXES else ''}"

    def as_typed(self, name: str) -> tuple[str, Values, str]:
        """As `as_shown`, but for a picture or a message, where no remark explains an impedance."""
        if self.in_ohms.get(name):
            return name, _values.in_ohms(self.values[name]), "ohm"
        return self.as_shown(name)

    def as_shown(self, name: str) -> tuple[str, Values, str]:
        """A parameter's name, values and unit, as a reader wants them."""
        if name == FREQUENCY:
            return "frequency", self.values[name] / 1e9, "GHz"
        physical = self.millimetres.get(f"{name}_mm")
        if physical is not None and (name == self.swept or not physical.ndim):
            return name, physical, "mm"
        kind = next(each.kind for each in self.problem.parameters if each.name == name)
        return name, self.values[name], {"length": "wavelengths", "angle": "degrees"}.get(kind, "")


def fixed(values: dict[str, Values]) -> Settings:
    return {name: value.item() for name, value in values.items() if not value.ndim}


def varying(values: dict[str, Values]) -> dict[str, Values]:
    return {name: value for name, value in values.items() if value.ndim}


def read_request(problem: Problem, arguments: argparse.Namespace) -> Request:
    methods = list(dict.fromkeys(arguments.method or ["exact"]))
    values: dict[str, Values] = {}
    millimetres: dict[str, Values] = {}
    in_ohms: dict[str, bool] = {}
    if arguments.frequency is not None:
        with _naming("--frequency", arguments.frequency):
            values[FREQUENCY] = _values.frequencies(arguments.frequency)
        _warn_of_single_point("--frequency", arguments.frequency, values[FREQUENCY])
    frequency = values.get(FREQUENCY)
    sweeps = {"--frequency": FREQUENCY} if frequency is not None and frequency.ndim else {}
    for parameter in problem.parameters:
        name, text = parameter.name, getattr(arguments, parameter.name)
        if text is None:
            continue
        if parameter.methods and not set(parameter.methods) & set(methods):
            raise ValueError(f"{flag(name)} needs --method {' or '.join(parameter.methods)}")
        with _naming(flag(name), text):
            if parameter.kind == "length":
                values[name], physical = _values.lengths(text, frequency)
                millimetres |= {} if physical is None else {f"{name}_mm": physical}
            elif parameter.kind == "impedance":
                values[name], in_ohms[name] = _values.impedances(text)
            else:
                values[name] = _READERS.get(parameter.kind, _values.reals)(text)
        _warn_of_single_point(flag(name), text, values[name])
        if values[name].ndim and (":" in text or "," in text):
            sweeps[flag(name)] = name
    if len(sweeps) > 1:
        raise ValueError(f"{' and '.join(sweeps)} are swept, but only one parameter can be")
    if problem.all_angles and "phi" not in values:
        if sweeps:
            raise ValueError(
                f"{next(iter(sweeps))} is swept, so give one angle as --phi. If no sweep was "
                "meant, write a decimal comma as a point"
            )
        values["phi"], sweeps["--phi"] = _values.reals(problem.all_angles), "phi"
    return Request(
        problem, methods, values, millimetres, next(iter(sweeps.values()), None), in_ohms
    )


def _warn_of_single_point(option: str, text: str, values: Values) -> None:
    """Other programs write START:STEP:STOP or START:STOP:COUNT."""
    if ":" in text and values.size == 1:
        warn(
            f"{option} {text} is only one point, because the step exceeds the span; the order is "
            "START:STOP:STEP",
            CommandWarning,
        )


@contextmanager
def _naming(option: str, text: str) -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        raise ValueError(f"{option} {text}: {error}") from error
