"""The commands strip, insert, groove, sheets and flap: a sweep of one parameter, by any methods."""

import argparse
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from itertools import product

import numpy as np

from pyscatter import _sweep
from pyscatter._pattern import echowidth_db
from pyscatter._types import ComplexArray
from pyscatter.cli import _values
from pyscatter.cli._arguments import Commands, add_command, add_output_options, output_format
from pyscatter.cli._files import opened_outputs
from pyscatter.cli._formats import FORMATS, Results, in_polar_form
from pyscatter.cli._problems import PROBLEMS, Parameter, Problem, Settings, flag
from pyscatter.cli._terminal import progress, warnings_so_far
from pyscatter.cli._values import Values
from pyscatter.figures._results import plot_sweep
from pyscatter.legacy.programs._deck import Table

_FREQUENCY = "frequency_hz"
_MOST_PIECES = 20  # of an array sweep; each repeats the solver's set-up
_LEAST_ANGLES, _LEAST_LENGTHS = 20_000, 500
_UNITS = {"length": " (wavelengths)", "angle": " (degrees)"}
_DETAILS = """\
Any one number can be swept, as START:STOP:STEP (STOP included) or as A,B,C.
Complex values read as 0.1+0.27j, 5-j1, -4j or (5,-1); the time factor is exp(+jwt).
Angles are in degrees from +x. Lengths are in wavelengths; with --frequency they
are in millimetres, unless they end in cm, m, in or wl."""


def add_commands(commands: Commands) -> None:
    for problem in PROBLEMS:
        example = f"pyscatter {problem.name} {problem.example}"
        handler = partial(_solve, problem)
        parser = add_command(commands, problem.name, handler, problem.summary, example, _DETAILS)
        for parameter in problem.parameters:
            usual = parameter.default or (parameter.name == "phi" and problem.all_angles)
            parser.add_argument(
                parameter.flag,
                default=parameter.default,
                required=parameter.required,
                choices=parameter.choices,
                type=str.upper if parameter.name == "polarization" else str.lower,
                metavar=None if parameter.choices else parameter.kind.upper(),
                help=parameter.help + (f" (default: {usual})" if usual else ""),
            )
        parser.add_argument("--frequency", metavar="F", help="such as 10GHz or 2450MHz")
        parser.add_argument(
            "--method",
            action="append",
            choices=problem.methods,
            help="repeat it to set results side by side (default: exact)",
        )
        add_output_options(parser, FORMATS, "table")


def _solve(problem: Problem, arguments: argparse.Namespace) -> int:
    methods = list(dict.fromkeys(arguments.method or ["exact"]))
    values = _read_values(problem, arguments, methods)
    fixed = {name: value.item() for name, value in values.items() if not value.ndim}
    swept = {name: value for name, value in values.items() if value.ndim}
    quantity = problem.quantity(values)
    format_name = output_format(arguments, "table")

    with opened_outputs(arguments.output, arguments.plot) as outputs:
        if outputs.picture and not swept:
            raise ValueError("--plot needs a sweep; give one parameter as START:STOP:STEP")
        curves = _evaluate(problem, fixed | {"workers": arguments.workers}, swept, methods)
        columns = swept | (_brief if format_name == "table" else _complete)(quantity, curves)
        parameters = fixed | {"quantity": quantity, "methods": methods}
        results = Results(problem.name, parameters, columns, warnings_so_far())
        if outputs.picture:
            plot_sweep(
                outputs.picture, results.caption(), *_abscissa(problem, swept), quantity, curves
            )
        outputs.write(results.formatted(format_name))
    return 0


def _complete(quantity: str, curves: dict[str, ComplexArray]) -> Table:
    columns = {}
    for method, curve in curves.items():
        columns[f"{method}_{quantity}"] = curve
        if quantity == "far_field":
            columns[f"{method}_echowidth_db"] = echowidth_db(curve)
    return columns


