"""Solving a problem along its sweep."""

from bisect import bisect_left
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from itertools import product
from typing import TypeAlias

import numpy as np

from pyscatter import _sweep
from pyscatter._pattern import Scatterer
from pyscatter._types import ComplexArray
from pyscatter.cli._problems import Parameter, Settings
from pyscatter.cli._request import Request, varying
from pyscatter.cli._terminal import warnings_at

_MOST_PIECES = 20  # of an array sweep; each repeats the solver's set-up
_LEAST_ANGLES, _LEAST_LENGTHS = 20_000, 500

_Piece: TypeAlias = slice | int


def evaluate(request: Request, workers: int | None) -> dict[str, ComplexArray]:
    """A curve for each method.

    Limits are met at the ends of a sweep. So the structure is built at both before anything is
    solved, and they are solved first, which brings out the limits of a method.
    """
    problem = request.problem
    count = 1 if request.swept is None else len(request.values[request.swept])
    for end in _ends(request):
        if _is_refused(request, end):
            first = bisect_left(range(end), True, key=partial(_is_refused, request))
            with _placing(request, first):
                problem.structure(request.settings(first))

    curves = {method: np.empty(count, complex) for method in request.methods}
    for piece, method in _sweep.watched(list(product(_pieces(request, count), request.methods))):
        settings = request.settings(piece) | {"workers": workers}
        for parameter in problem.parameters:
            if parameter.methods and method not in parameter.methods:
                settings.pop(parameter.name, None)
        with _placing(request, piece):
            curves[method][piece] = problem.solve(problem.structure(settings), settings, method)
    return curves


def tolerances(request: Request) -> Settings:
    """The library's ``tol``, if none was given: the loosest, and each method's if they differ."""
    if "tol" in request.values:
        return {}
    ends = [request.problem.structure(request.settings(end)) for end in _ends(request)]
    if not isinstance(ends[0], Scatterer):
        return {}
    each = {
        f"{method}_tol": max(end._default_tolerance(method) for end in ends)
        for method in request.methods
    }
    return {"tol": max(each.values())} | (each if len(set(each.values())) > 1 else {})


def _ends(request: Request) -> list[int]:
    """Where the sweep is least and greatest; the least, and so the quickest, comes first."""
    if request.swept is None:
        return [0]
    values = request.values[request.swept]
    parts = (values.real, values.imag) if np.iscomplexobj(values) else (values,)
    return [int(find(part)) for part in parts for find in (np.argmin, np.argmax)]


def _is_refused(request: Request, point: int) -> bool:
    try:
        request.problem.structure(request.settings(point))
    except ValueError:
        return True
    return False


def _array_parameters(request: Request) -> list[Parameter]:
    """The parameters that vary, if the library takes them all as arrays."""
    names = varying(request.values)
    parameters = [each for each in request.problem.parameters if each.name in names]
    return parameters if all(each.is_array for each in parameters) else []


def _pieces(request: Request, count: int) -> list[_Piece]:
    """Long slices if the library takes arrays, else single points. The ends come first."""
    arrays, ends = _array_parameters(request), _ends(request)
    if not arrays:
        return list(dict.fromkeys([*ends, *range(count)]))
    least = _LEAST_ANGLES if arrays[0].kind == "angle" else _LEAST_LENGTHS
    size = max(least, count // _MOST_PIECES + 1)
    blocks = _sweep.blocks(count, size)
    return [blocks[i] for i in dict.fromkeys([*(end // size for end in ends), *range(len(blocks))])]


@contextmanager
def _placing(request: Request, piece: _Piece) -> Iterator[None]:
    """Name the point of the sweep in a refusal or a warning. For an array, the library does."""
    if request.swept is None or isinstance(piece, slice) or _array_parameters(request):
        yield
        return
    try:
        with warnings_at(piece, request.place):
            yield
    except ValueError as error:
        raise ValueError(f"{error} (at {request.place(piece)})") from error
