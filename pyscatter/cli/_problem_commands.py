"""The commands that solve a problem: a sweep of one parameter, by any methods."""

import argparse
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from pyscatter import _checks
from pyscatter._pattern import echowidth_db
from pyscatter._types import ComplexArray
from pyscatter.cli._arguments import Commands, add_command, add_output_options, output_format
from pyscatter.cli._evaluation import evaluate, tolerances
from pyscatter.cli._formats import (
    FORMATS,
    Results,
    brief_far_field,
    in_polar_form,
    side_by_side,
    spelled,
)
from pyscatter.cli._outputs import opened_outputs
from pyscatter.cli._problems import PROBLEMS, Problem, Settings, flag
from pyscatter.cli._progress import progress_bar
from pyscatter.cli._request import FREQUENCY, Request, fixed, read_request, varying
from pyscatter.cli._resonances import warn_of_missed_peaks, with_resonances
from pyscatter.cli._terminal import warnings_so_far
from pyscatter.figures._canvas import Drawing
from pyscatter.figures._field_map import FieldMap
from pyscatter.figures._results import Curve, echowidth, results_plot, title
from pyscatter.legacy.programs._deck import Table

_Curves = dict[str, ComplexArray]  # by method

_SYMBOLS = {"wavelengths": " λ", "degrees": "°", "mm": " mm", "GHz": " GHz", "ohm": " ohm", "": ""}
_DETAILS = """\
Any one number can be swept, as START:STOP:STEP (STOP included) or as A,B,C.
Complex values read as 0.1+0.27j, 5-j1, -4j or (5,-1); the time factor is exp(+jwt).
Angles are in degrees from +x. Lengths are in wavelengths; with --frequency they
are in millimetres, unless they end in nm, um, cm, m, mil, in, inch or wl."""
_IMPEDANCES = """
An IMPEDANCE is normalized to 376.73 ohm, unless it ends in ohm: 377ohm is about 1."""
_SHEET_MODEL = '"exact" solves the sheet model of a layer, and "slab" solves the real layer'


def add_commands(commands: Commands) -> None:
    for problem in PROBLEMS:
        example = f"pyscatter {problem.name} {problem.example}"
        handler = partial(_solve, problem)
        has_impedance = any(each.kind == "impedance" for each in problem.parameters)
        details = _DETAILS + (_IMPEDANCES if has_impedance else "")
        parser = add_command(commands, problem.name, handler, problem.summary, example, details)
        for parameter in problem.parameters:
            usual = parameter.default or (parameter.name == "phi" and problem.all_angles)
            parser.add_argument(
                flag(parameter.name),
                default=parameter.default,
                required=parameter.required,
                choices=parameter.choices,
                type=_polarization if parameter.name == "polarization" else str.lower,
                metavar=None if parameter.choices else parameter.kind.upper(),
                help=parameter.help + (f" (default: {usual})" if usual else ""),
            )
        parser.add_argument("--frequency", metavar="F", help="such as 10GHz or 2450MHz")
        if problem.name == "flap":
            parser.add_argument(
                "--with-resonances",
                action="store_true",
                help="add the resonances, whose sharp peaks equal steps miss, to a sweep of the "
                "frequency, spacing or flap",
            )
        parser.add_argument(
            "--method",
            action="append",
            choices=problem.methods,
            help="repeat it to set results side by side (default: exact)",
        )
        add_output_options(parser, _formats(problem), "table").add_argument(
            "--field-plot",
            metavar="FILE",
            help="also draw a map of the total field around the real structure"
            if problem.has_near_field
            else argparse.SUPPRESS,
        )


def _polarization(text: str) -> str:
    try:
        return _checks.polarization(text.upper())
    except ValueError as error:  # argparse would drop its hint
        raise argparse.ArgumentTypeError(str(error)) from None


def _formats(problem: Problem) -> tuple[str, ...]:
    return (*FORMATS, "touchstone") if problem.name == "flap" else FORMATS


def _solve(problem: Problem, arguments: argparse.Namespace) -> int:
    format_name = output_format(arguments, _formats(problem), "table")
    request = read_request(problem, arguments)
    if format_name == "touchstone":
        request = _for_touchstone(request)
    if problem.name == "flap" and arguments.with_resonances:
        request = with_resonances(request)
    if arguments.plot is not None and request.swept is None:
        raise ValueError("--plot needs a sweep; give one parameter as START:STOP:STEP")
    near_field = None if arguments.field_plot is None else _near_field(request)
    pictures = {"--plot": arguments.plot, "--field-plot": arguments.field_plot}
    about = {"quantity": request.quantity, "methods": request.methods}

    with opened_outputs(arguments.output, pictures) as outputs:
        with progress_bar():
            curves = evaluate(request, arguments.workers)
            if problem.name == "flap":
                warn_of_missed_peaks(request, curves, arguments.workers)
        if arguments.plot:
            outputs.draw("--plot", _plot(request, curves))
        if near_field:
            with progress_bar():
                field_map = FieldMap.of(*near_field, arguments.workers)
            outputs.draw("--field-plot", _field_plot(request, field_map))
        layout = {"table": _brief, "touchstone": _one_port}.get(format_name, _complete)
        parameters, columns = layout(request, curves)
        parameters |= tolerances(request) | about
        results = Results(problem.name, parameters, columns, warnings_so_far(), _remarks(request))
        outputs.write(results.formatted(format_name))
    return 0