def _brief(quantity: str, curves: dict[str, ComplexArray]) -> Table:
    """Two columns for each method, so that several fit on a screen."""
    if quantity != "far_field":
        return in_polar_form(curves)
    columns = {}
    for method, curve in curves.items():
        columns[f"{method}_echowidth_db"] = echowidth_db(curve)
        columns[f"{method}_phase_deg"] = np.angle(curve, deg=True)
    return columns


def _read_values(
    problem: Problem, arguments: argparse.Namespace, methods: list[str]
) -> dict[str, Values]:
    """Lengths come out in wavelengths, so a sweep of the frequency sweeps them all."""
    values = {}
    if arguments.frequency is not None:
        with _naming("--frequency", arguments.frequency):
            values[_FREQUENCY] = _values.frequencies(arguments.frequency)
    frequency = values.get(_FREQUENCY)
    sweeps = ["--frequency"] if frequency is not None and frequency.ndim else []
    for parameter in problem.parameters:
        text = getattr(arguments, parameter.name)
        if text is None:
            continue
        if parameter.methods and not set(parameter.methods) & set(methods):
            raise ValueError(f"{parameter.flag} needs --method {' or '.join(parameter.methods)}")
        with _naming(parameter.flag, text):
            values[parameter.name] = _reader(parameter, frequency)(text)
        if values[parameter.name].ndim and (":" in text or "," in text):
            sweeps.append(parameter.flag)
    if len(sweeps) > 1:
        raise ValueError(f"{' and '.join(sweeps)} are swept, but only one parameter can be")
    if problem.all_angles and "phi" not in values:
        if sweeps:
            raise ValueError(
                f"{sweeps[0]} is swept, so give one angle as --phi. If no sweep was meant, "
                "write a decimal comma as a point"
            )
        values["phi"] = _values.reals(problem.all_angles)
    return values


def _reader(parameter: Parameter, frequency: Values | None) -> Callable[[str], Values]:
    readers: dict[str, Callable[[str], Values]] = {
        "length": partial(_values.lengths, frequency=frequency),
        "complex": _values.complexes,
        "integer": _values.integers,
        "word": np.array,
    }
    return readers.get(parameter.kind, _values.reals)


@contextmanager
def _naming(option: str, text: str) -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        raise ValueError(f"{option} {text}: {error}") from error


def _evaluate(
    problem: Problem, fixed: Settings, swept: Table, methods: list[str]
) -> dict[str, ComplexArray]:
    """A curve for each method: in long pieces if the library takes arrays, else point by point."""
    count = max(map(len, swept.values()), default=1)
    varying = [parameter for parameter in problem.parameters if parameter.name in swept]
    pieces: Sequence[slice | int] = range(count)
    if varying and all(parameter.is_array for parameter in varying):
        least = _LEAST_ANGLES if varying[0].kind == "angle" else _LEAST_LENGTHS
        pieces = _sweep.blocks(count, max(least, count // _MOST_PIECES + 1))

    curves = {method: np.empty(count, complex) for method in methods}
    for piece, method in progress(list(product(pieces, methods))):
        settings = fixed | {parameter.name: swept[parameter.name][piece] for parameter in varying}
        for parameter in problem.parameters:
            if parameter.methods and method not in parameter.methods:
                settings.pop(parameter.name, None)
        try:
            curves[method][piece] = problem.solve(settings, method)
        except ValueError as error:
            if isinstance(piece, slice) or not varying:
                raise
            place = f"{flag(varying[0].name)} {settings[varying[0].name]:g}"
            raise ValueError(f"{error} (at {place})") from error
    return curves


def _abscissa(problem: Problem, swept: Table) -> tuple[str, Values]:
    name, values = next(iter(swept.items()))
    if name == _FREQUENCY:
        return "frequency (GHz)", values / 1e9
    if np.iscomplexobj(values):
        along_real = np.ptp(values.real) >= np.ptp(values.imag)
        return (f"Re {name}", values.real) if along_real else (f"Im {name}", values.imag)
    kind = next(parameter.kind for parameter in problem.parameters if parameter.name == name)
    return name + _UNITS.get(kind, ""), values
