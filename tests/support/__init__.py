"""Helpers that several test files use."""

import contextlib
import csv
import warnings
from pathlib import Path

import numpy as np
import pytest

import pyscatter as ps
from pyscatter._core import api

ROOT = Path(__file__).resolve().parents[2]
REFERENCE = ROOT / "tests" / "reference"

FULL_DEVICE = Path("/dev/full")
needs_full_device = pytest.mark.skipif(not FULL_DEVICE.exists(), reason="there is no /dev/full")

# For tests of the sheet model itself, however badly it describes their layers.
thick_layers_allowed = pytest.mark.filterwarnings("ignore:.*is for layers up to")

# 0 is the portable build, 1 AVX2 and 2 AVX-512.
every_build = pytest.mark.parametrize("build", range(api.kernel_build() + 1))


def _number_or_text(text):
    try:
        return float(text)
    except ValueError:
        return text


def reference_rows(name):
    """Rows of a file in tests/reference, with columns X_re and X_im joined into a complex X."""
    with (REFERENCE / name).open(newline="") as file:
        rows = [{k: _number_or_text(v) for k, v in row.items()} for row in csv.DictReader(file)]
    for row in rows:
        for stem in [key[:-3] for key in row if key.endswith("_re")]:
            row[stem] = complex(row.pop(f"{stem}_re"), row.pop(f"{stem}_im"))
    return rows


def grouped(rows, *keys):
    """Lists of the rows that agree in the given columns."""
    groups = {}
    for row in rows:
        groups.setdefault(tuple(row[key] for key in keys), []).append(row)
    return list(groups.values())


def peak_error(values, expected):
    """The largest difference, relative to the largest expected value."""
    return np.abs(np.subtract(values, expected)).max() / np.abs(expected).max()


def log_uniform(rng, low, high, count=None):
    """Random numbers that are even in their logarithm. ``rng`` is a generator or a seed."""
    return np.exp(np.random.default_rng(rng).uniform(np.log(low), np.log(high), count))


@contextlib.contextmanager
def ignoring(category=ps.AccuracyWarning):
    """Use a method, or read a deck, where it is known to warn."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", category)
        yield


def print_table(headings, rows):
    """As Markdown, a row at a time."""
    print(f"| {' | '.join(headings)} |\n{'| --- ' * len(headings)}|")
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)
    print()
