"""Helpers that several test files use."""

import csv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
REFERENCE = ROOT / "tests" / "reference"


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