def _for_touchstone(request: Request) -> Request:
    """The request for the whole reflection coefficient, if it can be read as one."""
    if request.wavelength is None:
        raise ValueError("a touchstone file needs --frequency")
    if request.swept not in (FREQUENCY, None):
        raise ValueError(f"a touchstone file sweeps only --frequency, not {flag(request.swept)}")
    if (
        request.methods != ["exact"]
        or request.quantity == "scattered_field"
        or request.values.get("quantity", "reflection") != "reflection"
    ):
        raise ValueError(
            "a touchstone file holds the whole reflection coefficient, by --method exact; it takes "
            "no other method, no other --quantity and no --distance"
        )
    return replace(request, values=request.values | {"quantity": np.array("reflection")})


def _near_field(request: Request) -> tuple[Any, float, str]:
    """The one layered structure, direction of arrival and polarization that a map shows."""
    steady = fixed(request.values)
    if not request.problem.has_near_field:
        raise ValueError(f"--field-plot: {request.problem.name} gives no near field")
    if request.swept not in ("phi", None):
        swept = flag(str(request.swept).removesuffix("_hz"))
        raise ValueError(f"--field-plot shows one structure under one wave, but {swept} is swept")
    structure = request.problem.structure(steady)
    if not hasattr(structure, "layered"):
        raise ValueError(
            "--field-plot: of the strips only a resistive one has a near field; give "
            "--resistivity, which is 0 for metal"
        )
    phi0 = steady.get("phi0", steady.get("phi"))
    if phi0 is None:
        raise ValueError("--field-plot needs one direction of arrival; give it as --phi0")
    return structure.layered(), phi0, steady["polarization"]


def _remarks(request: Request) -> list[str]:
    """What a reader of the table might otherwise mistake."""
    values, remarks = request.values, []
    impedances = [each.name for each in request.problem.parameters if each.kind == "impedance"]
    if any(np.any(values.get(name, 0)) for name in (*impedances, "conductivity")):
        remarks.append("impedances are normalized to 376.73 ohm")
    if request.problem.name == "sheets" and values.keys() & {"eps", "lower_eps"}:
        remarks.append(_SHEET_MODEL)
        remarks += [] if "separation" in values else ["the layer lies on the other sheet"]
    return remarks


def _complete(request: Request, curves: _Curves) -> tuple[Settings, Table]:
    """Physical units come last, so that every other column stands where it does without them."""
    columns, physical = varying(request.values), varying(request.millimetres)
    for method, curve in curves.items():
        columns[f"{method}_{request.quantity}"] = curve
        if request.quantity == "far_field":
            columns[f"{method}_echowidth_db"] = echowidth_db(curve)
            if request.wavelength is not None:
                physical[f"{method}_echowidth_db_m"] = echowidth(curve, request.wavelength)
    return fixed(request.values) | fixed(request.millimetres), columns | physical


def _brief(request: Request, curves: _Curves) -> tuple[Settings, Table]:
    """For reading: in the units of the command line, and with two columns for each method."""
    shown = {}
    for name, values, unit in map(request.as_shown, request.values):
        is_plain = request.wavelength is None or unit in ("degrees", "")
        shown[name if is_plain else f"{name}_{unit.lower()}"] = values
    if request.quantity != "far_field":
        return fixed(shown), varying(shown) | in_polar_form(curves)
    tables = {method: brief_far_field(f, request.wavelength) for method, f in curves.items()}
    return fixed(shown), varying(shown) | side_by_side(tables)


def _one_port(request: Request, curves: _Curves) -> tuple[Settings, Table]:
    frequency = np.atleast_1d(request.values[FREQUENCY])
    return _brief(request, curves)[0], {FREQUENCY: frequency} | curves


def _plot(request: Request, curves: _Curves) -> Drawing:
    name, x, unit = request.as_typed(str(request.swept))
    if np.iscomplexobj(x):
        along_real = np.ptp(x.real) >= np.ptp(x.imag)
        name, x = (f"Re {name}", x.real) if along_real else (f"Im {name}", x.imag)
    facts = _facts(request)
    if request.quantity == "far_field" and "phi0" not in request.values:
        facts.append("backscatter")
    label, curve = f"{name} ({unit})" if unit else name, Curve(facts, x, curves)
    return results_plot(request.problem.name, label, request.quantity, [curve], request.wavelength)


def _field_plot(request: Request, field_map: FieldMap) -> Drawing:
    of_methods = (each.name for each in request.problem.parameters if each.methods)
    facts = _facts(request, "phi", "phi0", "branch", *of_methods)
    subject = f"{request.problem.name}, total field of the real structure"
    heading = title(subject, [*facts, f"phi0 = {field_map.phi0:g}°"])
    millimetres = None if request.wavelength is None else 1e3 * float(request.wavelength)
    return partial(field_map.render, heading, millimetres)


def _facts(request: Request, *left_out: str) -> list[str]:
    """The structure and the wave, for a title."""
    names = [name for name in request.values if name not in ("tol", "quantity", *left_out)]
    return [
        f"{name} = {spelled(values.item())}{_SYMBOLS[unit]}"
        for name, values, unit in map(request.as_typed, names)
        if not values.ndim
    ]
